package learning

import (
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

func branchAndBound() solvers.Solver {
	return solvers.Solver{
		Name:     "bb",
		Summary:  "Wu et al.'s branch and bound, with its five properties and two lower bounds",
		Revision: 1,
		Options: []solvers.Option{{
			Name: "printed_rules", Kind: solvers.Flag, Default: "false",
			Help: "use Properties 2 and 4 as printed; they can cut off the optimum, so nothing is proved",
		}},
		Solve: solveBranchAndBound,
	}
}

// A tree is a depth-first search that fills the order from the front.
type tree struct {
	*model
	bound   *paperBound
	printed bool
	budget  *solvers.Budget
	// jobs holds the placed jobs, and after them the others.
	jobs     []int
	best     []int
	bestCost float64
}

func solveBranchAndBound(c solvers.Call) (solvers.Answer, error) {
	m := newModel(c.Instance)
	t := &tree{model: m, bound: newPaperBound(m), printed: c.Options.Bool("printed_rules"), budget: c.Budget, jobs: order.Identity(len(m.p))}
	root := state{factor: 1}
	answer := solvers.Answer{Bound: new(t.bound.of(root))}
	c.Budget.Aside(solvers.Limits{}, t.startFromHeuristics)
	answer.Optimal = t.branch(0, state{}, root) && !t.printed
	answer.Schedule = order.NewEvaluator(c.Instance, m).Schedule(t.best)
	return answer, nil
}

// startFromHeuristics makes the best of ga01…ga05 the incumbent.
func (t *tree) startFromHeuristics(budget *solvers.Budget) {
	for _, blend := range paperBlends() {
		jobs := t.initial(blend, budget)
		if cost := t.cost(jobs); t.best == nil || cost < t.bestCost {
			t.best, t.bestCost = jobs, cost
		}
		if budget.Stopped() {
			return
		}
	}
}

// branch tries each unplaced job after the first depth jobs, which led to state now;
// all but the last of them led to before. It reports false if a limit stopped it.
func (t *tree) branch(depth int, before, now state) bool {
	jobs := t.jobs
	for k := depth; k < len(jobs); k++ {
		if !t.budget.Node() {
			return false
		}
		job := jobs[k]
		if depth > 0 && t.precedes(before, job, jobs[depth-1], t.printed) {
			continue
		}
		next := t.after(now, job)
		if depth == len(jobs)-1 {
			if next.cost < t.bestCost {
				t.bestCost = next.cost
				copy(t.best, jobs)
			}
			break
		}
		t.bound.toggle(job)
		if t.bound.of(next) < t.bestCost {
			jobs[depth], jobs[k] = job, jobs[depth]
			if !t.branch(depth+1, now, next) {
				return false
			}
			jobs[depth], jobs[k] = jobs[k], job
		}
		t.bound.toggle(job)
	}
	return true
}
