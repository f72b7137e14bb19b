package discounted

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/branch"
)

func branchAndBound() solvers.Solver {
	return solvers.Solver{
		Name:     "bb",
		Summary:  "Araibi's three special cases, then branch and bound with the paper's upper and lower bound",
		Revision: 2,
		Solve:    solveBranchAndBound,
	}
}

// A state is the machine after some jobs: when it is free, and the cost so far.
type state struct{ time, cost float64 }

func (m *model) after(s state, job int) state {
	_, end, cost := m.Append(solvers.Prefix{Time: s.time}, job)
	return state{end, s.cost + cost}
}

func solveBranchAndBound(c solvers.Call) (solvers.Answer, error) {
	m := newModel(c.Instance)
	if jobs := m.specialCase(); jobs != nil {
		return solvers.Answer{Schedule: m.schedule(jobs), Optimal: true}, nil
	}
	// An order counts as a little cheaper than it is, so that nodes which tie with it are cut.
	target := func(cost float64) float64 { return cost - m.allowedGap(cost) }
	jobs, incumbent := m.wdspt(), m.upperBound()
	reporter := anytime.Converting(c.Improved, m.Objective)
	reporter.Report(m.cost(incumbent))
	out := branch.Search[state]{
		Jobs:      jobs,
		KeepOrder: true,
		Append:    m.after,
		Cost:      func(s state) float64 { reporter.Report(s.cost); return target(s.cost) },
		Bound:     m.nodeBound,
	}.Run(incumbent, target(m.cost(incumbent)), c.Budget)
	return solvers.Answer{Schedule: m.schedule(out.Order), Bound: new(m.lowerBound(jobs)), Optimal: out.Proved}, nil
}

// nodeBound is the bound of section 5 at a node, as a cost. rest is in WDSPT order.
func (m *model) nodeBound(s state, rest []int) float64 {
	release := math.Inf(1)
	for _, j := range rest {
		if m.r[j] < release {
			if release = m.r[j]; release <= s.time {
				break
			}
		}
	}
	t, sum := later(s.time, release), s.cost
	for _, j := range rest {
		if m.w[j] == 0 {
			break // such jobs come last
		}
		t += m.p[j]
		sum += m.w[j] * m.unitCost(t)
	}
	return sum
}
