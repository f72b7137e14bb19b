package search

import (
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

// Exchange is the crossover of one gene with a swap repair. The child is the first
// parent with the second's job at one random position. That job would then occur
// twice, so the job that it displaced takes its old place.
func Exchange(child, a, b []int, rng *solvers.Rand) { exchange(child, a, b, rng.IntN(len(a))) }

func exchange(child, a, b []int, position int) {
	copy(child, a)
	child[slices.Index(a, b[position])], child[position] = a[position], b[position]
}
