package search

import "github.com/schedlab/schedlab/solvers"

// TwoPoint is the crossover for genomes whose genes are independent, unlike the jobs of an
// order. The child has the second parent's genes between two random cuts, and the first's outside.
func TwoPoint[Gene any](child, a, b []Gene, rng *solvers.Rand) {
	i, k := twoPositions(len(child)+1, rng)
	from, to := min(i, k), max(i, k)
	copy(child[:from], a)
	copy(child[from:to], b[from:])
	copy(child[to:], a[to:])
}
