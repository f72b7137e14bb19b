package earlytardy

import (
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/branch"
)

func branchAndBound() solvers.Solver {
	return solvers.Solver{
		Name: "bb", Summary: "the paper's special cases, then its branch and bound with LB1, LB2 and DP dominance", Revision: 2,
		Options: []solvers.Option{
			{Name: "special_cases", Help: "try Theorems 1–3 and Propositions 1–4 first", Kind: solvers.Flag, Default: "true"},
			{
				Name: "lb1_work", Help: "LB1 is computed at nodes where units of time left × jobs left is at most this",
				Kind: solvers.Integer, Default: "20000", Range: solvers.AtLeast(0).AtMost(1e7),
			},
		},
		Solve: solveBranchAndBound,
	}
}

// A node sums up the jobs placed so far.
type node struct{ time, tardiness float64 }

// solveBranchAndBound is the algorithm of section 5.
func solveBranchAndBound(call solvers.Call) (solvers.Answer, error) {
	m := newModel(call.Instance)
	spt, edd := m.spt(), m.edd()
	if call.Options.Bool("special_cases") {
		for _, c := range m.specialCases(spt, edd) {
			if m.meets(c) {
				return solvers.Answer{Schedule: m.schedule(c.order), Optimal: true, Message: "solved without branching, by " + c.name}, nil
			}
		}
	}
	incumbent, relaxed := m.upperBoundOrder(edd), newRelaxation(m, call.Options.Int("lb1_work"))
	best, reporter := m.tardiness(incumbent), m.reporter(call)
	reporter.Report(best)
	out := branch.Search[node]{
		Jobs: spt, KeepOrder: true,
		Append: m.after,
		Cost: func(at node) float64 {
			best = min(best, at.tardiness)
			reporter.Report(best)
			return at.tardiness
		},
		Bound: func(at node, rest []int) float64 {
			// Below the root, LB1 is computed only if it might prune the node.
			bound := at.tardiness + m.lb2(at.time, rest)
			if at.time == 0 || bound < best && relaxed.mayReach(best-at.tardiness, at.time, rest) {
				bound = max(bound, at.tardiness+relaxed.lb1(at.time, rest))
			}
			return bound
		},
		Dominated: func(at node, first, second int) bool { return m.dominated(at.time, first, second) },
	}.Run(incumbent, best, call.Budget)
	return solvers.Answer{Schedule: m.schedule(out.Order), Bound: new(m.objective(out.Bound)), Optimal: out.Proved}, nil
}

func (m *model) after(at node, job int) node {
	end := at.time + m.p[job]
	return node{end, at.tardiness + positive(end-m.d[job])}
}

// dominated is the DP dominance rule, for two jobs in a row that start at a time.
//
// The job of lower modified due date, max(d, start + p), can go first at no loss. So this
// rules out every pair that is cheaper the other way round, and one of each pair that
// ties. Some optimum survives: the one whose modified due dates are lexicographically least.
func (m *model) dominated(start float64, first, second int) bool {
	a, b := m.modifiedDueDate(first, start), m.modifiedDueDate(second, start)
	return b < a || b == a && second < first
}

func (m *model) modifiedDueDate(job int, start float64) float64 {
	return max(start+m.p[job], m.d[job])
}
