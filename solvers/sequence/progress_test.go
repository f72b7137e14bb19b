package sequence_test

import (
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/solvertest"
	"github.com/schedlab/schedlab/solvers/sequence"
)

func TestATraceNeverHoldsAModelsOwnCosts(t *testing.T) {
	d := sequence.Definition{
		ID: "squares", Fields: []solvers.Field{{Name: "p"}},
		Model: func(in *solvers.Instance) solvers.Model { return squares{in.Columns["p"]} },
	}
	in := &solvers.Instance{Columns: map[string][]float64{"p": {9, 8, 7, 6, 5, 4, 3, 2, 1}}}
	solvertest.Progress(t, d.Problem(), in)

	d.Check = func(_ *solvers.Instance, s solvers.Schedule) (score solvers.Score, err error) {
		for _, slot := range s {
			score.Objective += slot.End * slot.End / 100
		}
		return score, nil
	}
	if result := solvertest.Solve(t, d.Problem(), in, solvers.Request{Solver: "sa", Trace: true}); len(result.Trace) != 1 {
		t.Error(result.Trace)
	}
}
