// Package parallel is the problem of Chachan: identical machines, release times, and
// total weighted completion time.
package parallel

import (
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/normal"
)

// Problem returns the problem "parallel".
func Problem() *solvers.Problem {
	p := &solvers.Problem{
		ID:        "parallel",
		Summary:   "identical machines, releases, minimise total weighted completion time",
		Objective: "total weighted completion time, Σ wC",
		Params:    []solvers.Field{{Name: "machines", Help: "number of machines", Range: solvers.AtLeast(1).Whole()}},
		Fields: []solvers.Field{
			{Name: "p", Help: "processing time", Range: solvers.Above(0)},
			{Name: "w", Help: "weight", Default: new(1.0), Range: solvers.AtLeast(0)},
			{Name: "r", Help: "release time", Default: new(0.0), Range: solvers.AtLeast(0)},
			{Name: "d", Help: "due date, which has no effect", Inert: true},
		},
		Grid:     grid(),
		Generate: generate,
		Machines: func(in *solvers.Instance) int { return int(in.Params["machines"]) },
		Check:    check,
		Arrange: func(in *solvers.Instance, order []int) solvers.Schedule {
			m := newModel(in)
			return m.schedule(m.list(order))
		},
		Solvers: slices.Concat(
			[]solvers.Solver{initial()},
			neighbourhoodSearches(),
			[]solvers.Solver{kick(), memetic(), threshold(), tabu(), positionalSolver(), exact(), auto()},
		),
	}
	form := func(in *solvers.Instance) *normal.Form { return normal.Releases(in).CountWeights() }
	return normal.Split(normal.Apply(p, form, "milp"), form, "exact", "auto")
}
