package search

import "github.com/schedlab/schedlab/solvers"

// Tournament returns the selection that draws size members, with replacement, and
// picks the best of them.
func Tournament(size int) Selection { return &tournament{size: size} }

type tournament struct {
	size  int
	costs []float64
}

func (t *tournament) Rank(costs []float64) { t.costs = costs }

func (t *tournament) Pick(rng *solvers.Rand) int {
	winner := rng.IntN(len(t.costs))
	for range t.size - 1 {
		if rival := rng.IntN(len(t.costs)); t.costs[rival] < t.costs[winner] {
			winner = rival
		}
	}
	return winner
}
