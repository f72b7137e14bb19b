package solvers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/schedlab/schedlab/solvers/internal/child"
	"github.com/schedlab/schedlab/solvers/internal/trace"
	"github.com/schedlab/schedlab/solvers/internal/usage"
)

// A Request says how to solve an instance.
type Request struct {
	// Solver is a solver's name. The default is "auto".
	Solver  string
	Options Values
	Seed    uint64
	// Limits may be zero. "auto" then stops after 10 s.
	Limits Limits
	// MeasureMemory asks for Result.PeakBytes. It costs a garbage collection, and
	// works on Linux only.
	MeasureMemory bool
	// Trace asks for Result.Trace.
	Trace bool
}

// autoTime is how long "auto" runs when nothing limits its time.
const autoTime = 10 * time.Second

// windUp is the time for each job that "exact" and "auto" are stopped before their limit:
// enough to end a sort and write out the schedule. It matters only at 100,000 jobs or more.
const windUp = 250 * time.Nanosecond

// Solve runs one solver on one instance and checks its answer.
//
// The error is for a bad instance or request, or a solver that cannot run on this
// machine. A solver that fails, or whose answer does not hold, gives a [Failed] result.
// When ctx ends, the solver returns its best so far, as it does at a limit. A solver's
// panic is not caught.
func (p *Problem) Solve(ctx context.Context, in *Instance, req Request) (Result, error) {
	solver, call, err := p.prepare(in, req)
	if err != nil {
		return Result{}, err
	}
	if solver.Missing != nil {
		if err := solver.Missing(call.Options); err != nil {
			return Result{}, fmt.Errorf("solver %s cannot run: %w", solver.Name, err)
		}
	}
	if !solver.Random {
		req.Seed = 0
	}
	if solver.Name == "auto" && req.Limits.Time <= 0 {
		req.Limits.Time = autoTime
	}
	limit := req.Limits.Time
	if solver.Name == "auto" || solver.Name == "exact" {
		req.Limits.Time -= min(windUp*time.Duration(call.Instance.Len()), req.Limits.Time/2)
	}

	result := Result{Solver: solver.Name}
	var answer Answer
	var budget *Budget
	recorder := trace.Recorder{All: req.Trace, Time: limit, Nodes: req.Limits.Nodes}
	call.Improved = func(objective float64) {
		if recorder.Improves(objective) {
			budget.unvalued = 0
			recorder.Add(budget.clock.now(), budget.counted(), objective)
		} else if math.IsNaN(objective) {
			budget.unvalued = budget.clock.now()
		}
	}
	measuring := req.MeasureMemory && usage.ResetPeak()
	cpu, start := usage.CPU(), time.Now()
	result.Nodes, result.Limit = req.Limits.Spend(ctx, func(b *Budget) {
		call.Rand, call.Budget, budget = NewRand(req.Seed), b, b
		answer, err = solver.Solve(call)
	})
	end, children := cmp.Or(budget.unvalued, budget.clock.now()), budget.children
	result.Seconds, result.CPUSeconds = time.Since(start).Seconds(), (usage.CPU() - cpu + children.CPU).Seconds()
	if measuring {
		result.PeakBytes = usage.Peak() + children.PeakBytes
	}

	if err == nil {
		err = p.accept(call.Instance, answer, &result)
	}
	if err != nil {
		result.Status, result.Message, result.Killed = Failed, err.Error(), errors.Is(err, child.ErrKilled)
	}
	if result.Objective != nil {
		if req.Limits.CPUClock {
			end = min(end, time.Duration(result.CPUSeconds*1e9))
		}
		points := recorder.Finish(end, result.Nodes, *result.Objective)
		result.SecondsToBest = new(points[len(points)-1].Seconds)
		for i := 0; req.Trace && i < len(points); i++ {
			result.Trace = append(result.Trace, Improvement(points[i]))
		}
	}
	return result, nil
}

// prepare finds the request's solver, and validates the instance and options of its call.
func (p *Problem) prepare(in *Instance, req Request) (solver *Solver, call Call, err error) {
	if solver, err = p.Solver(cmp.Or(req.Solver, "auto")); err != nil {
		return nil, call, err
	}
	if call.Options, err = resolve(solver.Options, req.Options); err != nil {
		return nil, call, fmt.Errorf("solver %s: %w", solver.Name, err)
	}
	call.Instance, err = p.Complete(in)
	return solver, call, err
}

// accept copies an answer into the result, if it holds.
func (p *Problem) accept(in *Instance, answer Answer, result *Result) error {
	bound := answer.Bound
	if bound != nil && math.IsInf(*bound, -1) {
		bound = nil
	}
	if bound != nil && !finite(*bound) {
		return fmt.Errorf("the solver's bound is %v", *bound)
	}
	if answer.Schedule == nil {
		result.Status, result.Bound, result.Message = None, bound, answer.Message
		if answer.Infeasible {
			result.Status, result.Limit, result.Bound = Infeasible, "", nil
		}
		return nil
	}
	score, err := p.Verify(in, answer.Schedule)
	if err != nil {
		return fmt.Errorf("the checker refused the solver's schedule: %w", err)
	}
	if bound != nil {
		// The absolute slack is for objectives that cancel to about zero.
		if Better(score.Objective+Tolerance, *bound) {
			return fmt.Errorf("the solver's lower bound %v lies above its own schedule's %v", *bound, score.Objective)
		}
		bound = new(min(*bound, score.Objective))
	}
	result.Status = Feasible
	if answer.Optimal {
		result.Status, result.Limit, bound = Optimal, "", new(score.Objective)
	}
	result.Objective, result.Measures, result.Bound = &score.Objective, score.Measures, bound
	result.Schedule, result.Message = answer.Schedule, answer.Message
	return nil
}
