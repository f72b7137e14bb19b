package earlytardy

import (
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

func upperBound() solvers.Solver {
	return solvers.Solver{
		Name: "ub", Summary: "the paper's upper bound: EDD's early jobs by LPT, then its punctual and its tardy jobs by SPT", Revision: 1,
		Solve: func(call solvers.Call) (solvers.Answer, error) {
			m := newModel(call.Instance)
			return solvers.Answer{Schedule: m.schedule(m.upperBoundOrder(m.edd()))}, nil
		},
	}
}

// upperBoundOrder is the heuristic of section 4.2. Equal jobs stay in EDD order.
func (m *model) upperBoundOrder(edd []int) []int {
	var early, punctual, tardy []int
	end := 0.0
	for _, job := range edd {
		switch end += m.p[job]; {
		case solvers.Earlier(end, m.d[job]):
			early = append(early, job)
		case solvers.Earlier(m.d[job], end):
			tardy = append(tardy, job)
		default:
			punctual = append(punctual, job)
		}
	}
	const spt, lpt = 1, -1
	return slices.Concat(m.byDuration(early, lpt), m.byDuration(punctual, spt), m.byDuration(tardy, spt))
}

func (m *model) byDuration(jobs []int, sign float64) []int {
	sorted := order.By(len(jobs), func(i int) float64 { return sign * m.p[jobs[i]] })
	for rank, i := range sorted {
		sorted[rank] = jobs[i]
	}
	return sorted
}
