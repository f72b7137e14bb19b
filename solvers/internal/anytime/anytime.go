// Package anytime holds what a solver needs in order to run in stages and stop at any time:
// the incumbent with its lower bound, and each stage's share of the time limit.
package anytime

import (
	"time"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/gap"
)

// An Incumbent is the best solution so far, in the solver's own form S, with the best lower
// bound. Each stage takes it up where the last left it. Start it with a solution, or with
// an Upper of +Inf; without a bound, Lower is −Inf.
type Incumbent[S any] struct {
	Best S
	// Upper is the cost of Best, and no solution costs less than Lower.
	Upper, Lower float64
	// Fixed is the part of the cost that no solution can change; see [gap.Tolerance].
	Fixed float64
	// Tolerance, if set, replaces [gap.Tolerance] as the gap that a proof may leave below a cost.
	Tolerance func(cost float64) float64
	// Reporter is told of each better solution.
	Reporter Reporter
}

// Offer keeps a solution, without copying it, if it costs less than the best.
func (s *Incumbent[S]) Offer(solution S, cost float64) {
	if cost < s.Upper {
		s.Best, s.Upper = solution, cost
		s.Reporter.Report(cost)
	}
}

// Raise keeps a lower bound if it is above the best.
func (s *Incumbent[S]) Raise(bound float64) {
	if bound > s.Lower {
		s.Lower = bound
	}
}

// Prunes reports whether a lower bound leaves no room for a better solution.
func (s *Incumbent[S]) Prunes(bound float64) bool {
	if s.Tolerance != nil {
		return bound >= s.Upper-s.Tolerance(s.Upper)
	}
	return gap.Closed(bound, s.Upper, s.Fixed)
}

// Proved reports whether the gap is closed.
func (s *Incumbent[S]) Proved() bool { return s.Prunes(s.Lower) }

// Done reports whether a stage has nothing to do: the gap is closed, or the budget has ended.
func (s *Incumbent[S]) Done(budget *solvers.Budget) bool { return s.Proved() || budget.Stopped() }

// Answer returns the claims for the schedule of Best. It does not cap the bound at the
// cost, so that [solvers.Problem.Solve] can catch one that is wrong.
func (s *Incumbent[S]) Answer(schedule solvers.Schedule) solvers.Answer {
	return solvers.Answer{Schedule: schedule, Bound: new(s.Lower), Optimal: s.Proved()}
}

// Share returns a fraction of the time that is left, as the time limit of a stage. It is
// zero, which is no limit, only if the budget has none.
func Share(budget *solvers.Budget, fraction float64) time.Duration {
	left, limited := budget.Remaining()
	if !limited {
		return 0
	}
	return max(time.Duration(float64(left)*fraction), time.Nanosecond)
}
