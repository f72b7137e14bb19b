package earlytardy

import (
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/earlytardy/internal/tardiness"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
)

func exact() solvers.Solver {
	return totalTardiness("exact", "proves the optimum by decomposition, as a problem of total tardiness", tardiness.Exact)
}

func auto() solvers.Solver {
	return totalTardiness("auto", "the best schedule and bound that the time allows, as a problem of total tardiness", tardiness.Auto)
}

func totalTardiness(name, summary string, solve func(p, d []float64, budget *solvers.Budget, reporter anytime.Reporter) tardiness.Outcome) solvers.Solver {
	return solvers.Solver{
		Name: name, Summary: summary, Revision: 2,
		Solve: func(call solvers.Call) (solvers.Answer, error) {
			m := newModel(call.Instance)
			outcome := solve(m.p, m.d, call.Budget, m.reporter(call))
			answer := solvers.Answer{Schedule: m.schedule(outcome.Order), Bound: new(m.objective(outcome.Bound)), Optimal: outcome.Proved}
			if outcome.Rounded {
				answer.Message = "the search finished, but the times span too many digits for a proof; round them"
			}
			return answer, nil
		},
	}
}
