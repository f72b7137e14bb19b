// Package replay runs a stored task again, and compares the two results.
package replay

import (
	"context"
	"fmt"
	"os"

	"github.com/schedlab/schedlab/internal/gc"
	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/external"
)

// A Task is all that one task needs in order to run again.
type Task struct {
	Problem  *solvers.Problem
	Instance *solvers.Instance
	Entry    study.Entry // as it is in the task's cell
	Seed     uint64
	Title    string
	Stored   *store.Record // nil if the task is pending
}

// Obstacle says why this build cannot run the very solver that the plan has.
func (t *Task) Obstacle(allowCommands bool) error {
	if c := t.Entry.Command; c != nil {
		if !allowCommands {
			return fmt.Errorf("its solver is the command %q, which needs --allow-commands", c.Args)
		}
		for _, file := range c.Files {
			if err := file.Check("."); err != nil {
				return fmt.Errorf("%w; replay in the spec's folder, with the files as they were", err)
			}
		}
		return nil
	}
	solver, err := t.Problem.Solver(t.Entry.Solver)
	switch {
	case err != nil:
		return err
	case solver.Revision != t.Entry.Revision:
		return fmt.Errorf("it is of revision %d of %s, and this build has revision %d", t.Entry.Revision, solver.Name, solver.Revision)
	}
	return solver.Obstacle(t.Entry.Options)
}

// Solve runs the task in this process, or its program in the current folder.
func (t *Task) Solve(ctx context.Context) (solvers.Result, error) {
	request := solvers.Request{Solver: t.Entry.Solver, Options: t.Entry.Options, Seed: t.Seed, Limits: t.Entry.Limits, Trace: t.Entry.Trace}
	if c := t.Entry.Command; c != nil {
		dir, err := os.Getwd()
		if err != nil {
			return solvers.Result{}, err
		}
		return external.Program{Args: c.Args, Dir: dir, Options: c.Options, Proves: c.Proves, Marshal: jobfile.Marshal}.Solve(ctx, t.Problem, t.Instance, request)
	}
	gc.Limit(request.Limits.Memory)
	return t.Problem.Solve(ctx, t.Instance, request)
}

// Compare fails if a result differs from the stored one with no limit to excuse it.
func (t *Task) Compare(now *solvers.Result) (remark string, err error) {
	if t.Stored == nil {
		return "the task has no stored result to compare with", nil
	}
	outcome := func(r *solvers.Result) string {
		if r.Objective == nil {
			return "status " + string(r.Status)
		}
		return fmt.Sprintf("objective %s (%s)", literal.Figure(*r.Objective), r.Status)
	}
	then := &t.Stored.Result
	limited := func(r *solvers.Result) bool {
		return r.Limit == solvers.TimeLimit || r.Limit == solvers.MemoryLimit || t.Entry.RanToTime(r.Nodes)
	}
	switch {
	case outcome(now) == outcome(then):
		return "the stored result has repeated: " + outcome(then), nil
	case limited(now) || limited(then):
		return "the stored result has " + outcome(then) + "; a limit on time or memory cut in, so the two may differ", nil
	}
	return "", fmt.Errorf("the stored result has not repeated: it has %s, from build %s on %s; searches repeat only on one kind of processor",
		outcome(then), t.Stored.Origin.Build, t.Stored.Origin.Processor)
}
