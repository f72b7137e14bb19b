package weightedtardiness

import (
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

// bestMoves evaluates every set of moves from position i on in full.
func bestMoves(m *model, sequence []int, i int) float64 {
	if i >= len(sequence)-1 {
		return m.costOf(sequence)
	}
	best := bestMoves(m, sequence, i+1)
	for k := i + 1; k < len(sequence); k++ {
		swapped, later, earlier := slices.Clone(sequence), slices.Clone(sequence), slices.Clone(sequence)
		swapped[i], swapped[k] = swapped[k], swapped[i]
		search.Reinsert(later, i, k)
		search.Reinsert(earlier, k, i)
		best = min(best, bestMoves(m, swapped, k+1), bestMoves(m, later, k+1), bestMoves(m, earlier, k+1))
	}
	return best
}

func TestAStepMakesTheBestSetOfMoves(t *testing.T) {
	rng := solvers.NewRand(1)
	unlimited(t, func(budget *solvers.Budget) {
		for trial := range 2000 {
			m := &model{jobs: tied(1+trial%8, rng)}
			sequence, s := order.Identity(len(m.jobs)), dynasearch{jobs: m.jobs}
			rng.Shuffle(sequence)
			want, before := bestMoves(m, sequence, 0), s.load(sequence, 0)
			if moved := s.step(sequence, len(sequence), 0, budget); m.costOf(sequence) != want || moved != (want < before) {
				t.Fatalf("%v: the step from %v reached %v, want %v", m.jobs, before, m.costOf(sequence), want)
			}
		}
	})
}
