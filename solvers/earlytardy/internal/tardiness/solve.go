// Package tardiness minimises total tardiness on one machine, 1‖ΣT.
// docs/total-tardiness.md gives the methods and why each rule is valid.
package tardiness

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
)

// An Outcome is the best order found and what is known of the optimum.
type Outcome struct {
	Order  []int   // indices of the jobs, first to last
	Bound  float64 // no order has less total tardiness
	Proved bool    // Order is optimal
	// Rounded says that Order is optimal for rounded times, which is not close enough for a proof.
	Rounded bool
}

// Allowances of work for the decomposition, in jobs scanned. Counts, unlike times,
// give the same answer on every run.
const (
	firstWork  = 1 << 20 // before any heuristic: enough for small and easy instances
	windowWork = 1 << 24
	finalWork  = 1 << 32 // ends Auto when no time limit does
)

const (
	// fullReach is the most jobs for which a descent can afford every pair of places.
	fullReach = 2000
	// provable is the most jobs for which Auto turns to the proof without wide windows first.
	provable  = 1000
	maxPasses = 50
)

// Exact proves the optimum for durations p and due dates d. At a limit it returns
// its best order and bound.
func Exact(p, d []float64, budget *solvers.Budget, reporter anytime.Reporter) Outcome {
	r := begin(p, d, budget, reporter)
	r.heuristic(func(part *solvers.Budget) { r.relax(1000, part) })
	r.prove(math.MaxInt64)
	return r.outcome(r.best, r.bound)
}

// Auto returns the best order that the budget allows, and at once if it has a proof.
func Auto(p, d []float64, budget *solvers.Budget, reporter anytime.Reporter) Outcome {
	r := begin(p, d, budget, reporter)
	r.heuristic(r.explore)
	r.heuristic(r.intensify)
	if _, limited := budget.Remaining(); limited {
		r.prove(math.MaxInt64)
	} else {
		r.prove(finalWork)
	}
	return r.outcome(r.best, r.bound)
}

// A run holds the incumbent and the lower bound. They are whole numbers of up to 63 bits,
// which the float64 of an anytime.Incumbent would round.
type run struct {
	instance
	budget     *solvers.Budget
	reporter   anytime.Reporter // takes ΣT in the caller's unit
	best       []job
	cost       int64
	bound      int64
	relaxation *relaxation // the one with the best bound
}

// begin does what takes next to no time.
func begin(p, d []float64, budget *solvers.Budget, reporter anytime.Reporter) *run {
	r := &run{instance: newInstance(p, d), budget: budget, reporter: reporter, cost: math.MaxInt64}
	r.bound = pairingBound(r.jobs)
	r.offer(slices.Clone(r.jobs))
	r.offer(sptOrder(r.jobs))
	if !r.done() {
		r.offer(dispatch(r.jobs))
	}
	r.prove(firstWork)
	return r
}

func (r *run) done() bool { return r.bound >= r.cost || r.budget.Stopped() }

func (r *run) offer(order []job) {
	if c := cost(order, 0); c < r.cost {
		r.best, r.cost = order, c
		r.reporter.Report(float64(c)/r.ticks + r.overdue)
	}
}

func (r *run) prove(work int64) {
	if r.done() {
		return
	}
	s := newSearch(len(r.jobs), work, int64(len(r.jobs))*jobBytes, r.budget)
	s.relaxation = r.relaxation
	if order, finished := s.beat(r.jobs, 0, r.cost); finished {
		if order != nil {
			r.offer(order)
		}
		r.bound = r.cost
	}
}

// heuristic runs a phase unless the run is over. Its nodes do not count, and it has a
// small share of the memory because its memos turn into garbage one after another.
func (r *run) heuristic(phase func(*solvers.Budget)) {
	if !r.done() {
		r.budget.Aside(solvers.Limits{Memory: r.budget.Memory()/4 + 1}, phase)
	}
}

// relax takes a bound and an order from the Lagrangian relaxation of capacity.
func (r *run) relax(steps int, budget *solvers.Budget) {
	if r.done() {
		return
	}
	m := newMultipliers(r.jobs, r.best, steps, budget)
	if b := newRelaxation(m, r.jobs); r.relaxation == nil || b.total > r.relaxation.total {
		r.relaxation, r.bound = b, max(r.bound, b.total)
	}
	if !r.done() {
		r.improve(m.order(r.jobs), budget)
	}
}

// improve offers an order after a descent that takes a few million steps a pass.
func (r *run) improve(order []job, budget *solvers.Budget) {
	reach, passes := len(order), maxPasses
	if reach > fullReach {
		reach, passes = max(fullReach*fullReach/len(order), 8), 4
	}
	descend(order, reach, passes, budget)
	r.offer(order)
}

// explore descends from several starts: ever better multipliers, and the plain rules.
func (r *run) explore(budget *solvers.Budget) {
	for _, steps := range []int{250, 500, 1000, 2000} {
		r.relax(steps, budget)
	}
	for _, rule := range []func([]job) []job{dispatch, slices.Clone[[]job], sptOrder} {
		if !r.done() {
			r.improve(rule(r.jobs), budget)
		}
	}
}

// intensify improves the best order by ever wider optimal windows and ever longer moves.
func (r *run) intensify(budget *solvers.Budget) {
	n := len(r.jobs)
	for width, reach := 32, 128; !r.done() && width < n; width, reach = 2*width, 4*reach {
		if width > 128 && n <= provable || width > 1024 {
			return
		}
		slideWindow(r.best, width, windowWork, budget)
		descend(r.best, max(reach, fullReach*fullReach/n), 3, budget)
		r.offer(r.best)
	}
}
