package search

import (
	"slices"
	"sort"

	"github.com/schedlab/schedlab/solvers"
)

// Roulette returns the selection that picks a member in proportion to its fitness:
// the generation's worst cost minus its own. If every fitness is zero, it picks uniformly.
func Roulette() Selection { return new(roulette) }

type roulette struct {
	wheel []float64 // running sums of the fitness
}

func (r *roulette) Rank(costs []float64) {
	r.wheel = slices.Grow(r.wheel[:0], len(costs))
	worst, sum := slices.Max(costs), 0.0
	for _, cost := range costs {
		sum += worst - cost
		r.wheel = append(r.wheel, sum)
	}
}

func (r *roulette) Pick(rng *solvers.Rand) int {
	last := len(r.wheel) - 1
	if r.wheel[last] == 0 {
		return rng.IntN(len(r.wheel))
	}
	ball := rng.Float64() * r.wheel[last]
	return sort.Search(last, func(i int) bool { return r.wheel[i] > ball })
}
