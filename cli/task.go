package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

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
	flags.IntVar(&f.instance, "instance", 0, "the instance's `number` in its cell, from 1")
	flags.IntVar(&f.run, "run", 0, "the run's `number`, from 1")
}

// find returns the one task that fits. It drops other cells from the plan.
func (f *taskFlags) find(problem *solvers.Problem, plan *study.Plan) (found study.Task, err error) {
	if err := f.cells.pick(problem, plan); err != nil {
		return found, err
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
		case labels != nil && !slices.Contains(labels, plan.Entries[t.Entry].Label),
			f.instance != 0 && f.instance != t.Instance+1, f.run != 0 && f.run != t.Run+1,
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
