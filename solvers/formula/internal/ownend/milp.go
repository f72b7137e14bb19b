package ownend

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/milp"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

// maxCoefficients keeps the model's file within about 150 MB.
const maxCoefficients = 10_000_000

// CheckModelSize refuses jobs whose model may be too large. Each end of a job has a coefficient
// for each unit of its length.
func (js *Jobs) CheckModelSize() error {
	size := 0.0
	for j, length := range js.length {
		size += (js.horizon - js.earliest[j] + 1) * (length + 1)
	}
	if size = max(size, js.Cells()); size > maxCoefficients {
		return fmt.Errorf("the time-indexed model takes at most %d coefficients, and this one has about %.0f; use coarser times, or the solver auto", maxCoefficients, size)
	}
	return nil
}

// A formulation is the time-indexed model of Sousa and Wolsey (1992).
type formulation struct {
	milp.Model
	// placements has the job and the end of each binary. They are the first variables.
	placements []placement
}

type placement struct{ job, end int }

func (tb *Tables) formulate(u milp.Units) *formulation {
	f := &formulation{}
	running, follows := make([][]milp.Term, tb.horizon+1), make([][]milp.Term, tb.horizon+1)
	for j, costs := range tb.costs {
		var once []milp.Term
		for end, cost := range costs {
			if !finite(cost) {
				continue
			}
			x, start := f.Binary(fmt.Sprintf("x_%d_%d", j+1, end), u.Coefficient(cost)), end-tb.length[j]
			f.placements, once = append(f.placements, placement{j, end}), append(once, milp.Plus(x))
			for t := start + 1; t <= end; t++ {
				running[t] = append(running[t], milp.Plus(x))
			}
			if follows[end] = append(follows[end], milp.Minus(x)); end > tb.ready[j] {
				follows[start] = append(follows[start], milp.Plus(x))
			}
		}
		if once != nil {
			f.Require(fmt.Sprintf("once_%d", j+1), once, milp.Equal, 1)
		}
	}
	for t := range running {
		if len(running[t]) > 1 {
			f.Require(fmt.Sprintf("busy_%d", t), running[t], milp.AtMost, 1)
		}
		if !tb.MayWait() && slices.ContainsFunc(follows[t], func(x milp.Term) bool { return x.Times > 0 }) {
			f.Require(fmt.Sprintf("follow_%d", t), follows[t], milp.AtMost, 0)
		}
	}
	return f
}

// WriteModel writes the model, whose optimum is the problem's.
func (tb *Tables) WriteModel(w io.Writer) error {
	f, unit := tb.formulate(milp.OwnUnits()), tb.timer.unit
	one := f.Continuous("one", tb.Fixed, 1, 1)
	if tb.Infeasible {
		f.Require("never", []milp.Term{milp.Plus(one)}, milp.AtMost, 0)
	}
	f.Comments = []string{
		"The time-indexed model of Sousa and Wolsey (1992).",
		fmt.Sprintf("x_j_t = 1: job j ends at time %v + %v t. It costs what that adds to the job's least cost.", unit.Value(tb.timer.origin), unit.Size()),
		"The variable one carries the rest of the objective.",
		"once_j: job j ends once. busy_t: at most one job or setup takes the step that ends at t.",
		"follow_t, if present: a job that does not start at its release follows another at once.",
	}
	for _, s := range tb.timer.seams {
		f.Comments = append(f.Comments, fmt.Sprintf("For t above %v, the end is %v later in all: no job can run in that time.", s.at-tb.timer.origin, unit.Value(s.skipped)))
	}
	return f.Write(w)
}

// SolveModel takes the order and the bound from a MILP solver.
func (tb *Tables) SolveModel(program milp.Program, budget *solvers.Budget) (solvers.Answer, error) {
	if tb.Infeasible {
		return solvers.Answer{Infeasible: true, Message: "the conditions leave the jobs too few ends for a model"}, nil
	}
	// A local optimum serves only to choose the units and to check the solver's claims.
	known := Search{Tables: tb, Found: func([]int) {}}
	known.descend(order.Identity(len(tb.costs)), budget)
	size := milp.Magnitudes{Horizon: 1, Finest: 1, Known: known.upper()} // there is no big M
	u := size.Units()
	f := tb.formulate(u)
	f.MayBeInfeasible = !finite(known.best.cost)
	outcome, err := program.Solve(budget, &f.Model)
	if err != nil || outcome.Infeasible {
		return program.Sign(solvers.Answer{Infeasible: outcome.Infeasible}, outcome.Version), err
	}
	answer, cost := solvers.Answer{Message: outcome.Remark}, math.Inf(1)
	if outcome.Values != nil {
		ends := make([]float64, len(tb.costs))
		for x, at := range f.placements {
			ends[at.job] += outcome.Values[x] * float64(at.end)
		}
		p := tb.time(order.By(len(ends), func(j int) float64 { return ends[j] }))
		tb.teach(p)
		answer.Schedule, cost, size.Known = tb.timer.Schedule(p.order), p.cost, min(size.Known, p.cost)
	}
	bound := outcome.Bound * u.Cost
	if tb.whole {
		bound = math.Ceil(bound)
	}
	if answer = size.Certify(answer, cost, bound); answer.Optimal {
		answer.Bound = nil // it is the checker's objective, whose last bits may differ from ours
	} else if answer.Bound != nil {
		*answer.Bound += tb.Fixed
	}
	return program.Conclude(answer, outcome), nil
}
