package search

import "github.com/schedlab/schedlab/solvers"

// Threshold is threshold accepting: it tries random moves, and takes each that adds
// no more than the current threshold to the cost.
type Threshold[Move any] Cooling

// Run searches from s, and has it keep the best solution found.
func (t Threshold[Move]) Run(s Solution[Move], rng *solvers.Rand, budget *solvers.Budget) {
	cool(Cooling(t), s, rng, budget, func(threshold float64) float64 { return threshold })
}
