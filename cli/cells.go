package cli

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/experiments"
	"github.com/schedlab/schedlab/internal/nearest"
	"github.com/schedlab/schedlab/internal/notation"
	"github.com/schedlab/schedlab/internal/resolve"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// cellFlags choose instances: one cell of a problem, or cells of a spec.
type cellFlags struct {
	grid      []string
	instances int
	seed      uint64
	quick     bool
	drawing   bool // --instances or --seed was given
}

func (f *cellFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVar(&f.grid, "grid", nil, "a value of the grid, as `key=value`; may be repeated")
	flags.IntVar(&f.instances, "instances", 1, "the `number` of instances of a problem's cell")
	flags.Uint64Var(&f.seed, "seed", 1, "the `seed` of a problem's cell, as a spec would give it")
	flags.BoolVar(&f.quick, "quick", false, "apply the spec's quick overrides")
}

// plan returns a plan that has only the chosen cells. As with papers, a file of the same
// name comes before a problem.
func (f *cellFlags) plan(a *app, word string) (*solvers.Problem, *study.Plan, error) {
	if defined := resolve.IsFile(word); defined || !isFile(word) {
		switch problem, err := resolve.Word(a.problems, word, ""); {
		case err == nil:
			plan, err := f.oneCell(problem)
			return problem.Problem, plan, err
		case defined || notation.Resembles(word):
			return nil, nil, err
		case !isPaper(word):
			return nil, nil, fmt.Errorf("%s: no such file, paper or problem; %s", word, nearest.Hint(word, append(paperNames(), a.problemIDs()...)))
		}
	}
	if f.drawing {
		return nil, nil, errors.New("a spec has its own seed and number of instances; leave out --seed and --instances, or name a problem")
	}
	plan, err := experiments.Load(word, a.problems, f.quick)
	if err != nil {
		return nil, nil, err
	}
	problem, err := resolve.Planned(a.problems, plan.Problem, plan.Definition)
	if err != nil {
		return nil, nil, err
	}
	return problem, plan, f.pick(problem, plan)
}

// values reads --grid.
func (f *cellFlags) values(keys []solvers.Option) (study.Filter, error) {
	values := study.Filter{}
	for _, pair := range f.grid {
		name, text, found := strings.Cut(pair, "=")
		if !found {
			return nil, fmt.Errorf("--grid %s: write a key, = and a value, as in n=20", pair)
		}
		key, err := setting.Find(keys, name)
		if err == nil {
			text, err = key.Canonical(text)
		}
		if err != nil {
			return nil, fmt.Errorf("--grid %s: %w", pair, err)
		}
		values[key.Name] = append(values[key.Name], text)
	}
	return values, nil
}

// oneCell makes the plan that a spec with these values would.
func (f *cellFlags) oneCell(problem resolve.Problem) (*study.Plan, error) {
	switch {
	case f.quick:
		return nil, fmt.Errorf("--quick is for a spec or a paper, and %s is a problem", problem.ID)
	case f.instances < 1:
		return nil, fmt.Errorf("--instances %d: the number must be positive", f.instances)
	}
	given, err := f.values(problem.Grid)
	if err != nil {
		return nil, err
	}
	plan := &study.Plan{Name: problem.ID, Problem: problem.ID, Definition: problem.Definition, Seed: f.seed}
	cell := study.Cell{Values: solvers.Values{}, Recipe: solvers.Values{}, Count: f.instances}
	for i, key := range problem.Grid {
		standard, err := key.Canonical(key.Default)
		if err != nil {
			standard = "" // the key has no default
		}
		value := standard
		switch list := given[key.Name]; {
		case len(list) > 1:
			return nil, fmt.Errorf("--grid gives %s twice, but a cell has one value of each key; for several cells, write a spec", key.Name)
		case len(list) == 1:
			value = list[0]
		case i > 0:
			continue
		}
		plan.Keys, cell.Values[key.Name] = append(plan.Keys, key.Name), value
		if value != standard {
			cell.Recipe[key.Name] = value
		}
	}
	plan.Cells = []study.Cell{cell}
	return plan, nil
}

// pick drops the cells that --grid does not select. No seed depends on a cell's place.
func (f *cellFlags) pick(problem *solvers.Problem, plan *study.Plan) error {
	keys := make([]solvers.Option, len(plan.Keys))
	for k, name := range plan.Keys {
		key, err := setting.Find(problem.Grid, name)
		if err != nil {
			key = solvers.Option{Name: name, Kind: solvers.Text}
		}
		keys[k] = key
	}
	filter, err := f.values(keys)
	if err != nil {
		return err
	}
	for _, key := range plan.Keys {
		present := map[string]bool{}
		for _, cell := range plan.Cells {
			present[cell.Values[key]] = true
		}
		for _, value := range filter[key] {
			if !present[value] {
				return fmt.Errorf("--grid: no cell has %s = %s; %s", key, value, nearest.Hint("", slices.Sorted(maps.Keys(present))))
			}
		}
	}
	for e := range plan.Entries {
		var kept []study.Setting
		for c, own := range plan.Entries[e].ByCell {
			if filter.Selects(&plan.Cells[c]) {
				kept = append(kept, own)
			}
		}
		plan.Entries[e].ByCell = kept
	}
	if plan.Cells = slices.DeleteFunc(plan.Cells, func(c study.Cell) bool { return !filter.Selects(&c) }); len(plan.Cells) == 0 {
		return errors.New("--grid: no cell has these values together")
	}
	return nil
}
