// Package branch is the branch and bound that the papers share: a depth-first
// search that fills an order of jobs from the front.
package branch

import (
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

// A Search describes one branch and bound, which minimises. A State sums up the jobs
// placed so far, and should be small: it is passed by value.
//
// The search takes memory in proportion to the number of jobs, and does not recurse.
type Search[State any] struct {
	// Jobs lists every job, in the order in which the root tries them.
	Jobs []int
	// KeepOrder makes every node try its jobs in that order, and list them so for
	// Bound. Otherwise a placed job changes places with the first unplaced one.
	KeepOrder bool

	// Root is the state with no job placed.
	Root State
	// Append returns the state after one more job.
	Append func(s State, job int) State
	// Cost returns the objective of a state in which every job is placed.
	Cost func(s State) float64
	// Bound returns a lower bound on the whole objective of every order that begins
	// with s. rest holds the unplaced jobs; it is not empty, and must be neither
	// changed nor kept.
	Bound func(s State, rest []int) float64
	// Dominated, if set, reports whether first and then second, after the state
	// before, can be ruled out in favour of the other way round.
	Dominated func(before State, first, second int) bool
	// Toggle, if set, is told when a job is placed, before Bound, and again when the
	// job is taken back. It lets a bound keep running sums.
	Toggle func(job int)
}

// An Outcome is what a [Search] found.
type Outcome struct {
	// Order is the best order known, and Cost its objective.
	Order []int
	Cost  float64
	// Bound is a lower bound on every order: Cost if that is proved, else the root's.
	Bound float64
	// Proved says that the search ran to its end.
	Proved bool
}

// Run looks for an order that costs less than the incumbent, which it leaves as it is.
// Each job tried in a position is a node, whether or not it is then ruled out.
func (s Search[State]) Run(incumbent []int, cost float64, budget *solvers.Budget) Outcome {
	out := Outcome{Order: slices.Clone(incumbent), Cost: cost, Bound: s.Bound(s.Root, s.Jobs)}
	if s.Toggle == nil {
		s.Toggle = func(int) {}
	}
	if out.Proved = s.explore(&out, budget); out.Proved || out.Bound > out.Cost {
		out.Bound = out.Cost
	}
	return out
}

// explore reports false if a limit stopped it.
func (s *Search[State]) explore(best *Outcome, budget *solvers.Budget) bool {
	n := len(s.Jobs)
	// jobs holds the placed jobs, and after them the others. states[d] follows the
	// first d of them, and jobs[d] was taken from position from[d].
	jobs, states, from := slices.Clone(s.Jobs), make([]State, n), make([]int, n)
	states[0] = s.Root
	for depth, k := 0, 0; ; k++ {
		if k == n {
			if depth == 0 {
				return true
			}
			if s.KeepOrder {
				// The swaps have brought the last job to the front.
				last := jobs[depth]
				copy(jobs[depth:], jobs[depth+1:])
				jobs[n-1] = last
			}
			depth--
			k = from[depth]
		} else {
			if !budget.Node() {
				return false
			}
			jobs[depth], jobs[k] = jobs[k], jobs[depth]
			job := jobs[depth]
			if depth > 0 && s.Dominated != nil && s.Dominated(states[depth-1], jobs[depth-1], job) {
				s.putBack(jobs, depth, k)
				continue
			}
			next := s.Append(states[depth], job)
			if depth == n-1 {
				if cost := s.Cost(next); cost < best.Cost {
					best.Cost = cost
					copy(best.Order, jobs)
				}
				continue
			}
			s.Toggle(job)
			if s.Bound(next, jobs[depth+1:]) < best.Cost {
				from[depth], k = k, depth
				depth++
				states[depth] = next
				continue
			}
		}
		s.Toggle(jobs[depth])
		s.putBack(jobs, depth, k)
	}
}

// putBack ends the trial at depth of the job that came from position k. With KeepOrder
// the job stays, because the next trial's swap takes it to just where it belongs.
func (s *Search[State]) putBack(jobs []int, depth, k int) {
	if !s.KeepOrder {
		jobs[depth], jobs[k] = jobs[k], jobs[depth]
	}
}
