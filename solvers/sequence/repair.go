package sequence

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/heuristic"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

// repairSteps is about how many moves for each job a heuristic spends on finding a feasible order.
const repairSteps = 5000

func (r *run) feasible() bool { return !math.IsInf(r.machines.Cost(r.Best), 1) }

// repair searches for a feasible order unless it has one, with about so many moves for each job.
// It reports whether it has one then.
func (r *run) repair(stepsPerJob int, budget *solvers.Budget) bool {
	jobs := r.Best
	for steps := 4; !r.feasible(); steps *= 2 {
		if 2*steps > stepsPerJob || !budget.Node() {
			return false
		}
		machines, deadlines := r.shortfalls(jobs)
		search := heuristic.NewRun(solvers.Call{Rand: r.Rand, Budget: budget}, orders{Machines: machines}, jobs)
		search.Raise(0)
		search.Try(r.machines.Assign(order.By(len(deadlines), func(job int) float64 { return deadlines[job] }), order.EndsFirst))
		search.WarmUp(steps, budget)
		jobs = search.Best
		r.Try(jobs)
	}
	return true
}

// shortfalls returns the machines with a [shortfall] for their model, and each job's latest deadline on any.
func (r *run) shortfalls(entries []int) (machines order.Machines, deadlines []float64) {
	jobs := slices.DeleteFunc(slices.Clone(entries), func(entry int) bool { return entry >= r.machines.Jobs() })
	machines, deadlines = make(order.Machines, len(r.machines)), make([]float64, len(jobs))
	for k, eval := range r.machines {
		if k > 0 && eval == r.machines[k-1] {
			machines[k] = machines[k-1]
			continue
		}
		model := newShortfall(eval, jobs)
		machines[k] = eval.WithModel(model)
		for job, deadline := range model.deadlines {
			deadlines[job] = max(deadlines[job], deadline)
		}
	}
	return machines, deadlines
}

// A shortfall is the model in which only an infeasible job has a cost: a unit, and the time by
// which it is late. The count of such jobs alone would give a search little to follow.
type shortfall struct {
	eval      *order.Evaluator
	deadlines []float64
	unit      float64
}

// newShortfall takes for a job's deadline its end after the longest prefix of an order that it may follow.
func newShortfall(eval *order.Evaluator, jobs []int) shortfall {
	n := len(jobs)
	prefixes := make([]solvers.Prefix, n+1)
	for i, job := range jobs {
		prefixes[i+1], _, _ = eval.Append(prefixes[i], job)
	}
	m := shortfall{eval, make([]float64, n), cmp.Or(prefixes[n].Time/float64(n), 1)}
	for job := range n {
		first := sort.Search(n, func(i int) bool {
			_, _, cost := eval.Append(prefixes[i], job)
			return math.IsInf(cost, 1)
		})
		after, _, _ := eval.Append(prefixes[max(first-1, 0)], job)
		m.deadlines[job] = after.Time
	}
	return m
}

func (m shortfall) Append(before solvers.Prefix, job int) (start, end, cost float64) {
	after, start, cost := m.eval.Append(before, job)
	if !math.IsInf(cost, 1) {
		return start, after.Time, 0
	}
	return start, after.Time, m.unit + max(after.Time-m.deadlines[job], 0)
}
