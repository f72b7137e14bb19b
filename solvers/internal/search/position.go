package search

import "github.com/schedlab/schedlab/solvers"

// PositionMutation picks two jobs at random, and puts the later just before the earlier.
func PositionMutation(order []int, rng *solvers.Rand) {
	i, k := twoPositions(len(order), rng)
	Reinsert(order, max(i, k), min(i, k))
}
