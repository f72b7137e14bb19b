// Package heuristic holds the generic heuristics, with their options, for any problem whose solution
// is an order: descent, simulated annealing, threshold accepting, tabu search, a genetic algorithm
// and iterated local search.
package heuristic

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

// Orders is an instance as the heuristics see it.
type Orders interface {
	// Len is the length of an order.
	Len() int
	// Cost returns an order's objective, or else its [Infeasible] cost.
	Cost(order []int) float64
	// Walk starts a local search at a copy of the order. It reports each better order that it keeps.
	Walk(start []int, moves order.Neighbourhood) Walk
}

// A Walk is an order under local search.
type Walk interface {
	search.Solution[order.Move]
	// Moved returns the jobs that a move takes out of their places.
	Moved(order.Move) (a, b int)
	// Kept returns the best order that was passed.
	Kept() []int
}

// Infeasible ranks an order that is so far from feasible behind the feasible ones.
func Infeasible(violation float64) float64 { return 1e200 * (1 + min(violation, 1e100)) }

// A Method is a generic solver before it is bound to a problem.
type Method struct {
	Name, Summary string
	Revision      int
	Options       []solvers.Option
	Solve         func(*Run)
}

// All returns the heuristics.
func All() []Method {
	return []Method{descent(), annealing(), threshold(), tabu(), genetic(), iterated()}
}

// A Run is one call of a method, with the best that it has found and proved so far.
type Run struct {
	solvers.Call
	Orders
	anytime.Incumbent[[]int]
}

// NewRun starts from an order, with no bound.
func NewRun(call solvers.Call, orders Orders, start []int) *Run {
	r := &Run{call, orders, anytime.Incumbent[[]int]{Best: start, Upper: orders.Cost(start), Lower: math.Inf(-1)}}
	r.Reporter = func(cost float64) {
		if cost < Infeasible(0) {
			anytime.Reporter(call.Improved).Report(cost)
		}
	}
	r.Reporter.Report(r.Upper)
	return r
}

// Try adopts a copy of an order if it beats the best. It evaluates the order in full, so
// that the rounding errors of a long search never decide.
func (r *Run) Try(jobs []int) { r.Offer(slices.Clone(jobs), r.Cost(jobs)) }
