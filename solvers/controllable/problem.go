// Package controllable is the problem of Mansour: one machine that may stand idle,
// durations chosen from a grid, and costs of earliness, tardiness, machining and tooling.
package controllable

import (
	"fmt"
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/formulation"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
	"github.com/schedlab/schedlab/solvers/controllable/internal/optimise"
	"github.com/schedlab/schedlab/solvers/controllable/internal/timing"
	"github.com/schedlab/schedlab/solvers/internal/normal"
)

// Problem returns the problem "controllable".
func Problem() *solvers.Problem {
	keys, generate := grid()
	positive, cost := solvers.Above(0), solvers.AtLeast(0)
	p := &solvers.Problem{
		ID:        "controllable",
		Summary:   "one machine, chosen durations, minimise earliness, tardiness, machining and tooling costs",
		Objective: "total cost of earliness, tardiness, machining and tooling",
		Params:    []solvers.Field{{Name: "step", Help: "gap between a job's allowed durations", Default: new(0.01), Range: positive}},
		Fields: []solvers.Field{
			{Name: "p_min", Help: "shortest duration; p gives both p_min and p_max", Fallback: "p", Range: positive},
			{Name: "p_max", Help: "longest duration; p gives both p_min and p_max", Fallback: "p", Range: positive},
			{Name: "d", Help: "due date"},
			// A default for either penalty would turn a forgotten column into a wrong answer.
			{Name: "early", Help: "cost of a unit of earliness", Range: cost},
			{Name: "tardy", Help: "cost of a unit of tardiness", Range: cost},
			{Name: "rate", Help: "cost of a unit of machining time", Default: new(0.0), Range: cost},
			{Name: "tool", Help: "multiplier of the tooling cost, tool·duration^exponent", Default: new(0.0), Range: cost},
			{Name: "exponent", Help: "exponent of the tooling cost", Default: new(-1.0), Range: solvers.Range{}.AtMost(0)},
		},
		Validate: validate,
		Grid:     keys,
		Generate: generate,
		Check:    check,
		Arrange: func(in *solvers.Instance, order []int) solvers.Schedule {
			return timing.Best(machining.New(in), order)
		},
		Solvers: []solvers.Solver{formulation.MILP(), formulation.NLIP(), genetic(), optimise.Exact(), optimise.Auto()},
	}
	headers := aliases()
	for i, f := range p.Fields {
		p.Fields[i].Aliases = headers[f.Name]
	}
	return normal.Split(normal.Apply(p, normalForm, "milp", "nlip"), normalForm, "exact", "auto")
}

const (
	// maxSteps is the most steps from a job's p_min to its p_max.
	maxSteps = 1e9
	// maxTooling is the most that the other terms, each a product of two fields, can be.
	maxTooling = solvers.MaxMagnitude * solvers.MaxMagnitude
)

func validate(in *solvers.Instance) error {
	step, pMax, tool, exponent := in.Params["step"], in.Columns["p_max"], in.Columns["tool"], in.Columns["exponent"]
	for j, pMin := range in.Columns["p_min"] {
		switch {
		case pMin > pMax[j]:
			return &solvers.JobError{Job: j, Field: "p_max", Err: fmt.Errorf("must be at least p_min, %v, not %v", pMin, pMax[j])}
		case math.Round((pMax[j]-pMin)/step) > maxSteps:
			return &solvers.JobError{Job: j, Field: "p_max", Err: fmt.Errorf(
				"lies more than %g steps of %v above p_min; use a larger step", maxSteps, step)}
		case pMin < 1 && tool[j] > 0 && tool[j]*math.Pow(pMin, exponent[j]) > maxTooling:
			return &solvers.JobError{Job: j, Field: "exponent", Err: fmt.Errorf(
				"%v makes the tooling cost at p_min exceed %g; raise p_min or the exponent", exponent[j], maxTooling)}
		}
	}
	return nil
}
