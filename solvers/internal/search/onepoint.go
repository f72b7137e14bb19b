package search

import "github.com/schedlab/schedlab/solvers"

// OnePoint returns the one-point crossover for orders of n jobs. The child has the first
// parent's jobs up to a random cut, and then the others as the second parent orders them.
func OnePoint(n int) Crossover[int] {
	kept := make([]bool, n)
	return func(child, a, b []int, rng *solvers.Rand) { lox(child, a, b, 0, rng.IntN(n), kept) }
}
