package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/heap"
	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/external"
)

type replayFlags struct {
	task                  taskFlags
	output                resultFlags
	stored, allowCommands bool
}

func (a *app) replayCommand() *cobra.Command {
	var f replayFlags
	command := &cobra.Command{
		Use:   "replay DIR [TASK]",
		Short: "Run one task of an experiment again, and show its schedule",
		Long: `Replay runs one task here, with its instance, seed, options and limits. It prints the
schedule, and says whether the stored result has repeated. It stores nothing.

TASK is the task's identity, or its first digits, as export and the HTML report give it.
Or choose the task with the flags.`,
		Example: `  schedlab replay results/wu 3fa85f6457b2 -o gantt.svg
  schedlab replay results/mine --solver ga3 --grid n=40 --instance 7 --stored`,
		ValidArgsFunction: arguments(anyFolder),
		Args: func(command *cobra.Command, args []string) error {
			return needs([]string{folderArgument, "a task"}[:min(max(len(args), 1), 2)]...)(command, args)
		},
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 2 {
				f.task.identity = args[1]
			}
			if err := f.output.check(""); err != nil {
				return err
			}
			reading := dieOnInterrupt(command.Context())
			r, err := a.loadReplay(args[0], &f.task)
			if reading(); err != nil {
				return err
			}
			return r.play(command.Context(), a, &f)
		},
	}
	f.task.register(command)
	f.output.register(command)
	completeFlag(command, "solver", a.ofPlan(labels))
	completeFlag(command, "grid", a.ofPlan(gridKeys))
	command.Flags().BoolVar(&f.stored, "stored", false, "show the stored schedule, and run nothing")
	command.Flags().BoolVar(&f.allowCommands, allowCommandsFlag, false, "run a solver that is a program; do so in the spec's folder")
	return command
}

// A replay is all that one task needs in order to run again.
type replay struct {
	problem *solvers.Problem
	in      *solvers.Instance
	entry   study.Entry
	seed    uint64
	title   string
	stored  *store.Record // nil if the task is pending
}

func (a *app) loadReplay(dir string, f *taskFlags) (r *replay, err error) {
	err = a.withStore(dir, func(reader *store.Reader) error {
		plan, err := reader.Plan()
		if err != nil {
			return err
		}
		source, err := a.instancesOf(reader, plan)
		if err != nil {
			return err
		}
		task, err := f.find(source.problem, plan)
		if err != nil {
			return usagef("%s: %w", dir, err)
		}
		source.tasks = plan.Tasks() // it has fewer cells now
		r = &replay{problem: source.problem, entry: plan.Entries[task.Entry], seed: task.Seed, title: titleOf(plan, task)}
		if r.in, err = source.instance(task.Cell, task.Instance); err != nil {
			return err
		}
		if err := reader.Scan(func(record *store.Record) error {
			if record.ID == task.ID {
				r.stored = new(*record)
			}
			return nil
		}); err != nil || r.stored == nil {
			return err
		}
		r.stored.Schedule, err = reader.Schedule(r.stored.Row)
		return err
	})
	return r, err
}

func titleOf(plan *study.Plan, t study.Task) string {
	return fmt.Sprintf("task %s: %s, %s, run %d", t.ID, plan.Entries[t.Entry].Label, plan.Place(t.Cell, t.Instance), t.Run+1)
}

func (r *replay) play(ctx context.Context, a *app, f *replayFlags) error {
	a.note(r.title)
	obstacle := errors.New("--stored was given")
	if !f.stored {
		obstacle = r.obstacle(f.allowCommands)
	}
	switch {
	case obstacle != nil && r.stored == nil:
		return fmt.Errorf("the task has no stored result, and is not run, because %w", obstacle)
	case obstacle != nil:
		if !f.stored {
			a.warn("this is the stored result; the task is not run again, because " + obstacle.Error())
		}
		return cmp.Or(f.output.show(a, r.problem, r.in, &r.stored.Result), failureOf(&r.stored.Result))
	}
	result, err := r.solve(ctx)
	if err != nil {
		return err
	}
	if err := cmp.Or(f.output.show(a, r.problem, r.in, &result), context.Cause(ctx), failureOf(&result)); err != nil {
		return err
	}
	remark, err := r.compare(&result)
	if err == nil {
		a.note(remark)
	}
	return err
}

// obstacle says why this build cannot run the very solver that the plan has.
func (r *replay) obstacle(allowCommands bool) error {
	if c := r.entry.Command; c != nil {
		if !allowCommands {
			return fmt.Errorf("its solver is the command %q, which needs --%s", c.Args, allowCommandsFlag)
		}
		for _, file := range c.Files {
			if err := file.Check("."); err != nil {
				return fmt.Errorf("%w; replay in the spec's folder, with the files as they were", err)
			}
		}
		return nil
	}
	solver, err := r.problem.Solver(r.entry.Solver)
	switch {
	case err != nil:
		return err
	case solver.Revision != r.entry.Revision:
		return fmt.Errorf("it is of revision %d of %s, and this build has revision %d", r.entry.Revision, solver.Name, solver.Revision)
	}
	return solver.Obstacle(r.entry.Options)
}

func (r *replay) solve(ctx context.Context) (solvers.Result, error) {
	request := solvers.Request{Solver: r.entry.Solver, Options: r.entry.Options, Seed: r.seed, Limits: r.entry.Limits}
	if c := r.entry.Command; c != nil {
		dir, err := os.Getwd()
		if err != nil {
			return solvers.Result{}, err
		}
		return external.Program{Args: c.Args, Dir: dir, Options: c.Options, Proves: c.Proves, Marshal: jobfile.Marshal}.Solve(ctx, r.problem, r.in, request)
	}
	heap.Limit(request.Limits.Memory)
	return r.problem.Solve(ctx, r.in, request)
}

// compare fails if a result differs from the stored one with no limit to excuse it.
func (r *replay) compare(now *solvers.Result) (remark string, err error) {
	if r.stored == nil {
		return "the task has no stored result to compare with", nil
	}
	outcome := func(r *solvers.Result) string {
		if r.Objective == nil {
			return "status " + string(r.Status)
		}
		return fmt.Sprintf("objective %s (%s)", figure(*r.Objective), r.Status)
	}
	then := &r.stored.Result
	limited := func(r *solvers.Result) bool { return r.Limit == solvers.TimeLimit || r.Limit == solvers.MemoryLimit }
	switch {
	case outcome(now) == outcome(then):
		return "the stored result has repeated: " + outcome(then), nil
	case limited(now) || limited(then):
		return "the stored result has " + outcome(then) + "; a limit on time or memory cut in, so the two may differ", nil
	}
	return "", fmt.Errorf("the stored result has not repeated: it has %s, from build %s on %s; searches repeat only on one kind of processor",
		outcome(then), r.stored.Origin.Build, r.stored.Origin.Processor)
}
