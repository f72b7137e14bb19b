package solvertest

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/schedlab/schedlab/solvers"
)

// Progress fails the test unless each solver that needs no other program reports its improvements
// in the instance's own terms, and each heuristic can use a whole node limit.
func Progress(t *testing.T, p *solvers.Problem, in *solvers.Instance) {
	t.Helper()
	for _, s := range p.Solvers {
		if s.Missing == nil {
			reports(t, p, s, in)
		}
		exhausts(t, p, s, in)
	}
}

func reports(t *testing.T, p *solvers.Problem, s solvers.Solver, in *solvers.Instance) {
	t.Helper()
	least, solve := math.Inf(1), s.Solve
	s.Solve = func(call solvers.Call) (solvers.Answer, error) {
		improved := call.Improved
		call.Improved = func(objective float64) {
			least = min(least, objective)
			improved(objective)
		}
		return solve(call)
	}
	watched := *p
	watched.Solvers = []solvers.Solver{s}
	req := solvers.Request{Solver: s.Name, Seed: 1, Trace: true, Limits: solvers.Limits{Nodes: 3000}}
	if s.Name == "exact" || s.Name == "auto" { // not all their work counts as nodes
		req.Limits.Time = 200 * time.Millisecond
	}
	result, err := watched.Solve(t.Context(), in, req)
	if err != nil || result.Objective == nil {
		if err != nil || result.Status == solvers.Failed || result.Trace != nil || result.SecondsToBest != nil || !math.IsInf(least, 1) {
			t.Errorf("%s: %+v, %v, after it reported %v", s.Name, result, err, least)
		}
		return
	}
	// Some solvers have a schedule only at their end.
	if silent := math.IsInf(least, 1); silent && (result.Nodes == 0 || s.Name == "dp" || s.Name == "kick") {
		return
	} else if silent || !Equal(least, *result.Objective) {
		t.Errorf("%s reported %v, and returned %v", s.Name, least, *result.Objective)
	}
	if last := result.Trace[len(result.Trace)-1]; last.Objective != *result.Objective || last.Seconds != *result.SecondsToBest ||
		last.Seconds > result.Seconds || last.Nodes > result.Nodes {
		t.Errorf("%s: the trace ends with %+v, for %+v", s.Name, last, result)
	}
	// A run that is stopped at a point of the trace returns that point.
	if req.Limits.Nodes = result.Trace[len(result.Trace)/2].Nodes; s.Random && s.Name != "auto" && req.Limits.Nodes > 0 {
		then := slices.DeleteFunc(result.Trace, func(point solvers.Improvement) bool { return point.Nodes > req.Limits.Nodes })
		if got, want := *Solve(t, p, in, req).Objective, then[len(then)-1].Objective; !Equal(got, want) {
			t.Errorf("%s has %v after %d nodes, but its trace says %v", s.Name, got, req.Limits.Nodes, want)
		}
	}
}

func exhausts(t *testing.T, p *solvers.Problem, s solvers.Solver, in *solvers.Instance) {
	t.Helper()
	const nodes = 4000
	// By themselves these counts would end it at once.
	options := solvers.Values{}
	for _, o := range s.Options {
		if slices.Contains([]string{"steps", "generations", "patience"}, o.Name) {
			options[o.Name] = "1"
		}
	}
	if len(options) == 0 {
		return
	}
	result, err := p.Solve(t.Context(), in, solvers.Request{Solver: s.Name, Options: options, Limits: solvers.Limits{Nodes: nodes, UntilLimit: true}})
	if err != nil || result.Nodes != nodes || result.Limit != "" {
		t.Errorf("%s used %d of %d nodes, and has the mark %q: %v", s.Name, result.Nodes, nodes, result.Limit, err)
	}
}
