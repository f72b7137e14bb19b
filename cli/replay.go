package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/replay"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/timetable"
	"github.com/schedlab/schedlab/solvers"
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
			reading := exitOnInterrupt(command.Context())
			r, err := a.loadReplay(args[0], &f.task)
			if reading(); err != nil {
				return err
			}
			return a.replay(command.Context(), r, &f)
		},
	}
	f.task.register(command)
	f.output.register(command)
	completeFlag(command, "solver", a.ofPlan((*study.Plan).Labels))
	completeFlag(command, "grid", a.ofPlan(gridKeys))
	command.Flags().BoolVar(&f.stored, "stored", false, "show the stored schedule, and run nothing")
	command.Flags().BoolVar(&f.allowCommands, allowCommandsFlag, false, "run a solver that is a program; do so in the spec's folder")
	return command
}

func (a *app) loadReplay(dir string, f *taskFlags) (r *replay.Task, err error) {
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
		r = &replay.Task{Problem: source.problem, Entry: plan.Entries[task.Entry].In(task.Cell), Seed: task.Seed, Title: titleOf(plan, task)}
		if r.Instance, err = source.instance(task.Cell, task.Instance); err != nil {
			return err
		}
		if err := reader.Scan(func(record *store.Record) error {
			if record.ID == task.ID {
				r.Stored = new(*record)
			}
			return nil
		}); err != nil || r.Stored == nil {
			return err
		}
		r.Stored.Schedule, err = reader.Schedule(r.Stored.Row)
		return err
	})
	return r, err
}

func titleOf(plan *study.Plan, t study.Task) string {
	return fmt.Sprintf("task %s: %s, %s, run %d", t.ID, plan.Entries[t.Entry].Label, plan.Place(t.Cell, t.Instance), t.Run+1)
}

func (a *app) replay(ctx context.Context, r *replay.Task, f *replayFlags) error {
	a.note(r.Title)
	subject := timetable.Subject{Problem: r.Problem, Instance: r.Instance}
	obstacle := errors.New("--stored was given")
	if !f.stored {
		obstacle = r.Obstacle(f.allowCommands)
	}
	switch {
	case obstacle != nil && r.Stored == nil:
		return fmt.Errorf("the task has no stored result, and is not run, because %w", obstacle)
	case obstacle != nil:
		if !f.stored {
			a.warn("this is the stored result; the task is not run again, because " + obstacle.Error())
		}
		return cmp.Or(f.output.show(a, subject, &r.Stored.Result), failureOf(&r.Stored.Result))
	}
	result, err := r.Solve(ctx)
	if err != nil {
		return err
	}
	if err := cmp.Or(f.output.show(a, subject, &result), context.Cause(ctx), failureOf(&result)); err != nil {
		return err
	}
	remark, err := r.Compare(&result)
	if err == nil {
		a.note(remark)
	}
	return err
}

// taskFlags choose one task of a plan.
type taskFlags struct {
	identity      string // or the start of one
	solver        string
	cells         cellFlags
	instance, run int
}

func (f *taskFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.solver, "solver", "", "the solver's `label` in the spec")
	flags.StringArrayVar(&f.cells.grid, "grid", nil, "a value of the cell, as `key=value`; may be repeated")
	flags.IntVar(&f.instance, "instance", 0, "the instance's `number` in its cell, as export gives it")
	flags.IntVar(&f.run, "run", 0, "the run's `number`, from 1")
}

// find returns the one task that fits.
func (f *taskFlags) find(problem *solvers.Problem, plan *study.Plan) (found study.Task, err error) {
	// The plan keeps its cells, since its entries' settings go by their places.
	picked := &study.Plan{Keys: plan.Keys, Cells: slices.Clone(plan.Cells)}
	if err := f.cells.pick(problem, picked); err != nil {
		return found, err
	}
	chosen := make([]bool, len(plan.Cells))
	for c, cell := range plan.Cells {
		if chosen[c] = len(picked.Cells) > 0 && maps.Equal(cell.Values, picked.Cells[0].Values); chosen[c] {
			picked.Cells = picked.Cells[1:]
		}
	}
	var labels []string
	if f.solver != "" {
		if labels, err = labelsOf(plan, "solver", []string{f.solver}); err != nil {
			return found, err
		}
	}
	prefix := strings.ToLower(f.identity)
	var fits int
	var open []string // the flags that would tell the tasks apart
	for _, t := range plan.Tasks().All() {
		switch {
		case !chosen[t.Cell], labels != nil && !slices.Contains(labels, plan.Entries[t.Entry].Label),
			f.instance != 0 && f.instance != plan.Cells[t.Cell].Number(t.Instance), f.run != 0 && f.run != t.Run+1,
			prefix != "" && !strings.HasPrefix(t.ID.String(), prefix):
		case fits == 0:
			found, fits = t, 1
		case t.ID != found.ID:
			fits, open = fits+1, differences(open, plan, found, t)
		}
	}
	switch {
	case fits == 0:
		return found, errors.New("no task of the latest spec fits; 'export' lists each with its cell, instance, run and identity")
	case fits > 1:
		return found, fmt.Errorf("%s fit; choose one with %s, or give its identity", literal.Plural(fits, "task"), strings.Join(open, " "))
	}
	return found, nil
}

func differences(flags []string, plan *study.Plan, a, b study.Task) []string {
	add := func(differ bool, flag string) {
		if differ && !slices.Contains(flags, flag) {
			flags = append(flags, flag)
		}
	}
	add(a.Entry != b.Entry, "--solver LABEL")
	add(a.Instance != b.Instance, "--instance N")
	add(a.Run != b.Run, "--run N")
	for _, key := range plan.Keys {
		if a.Cell != b.Cell && plan.Cells[a.Cell].Values[key] != plan.Cells[b.Cell].Values[key] {
			add(true, "--grid "+key+"=VALUE")
		}
	}
	return flags
}
