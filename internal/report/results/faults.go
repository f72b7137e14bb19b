package results

import (
	"fmt"
	"math"
	"slices"

	"github.com/schedlab/schedlab/internal/literal"
)

// maxFaultTexts keeps the report of a thoroughly broken solver readable.
const maxFaultTexts = 10

// Faults returns the number of results that contradict a proof, a bound or a
// published optimum.
func (r *Set) Faults() int { return r.faults }

func (r *Set) findFaults() {
	for c := range r.cells {
		for i := range r.plan.Cells[c].Count {
			r.findFaultsOn(Instance{c, i})
			r.judgeInfeasibility(Instance{c, i})
		}
	}
}

// findFaultsOn charges each task with one fault at most. Absent figures are NaN,
// with which every comparison is false.
func (r *Set) findFaultsOn(in Instance) {
	tasks, published := r.TasksOn(in), r.published(in)
	best, lower := r.Listed(in)
	lowerBound, boundTask := math.Inf(-1), -1
	for task := tasks.From; task < tasks.To; task++ {
		if x := r.Outcomes[task].lowerBound(); x > lowerBound {
			lowerBound, boundTask = x, task
		}
	}
	for task := tasks.From; task < tasks.To; task++ {
		switch o := &r.Outcomes[task]; {
		case contradicts(o.Objective, published):
			r.fault(task, func() string {
				return fmt.Sprintf("%s, below the published optimum %s", r.finding(task), literal.Exact(published))
			})
		case contradicts(published, o.lowerBound()):
			r.fault(task, func() string {
				return fmt.Sprintf("%s, above the published optimum %s", r.claim(task), literal.Exact(published))
			})
		case !math.IsNaN(lower) && below(o.Objective, lower):
			r.fault(task, func() string {
				return fmt.Sprintf("%s, below the published lower bound %s", r.finding(task), literal.Exact(lower))
			})
		case !math.IsNaN(best) && above(o.lowerBound(), best):
			r.fault(task, func() string {
				return fmt.Sprintf("%s, above the best-known value %s", r.claim(task), literal.Exact(best))
			})
		case boundTask >= 0 && contradicts(o.Objective, lowerBound) && !contradicts(published, lowerBound) && !above(lowerBound, best):
			r.fault(task, func() string { return r.finding(task) + ", but " + r.claim(boundTask) })
		}
	}
}

// judgeInfeasibility marks the tasks of an instance that is proved infeasible. If it has a schedule or a
// published optimum all the same, each such proof is a fault.
func (r *Set) judgeInfeasibility(in Instance) {
	tasks, published := r.TasksOn(in), r.published(in)
	outcomes := r.Outcomes[tasks.From:tasks.To]
	scheduled := slices.IndexFunc(outcomes, func(o Outcome) bool { return o.Scheduled() })
	best, _ := r.Listed(in)
	proved := false
	for task := tasks.From; task < tasks.To; task++ {
		switch {
		case r.Outcomes[task].State != Infeasible:
		case scheduled >= 0:
			r.fault(task, func() string { return r.finding(tasks.From+scheduled) + ", but " + r.claim(task) })
		case !math.IsNaN(published):
			r.fault(task, func() string { return r.claim(task) + ", but the published optimum is " + literal.Exact(published) })
		case !math.IsNaN(best):
			r.fault(task, func() string { return r.claim(task) + ", but the best-known value is " + literal.Exact(best) })
		default:
			proved = true
		}
	}
	for i := range outcomes {
		outcomes[i].infeasible = proved
	}
}

func (r *Set) fault(task int, describe func() string) {
	if r.faults++; r.faults <= maxFaultTexts {
		r.FaultTexts = append(r.FaultTexts, r.Place(task)+": "+describe()+".")
	}
}

func (r *Set) finding(task int) string {
	if r.Outcomes[task].State == Optimal {
		return r.claim(task)
	}
	return r.RunName(task) + " found " + literal.Exact(r.Outcomes[task].Objective)
}

func (r *Set) claim(task int) string {
	o := &r.Outcomes[task]
	switch o.State {
	case Infeasible:
		return r.RunName(task) + " called the instance infeasible"
	case Optimal:
		return r.RunName(task) + " proved the optimum " + literal.Exact(o.Objective)
	}
	return r.RunName(task) + " gave the lower bound " + literal.Exact(o.Bound)
}

// RunName names a task's entry, and its run if there are several.
func (r *Set) RunName(task int) string {
	t := r.Tasks.At(task)
	entry := &r.plan.Entries[t.Entry]
	if entry.Runs > 1 {
		return fmt.Sprintf("%s (run %d)", entry.Label, t.Run+1)
	}
	return entry.Label
}

// Place names a task's instance.
func (r *Set) Place(task int) string {
	t := r.Tasks.At(task)
	return r.plan.Place(t.Cell, t.Instance)
}
