package solvertest

import (
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

// Solve runs a solver, and fails the test unless it gives a checked schedule.
func Solve(t testing.TB, p *solvers.Problem, in *solvers.Instance, req solvers.Request) solvers.Result {
	t.Helper()
	result, err := p.Solve(t.Context(), in, req)
	if err != nil {
		t.Fatalf("%s: %v", req.Solver, err)
	}
	if result.Objective == nil {
		t.Fatalf("%s: status %s: %s", req.Solver, result.Status, result.Message)
	}
	return result
}

// Equal reports whether two objectives agree to the tolerance, which is absolute near zero.
func Equal(a, b float64) bool { return !below(a, b) && !below(b, a) }

func below(a, b float64) bool { return solvers.Better(a+solvers.Tolerance, b) }

// Consistent fails the test if a result contradicts the known optimum: by an
// objective below it, a bound above it, or a false proof.
func Consistent(t testing.TB, in *solvers.Instance, result solvers.Result, optimum float64) {
	t.Helper()
	switch objective := *result.Objective; {
	case below(objective, optimum):
		t.Errorf("%s: objective %v is below the optimum %v of %v", result.Solver, objective, optimum, in)
	case result.Status == solvers.Optimal && !Equal(objective, optimum):
		t.Errorf("%s: calls %v optimal, but the optimum is %v for %v", result.Solver, objective, optimum, in)
	case result.Bound != nil && below(optimum, *result.Bound):
		t.Errorf("%s: bound %v is above the optimum %v of %v", result.Solver, *result.Bound, optimum, in)
	}
}

// Proves fails the test unless the solver proves the known optimum.
func Proves(t testing.TB, p *solvers.Problem, in *solvers.Instance, req solvers.Request, optimum float64) {
	t.Helper()
	result := Solve(t, p, in, req)
	if result.Status != solvers.Optimal {
		t.Errorf("%s: status %s, want optimal, for %v", result.Solver, result.Status, in)
	}
	Consistent(t, in, result, optimum)
}
