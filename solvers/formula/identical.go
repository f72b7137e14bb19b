package formula

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/formula/internal/model"
	"github.com/schedlab/schedlab/solvers/formula/internal/ownend"
)

// searchIdentical reports whether the method for identical machines applies. If so, it has run.
func (r *run) searchIdentical(budget *solvers.Budget) bool {
	// A problem that allows idle time must not gain from it beyond the horizon either.
	if r.facts.Machines == 1 || r.problem.WhyNotOwnEnd() != "" || r.over(budget) || r.problem.Idle > 0 && !r.neverGains() {
		return false
	}
	jobs, err := ownend.New(r.facts.Model, 0)
	if err != nil {
		return false
	}
	report := func(order []int) { r.Reporter.Report(r.Cost(r.listSchedule(order))) }
	found, bound, ok := jobs.Identical(r.facts.Schedule(r.Best), report, budget)
	if !ok {
		return false
	}
	if r.method = identicalMethod; found != nil {
		r.Try(r.listSchedule(found))
	}
	r.conclude(bound)
	return true
}

// neverGains reports whether no job's cost or violation ever falls as it ends later.
func (r *run) neverGains() bool {
	for job := range r.data.Jobs {
		b := r.facts.Box(job)
		b.Start.Hi, b.End.Hi = math.Inf(1), math.Inf(1)
		if r.facts.Slope(r.facts.Cost, model.Start|model.End, b).Lo < 0 || r.facts.Slope(r.facts.Violation, model.Start|model.End, b).Lo < 0 {
			return false
		}
	}
	return true
}
