package experiments

import (
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/plaintext"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/formula"
)

// maxSettings bounds the cells times the solvers that have a formula, each of which the plan stores.
const maxSettings = 1_000_000

// A cellFormula is a limit or an option whose value depends on the cell.
type cellFormula struct {
	at    *node
	uses  []string
	value func(map[string]float64) (float64, error)
	set   func(s *study.Setting, x float64) error
}

var formulaWord = regexp.MustCompile(`[\pL_][\pL\d_]*`)

// formulaNames lists what a formula may use.
func (r *reader) formulaNames(s *space) []string {
	keys := r.problem.Grid
	if s.from != nil {
		keys = s.keys[1:] // without the file
	}
	names := optionNames(keys)
	for _, p := range r.problem.Params {
		if !slices.Contains(names, p.Name) {
			names = append(names, p.Name)
		}
	}
	return names
}

// resemblesFormula tells a formula, even a wrong one, from a misspelt number or a word.
func (r *reader) resemblesFormula(s *space, n *node) bool {
	if n == nil || n.Kind != yamltree.Scalar {
		return false
	}
	names := r.formulaNames(s)
	return strings.ContainsAny(n.Text, "*/^(×·") || strings.Contains(n.Text, " + ") || strings.Contains(n.Text, " - ") ||
		slices.ContainsFunc(formulaWord.FindAllString(n.Text, -1), func(word string) bool { return slices.Contains(names, word) })
}

// parseFormula reads a node's formula, given as text without units.
func (r *reader) parseFormula(s *space, n *node, text string) (f cellFormula, err error) {
	f.at = n
	if f.uses, f.value, err = formula.Scalar(strings.Map(plaintext.Typed, text), r.formulaNames(s)); err != nil {
		err = fmt.Errorf("in the formula %s: %w", n.Text, err)
	}
	return f, err
}

// workOut gives each entry the values of its formulas in each cell.
func (r *reader) workOut(d *draft, lines []line) {
	count := 0
	for _, l := range lines {
		for _, key := range slices.Sorted(maps.Keys(l.formulas)) {
			for _, name := range l.formulas[key].uses {
				d.space = d.space.splitBy(name)
				d.Keys = optionNames(d.space.keys)
			}
		}
		count += min(len(l.formulas), 1)
	}
	if count == 0 {
		return
	}
	plan := &study.Plan{Problem: d.Problem, Definition: d.Definition, Seed: d.Seed, Keys: d.Keys, Cells: d.space.cells()}
	numbers := cellNumbers{problem: r.problem, plan: plan, tasks: plan.Tasks(), known: make([]map[string]float64, len(plan.Cells))}
	for e, l := range lines {
		for key, f := range l.formulas {
			if d.Entries[e].Formulas == nil {
				d.Entries[e].Formulas = map[string]string{}
			}
			d.Entries[e].Formulas[strings.TrimPrefix(key, "option ")] = f.at.Text
		}
		if len(l.formulas) > 0 && !r.settle(&d.Entries[e], l.formulas, &numbers, count) {
			return
		}
	}
}

// settle works out one entry's formulas. The entry is one of count that have any.
func (r *reader) settle(e *study.Entry, formulas map[string]cellFormula, numbers *cellNumbers, count int) bool {
	cells, keys := numbers.plan.Cells, slices.Sorted(maps.Keys(formulas))
	if count*len(cells) > maxSettings {
		r.fail(formulas[keys[0]].at, "%d solvers have formulas on %d cells, and the limit on their product is %d", count, len(cells), maxSettings)
		return false
	}
	e.ByCell = make([]study.Setting, len(cells))
	first, alike := -1, true
	for c := range cells {
		if !e.Only.Selects(&cells[c]) {
			continue
		}
		s := &e.ByCell[c]
		if s.Options, s.Limits = maps.Clone(e.Options), e.Limits; e.Command != nil {
			s.CommandOptions = e.Command.Options
		}
		for _, key := range keys {
			f := formulas[key]
			x, err := numbers.evaluate(f, c)
			if err == nil {
				err = f.set(s, x)
			}
			if err != nil {
				place, _, _ := strings.Cut(numbers.plan.Place(c, 0), ", instance ")
				r.fail(f.at, "%s, at %s: %v", f.at.Text, place, err)
				return false
			}
		}
		if first < 0 {
			first = c
		}
		alike = alike && reflect.DeepEqual(*s, e.ByCell[first])
	}
	if alike && first >= 0 {
		*e = e.In(first)
	}
	return true
}

// cellNumbers finds what the names in formulas stand for, once for each cell.
type cellNumbers struct {
	problem *solvers.Problem
	plan    *study.Plan
	tasks   *study.Tasks
	known   []map[string]float64
}

func (v *cellNumbers) evaluate(f cellFormula, cell int) (float64, error) {
	if v.known[cell] == nil {
		v.known[cell] = map[string]float64{}
	}
	for _, name := range f.uses {
		if _, found := v.known[cell][name]; !found {
			x, err := v.find(name, cell)
			if err != nil {
				return 0, err
			}
			v.known[cell][name] = x
		}
	}
	return f.value(v.known[cell])
}

func (v *cellNumbers) find(name string, cell int) (float64, error) {
	c := &v.plan.Cells[cell]
	text, given := c.Values[name]
	if i := slices.IndexFunc(v.problem.Grid, func(o solvers.Option) bool { return o.Name == name }); i >= 0 && !given && c.Given == nil {
		text = defaultOf(v.problem.Grid[i])
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil {
		return x, nil
	}
	if !slices.ContainsFunc(v.problem.Params, func(p solvers.Field) bool { return p.Name == name }) {
		return 0, fmt.Errorf("%s is %q there, which is no number", name, text)
	}
	var x float64
	for i := range c.Count {
		in, err := v.tasks.Instance(v.problem, cell, i)
		if err != nil {
			return 0, err
		}
		if i > 0 && in.Params[name] != x {
			return 0, fmt.Errorf("%s is drawn, and differs between the cell's instances; give it values in the grid", name)
		}
		x = in.Params[name]
	}
	return x, nil
}

// splitBy makes a parameter a key if it differs within a cell from a file, since a formula has one value in a cell.
func (s *space) splitBy(param string) *space {
	mixed := func(p product) bool {
		return slices.ContainsFunc(p.given, func(g study.Given) bool { return g.Instance.Params[param] != p.given[0].Instance.Params[param] })
	}
	if !slices.ContainsFunc(s.products, mixed) {
		return s
	}
	split := &space{keys: append(slices.Clip(s.keys), solvers.Option{Name: param, Kind: solvers.Number}), from: s.from}
	for _, p := range s.products {
		index := map[float64]int{}
		for i, g := range p.given {
			x := g.Instance.Params[param]
			if _, seen := index[x]; !seen {
				lists := maps.Clone(p.lists)
				value, _ := solvers.Option{Kind: solvers.Number}.Canonical(literal.Exact(x)) // the instance is valid
				lists[param] = []string{value}
				index[x], split.products = len(split.products), append(split.products, product{lists: lists})
			}
			split.products[index[x]].add(g, p.origins[i])
		}
	}
	return split
}
