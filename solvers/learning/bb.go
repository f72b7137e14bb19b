package learning

import (
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/branch"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

func branchAndBound() solvers.Solver {
	return solvers.Solver{
		Name:     "bb",
		Summary:  "Wu et al.'s branch and bound, with its five properties and two lower bounds",
		Revision: 2,
		Options: []solvers.Option{{
			Name: "printed_rules", Kind: solvers.Flag, Default: "false",
			Help: "use Properties 2 and 4 as printed; they can cut off the optimum, so nothing is proved",
		}, {
			Name: "bound", Kind: solvers.Choice, Default: bothBounds, Choices: []string{bothBounds, firstBound, secondBound},
			Help: "the lower bound: LB1 (Eq. 12), LB2 (Eq. 16), or the greater of the two (Eq. 17)",
		}},
		Solve: solveBranchAndBound,
	}
}

func solveBranchAndBound(c solvers.Call) (solvers.Answer, error) {
	m := modelOf(c)
	bound, printed := newPaperBound(m, c.Options.Text("bound")), c.Options.Bool("printed_rules")
	rootBound := bound.of(state{factor: 1})
	var incumbent []int
	c.Budget.Aside(solvers.Limits{}, func(b *solvers.Budget) { incumbent = m.bestInitial(b) })
	out := branch.Search[state]{
		Jobs:      order.Identity(len(m.p)),
		Root:      state{factor: 1},
		Append:    m.after,
		Cost:      func(s state) float64 { m.reporter.Report(s.cost); return s.cost },
		Bound:     func(s state, _ []int) float64 { return bound.of(s) },
		Toggle:    bound.toggle,
		Dominated: func(before state, first, second int) bool { return m.precedes(before, second, first, printed) },
	}.Run(incumbent, m.cost(incumbent), c.Budget)
	answer := solvers.Answer{Schedule: order.NewEvaluator(c.Instance, m).Schedule(out.Order), Bound: &out.Bound, Optimal: out.Proved}
	if printed {
		// The printed rules may have cut off the optimum, so only the root's bound holds.
		answer.Bound, answer.Optimal = &rootBound, false
	}
	return answer, nil
}

// bestInitial returns the best order of ga01…ga05.
func (m *model) bestInitial(budget *solvers.Budget) (best []int) {
	for _, blend := range paperBlends() {
		if jobs := m.initial(blend, budget); best == nil || m.cost(jobs) < m.cost(best) {
			best = jobs
		}
		if budget.Stopped() {
			break
		}
	}
	return best
}
