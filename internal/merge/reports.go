package merge

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/study"
)

// text tells plain data apart.
func text[T any](value T) string {
	data, _ := json.Marshal(value) // it came from JSON
	return string(data)
}

// addNew appends the items that the list lacks.
func addNew[T any](list []T, items ...T) []T {
	for _, item := range items {
		if wanted := text(item); !slices.ContainsFunc(list, func(other T) bool { return text(other) == wanted }) {
			list = append(list, item)
		}
	}
	return list
}

func hasAll(list, wanted []string) bool {
	return !slices.ContainsFunc(wanted, func(item string) bool { return !slices.Contains(list, item) })
}

// uniteRivals keeps the first figure that a rival has for an instance and a metric.
func (u *union) uniteRivals() {
	type figure struct {
		rival string
		study.RivalResult
	}
	seen := map[figure]bool{}
	for _, p := range u.parts {
		u.RivalsNote = cmp.Or(u.RivalsNote, p.RivalsNote)
		for _, rival := range p.Rivals {
			i := slices.IndexFunc(u.Rivals, func(other study.Rival) bool { return other.Name == rival.Name })
			if i < 0 {
				i, u.Rivals = len(u.Rivals), append(u.Rivals, study.Rival{Name: rival.Name})
			}
			for _, r := range rival.Results {
				at := place{p.cells[r.Cell][0], r.Instance}
				if p.places != nil {
					at = p.places[r.Cell][r.Instance][0]
				}
				f := figure{rival.Name, study.RivalResult{Cell: at.cell.index, Instance: at.instance, Metric: r.Metric}}
				if !seen[f] {
					seen[f], f.Value = true, r.Value
					u.Rivals[i].Results = append(u.Rivals[i].Results, f.RivalResult)
				}
			}
		}
	}
}

// uniteReports takes over what the specs declare. The default tables come first, unless those show every solver.
func (u *union) uniteReports() {
	anyDefault, shown := false, false
	for _, p := range u.parts {
		// Declared comparisons and plots replace the default ones, and so must have all solvers to choose from.
		whole := len(p.Entries) == len(u.Entries)
		shown, anyDefault = shown || whole, anyDefault || p.HasDefaultTables()
		earlier := u.Tables
		for _, t := range p.Tables {
			if t = u.table(p, t); !p.HasDefaultTables() {
				u.Tables = addNew(u.Tables, p.retitle(t, earlier))
				shown = shown || t.Where == nil && slices.ContainsFunc(t.Blocks, func(b study.Block) bool { return b.Metric == study.Error && len(b.Solvers) == len(u.Entries) })
			}
		}
		for _, c := range p.Comparisons {
			if c.Solvers = p.relabel(c.Solvers); whole {
				u.Comparisons = addNew(u.Comparisons, c)
			}
		}
		for _, plots := range p.Plots {
			if plots.Solvers = p.relabel(plots.Solvers); whole {
				u.Plots = addNew(u.Plots, plots)
			}
		}
		if !whole && len(p.Comparisons)+len(p.Plots) > 0 {
			u.note(false, "the comparisons and plots of %s lack some solvers, and are left out; --spec declares others", p.path)
		}
		for _, effect := range p.Effects {
			u.Effects = addNew(u.Effects, u.effect(p, effect))
		}
		u.published(p)
	}
	if anyDefault || !shown {
		u.Tables = append(u.DefaultTables(len(u.Cells)), u.Tables...)
	}
}

// table widens what showed all of a source's keys or solvers to all of the joint plan's.
func (u *union) table(p *part, t study.Table) study.Table {
	if keys := slices.Concat(t.Rows, t.Across); hasAll(keys, p.Keys) {
		further := slices.DeleteFunc(slices.Clone(u.Keys), func(key string) bool { return slices.Contains(keys, key) })
		at := slices.IndexFunc(t.Rows, func(key string) bool { return !slices.Contains(p.Keys, key) })
		if at < 0 {
			at = len(t.Rows)
		}
		t.Rows = slices.Concat(t.Rows[:at], further, t.Rows[at:])
	}
	t.Blocks = p.blocks(t.Blocks)
	for i := range t.Blocks {
		b := &t.Blocks[i]
		if traced := b.At != 0 || t.Plot == study.ConvergencePlot || t.Plot == study.TargetPlot; len(b.Solvers) == len(p.Entries) && !traced && b.Metric != study.Yardstick {
			b.Solvers = u.Labels()
		}
		if !u.sameCells(p) {
			b.Rivals = slices.DeleteFunc(slices.Clone(b.Rivals), func(name string) bool {
				return !slices.ContainsFunc(u.Rivals, func(r study.Rival) bool { return r.Name == name })
			})
		}
	}
	t.Rivals = u.figures(p, t.Rivals)
	return t
}

// retitle names a table's source if another table of an earlier source has its name, such as Table 1.
func (p *part) retitle(t study.Table, earlier []study.Table) study.Table {
	name, _, _ := strings.Cut(t.Title, ": ")
	taken := false
	for _, other := range earlier {
		if text(other) == text(t) {
			return t
		}
		otherName, _, _ := strings.Cut(other.Title, ": ")
		taken = taken || otherName == name
	}
	if taken {
		p.titles[t.Title] = name + ", from " + p.name + strings.TrimPrefix(t.Title, name)
		t.Title = p.titles[t.Title]
	}
	return t
}

func (p *part) blocks(own []study.Block) (blocks []study.Block) {
	for _, b := range own {
		b.Solvers, b.Reference.Solvers = p.relabel(b.Solvers), p.relabel(b.Reference.Solvers)
		blocks = append(blocks, b)
	}
	return blocks
}

// effect widens an analysis of all a solver's settings to those of every source, if they allow one.
func (u *union) effect(p *part, e study.Effect) study.Effect {
	settings := func(plan *study.Plan, family string) *study.Plan {
		return &study.Plan{Entries: slices.DeleteFunc(slices.Clone(plan.Entries), func(entry study.Entry) bool { return entry.Family() != family })}
	}
	all := hasAll(e.Settings, settings(p.Plan, e.Solver).Labels())
	e.Solver, e.Settings = p.labels[e.Solver], p.relabel(e.Settings)
	if joint := settings(&u.Plan, e.Solver); all && factorial(joint) {
		e.Settings = joint.Labels()
	}
	return e
}

// factorial reports whether a plan's entries are every combination of their levels, on the same cells.
// An analysis of variance needs that.
func factorial(p *study.Plan) bool {
	product := 1
	for _, key := range p.VariedKeys() {
		var levels []string
		for _, e := range p.Entries {
			if e.Level(key) == "" || text(e.Only) != text(p.Entries[0].Only) {
				return false
			}
			levels = addNew(levels, e.Level(key))
		}
		product *= len(levels)
	}
	return product == len(p.Entries)
}

// sameCells reports whether the joint plan has a source's cells, and no others.
func (u *union) sameCells(p *part) bool {
	for c, cells := range p.cells {
		own := &p.Cells[c]
		if len(cells) != 1 || own.Given != nil && own.Count != cells[0].Count ||
			slices.ContainsFunc(p.Keys, func(key string) bool { return own.Values[key] != cells[0].Values[key] }) {
			return false
		}
	}
	return len(p.Cells) == len(u.cells)
}

// figures returns none if further cells would be pooled with those that a paper speaks of.
func (u *union) figures(p *part, own []study.PublishedFigure) (figures []study.PublishedFigure) {
	if len(own) > 0 && !u.sameCells(p) {
		u.note(false, "the published figures of %s are left out, since the cells are no longer its own; --spec brings them back", p.path)
		return nil
	}
	for _, f := range own {
		f.Solver = cmp.Or(p.labels[f.Solver], f.Solver)
		figures = append(figures, f)
	}
	return figures
}

func (u *union) published(p *part) {
	for _, table := range p.Published {
		table.Title = cmp.Or(p.titles[table.Title], table.Title)
		if table.Blocks, table.Figures = p.blocks(table.Blocks), u.figures(p, table.Figures); u.sameCells(p) {
			u.Published = addNew(u.Published, table)
		}
	}
}
