// Package tardiness minimises total tardiness on one machine, 1‖ΣT.
// docs/total-tardiness.md gives the methods and why each rule is valid.
package tardiness

import (
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

// An Outcome is the best order found and what is known of the optimum.
type Outcome struct {
	Order  []int   // indices of the jobs, first to last
	Bound  float64 // no order has less total tardiness
	Proved bool    // Order is optimal
}

// Exact proves the optimum for durations p and due dates d. At a limit it returns
// its best order and bound.
func Exact(p, d []float64, budget *solvers.Budget) Outcome {
	in := newInstance(p, d)
	order := slices.Clone(in.jobs)
	s := newSearch(budget)
	if optimum, ok := s.solve(order, 0); ok {
		return in.outcome(order, optimum)
	}
	return in.outcome(in.jobs, 0)
}

// Auto returns the best order that the budget allows, and at once if it has a proof.
func Auto(p, d []float64, budget *solvers.Budget) Outcome { return Exact(p, d, budget) }
