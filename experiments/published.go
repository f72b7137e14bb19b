package experiments

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/cells"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
)

// The limits on a file of published figures.
const (
	maxPublishedBytes = 10_000_000
	maxPublishedRows  = 20_000
)

// published reads a spec's published key. Rows are checked against the full version of
// the spec, whichever version is chosen.
func (r *reader) published(n *node, chosen *draft) {
	if n == nil || len(r.mistakes) > 0 {
		return
	}
	f := fields{"path": n}
	if n.Kind == yamltree.Map {
		if f = r.fields(n, words("path", "note", "instances", "columns", "values", "sheet", "decimal", "rivals")); f["path"] == nil {
			r.fail(n, "the key path is missing")
		}
	}
	file := &publishedFile{
		r: r, d: cmp.Or(chosen.full, chosen), at: f["path"], name: r.text(f["path"]),
		instances: r.integer(f["instances"], 1, maxTasks, 0),
	}
	file.declared, file.rivals = f["rivals"] != nil, r.distinct(r.list(f["rivals"]), func(item *node) (string, bool) {
		return parsed(r, item, "", checkLabel), true
	})
	file.readMapping(f["columns"], f["values"])
	decimal, _ := r.choice(f["decimal"], "decimal mark", cells.DecimalMarks())
	sheet, note := r.text(f["sheet"]), r.text(f["note"])
	if len(r.mistakes) > 0 {
		return
	}
	data, err := file.load()
	if !r.ok(file.at, err) {
		return
	}
	rows := file.read(data, sheet, decimal)
	if len(r.mistakes) > 0 {
		return
	}
	r.checkRivals(chosen, file.rivals)
	file.addRivals(chosen, note)
	file.warnOfMissingColumns(rows, chosen)
	file.warnOfUnmatched(rows, chosen)
	for t, table := range file.d.Tables {
		p := study.Published{Title: table.Title, Where: table.Where, Blocks: table.Blocks, Note: note}
		for _, row := range rows {
			if row.table == t {
				chosen.addFigure(&p, row.PublishedFigure)
			}
		}
		if len(p.Figures)+p.Absent > 0 {
			chosen.Published = append(chosen.Published, p)
		}
	}
}

// load takes a paper's name for a path, as [Load] does, so that a copy of a built-in spec
// works anywhere.
func (f *publishedFile) load() ([]byte, error) {
	if info, err := os.Stat(f.r.path(f.name)); err != nil || info.IsDir() {
		if data, err := papers.ReadFile("papers/" + strings.ToLower(f.name) + ".csv"); err == nil {
			f.builtIn = true
			return data, nil
		}
	}
	return readFile(f.r.path(f.name), maxPublishedBytes)
}

// warnOfMissingColumns tells of a built-in file's rows that have no column in the spec's tables.
func (f *publishedFile) warnOfMissingColumns(rows []publishedRow, chosen *draft) {
	switch {
	case len(f.leftOut) == 0:
	case len(rows) == 0:
		f.r.fail(f.at, "%s: %s", f.name, f.leftOut[0])
	default:
		chosen.note(true,
			"%s: left out %s for which the spec's tables have no column; the first is %s", f.name, literal.Plural(len(f.leftOut), "row"), f.leftOut[0])
	}
}

// warnOfUnmatched tells of rows that no cell of the full grid has. They are no mistake,
// because people run a part of a paper's grid, but they may be slips.
func (f *publishedFile) warnOfUnmatched(rows []publishedRow, chosen *draft) {
	var strays []publishedRow
	for _, row := range rows {
		if !f.d.covers(f.d.Tables[row.table].Where, &row.PublishedFigure) {
			strays = append(strays, row)
		}
	}
	if len(strays) == 0 {
		return
	}
	first := fmt.Sprintf("the first is row %d, with %s", strays[0].number, f.describe(&strays[0]))
	if len(strays) == len(rows) {
		f.r.fail(f.at, "%s: no row matches a cell on which its solver runs; %s", f.name, first)
	}
	chosen.note(true,
		"%s: left out %s matching no cell of the table on which the solver runs; %s", f.name, literal.Plural(len(strays), "row"), first)
}

func (f *publishedFile) describe(row *publishedRow) string {
	parts := []string{"solver " + row.Solver}
	for _, key := range f.d.Keys {
		if value, ok := row.Values[key]; ok {
			parts = append(parts, key+" = "+value)
		}
	}
	return strings.Join(parts, ", ")
}

// addFigure adds a figure to its table, or counts it as absent.
func (d *draft) addFigure(p *study.Published, figure study.PublishedFigure) {
	labels := append([]string{figure.Solver}, p.Blocks[figure.Block].Reference.Solvers...)
	if slices.ContainsFunc(labels, func(label string) bool { return d.entry(label) == nil }) || !d.covers(p.Where, &figure) {
		p.Absent++
		return
	}
	if d.full != nil {
		figure.Altered = slices.ContainsFunc(labels, func(label string) bool {
			quick, full := *d.entry(label), *d.full.entry(label)
			quick.Only, full.Only = nil, nil
			return !reflect.DeepEqual(quick, full)
		}) || !maps.EqualFunc(d.pooled(p.Where, &figure), d.full.pooled(p.Where, &figure), maps.Equal)
	}
	p.Figures = append(p.Figures, figure)
}

func (d *draft) entry(label string) *study.Entry {
	if i := slices.IndexFunc(d.Entries, func(e study.Entry) bool { return e.Label == label }); i >= 0 {
		return &d.Entries[i]
	}
	return nil
}

// selection is the filter for the cells of a table that a figure speaks of.
func (d *draft) selection(where study.Filter, figure *study.PublishedFigure) study.Filter {
	selection := study.Filter{}
	narrow := func(key string, values []string) {
		if earlier, ok := selection[key]; ok {
			values = slices.DeleteFunc(slices.Clone(values), func(v string) bool { return !slices.Contains(earlier, v) })
		}
		selection[key] = values
	}
	for _, filter := range []study.Filter{where, d.entry(figure.Solver).Only} {
		for key, values := range filter {
			narrow(key, values)
		}
	}
	for key, value := range figure.Values {
		narrow(key, []string{value})
	}
	return selection
}

// covers reports whether the figure's solver runs on some cell that the figure speaks of.
func (d *draft) covers(where study.Filter, figure *study.PublishedFigure) bool {
	selection := d.selection(where, figure)
	for key := range selection {
		if !slices.Contains(d.Keys, key) {
			return false
		}
	}
	return d.space.instances(selection) > 0
}

// pooled returns the values that each key takes in a figure's cells.
func (d *draft) pooled(where study.Filter, figure *study.PublishedFigure) map[string]map[string]bool {
	selection, pooled := d.selection(where, figure), map[string]map[string]bool{}
	for _, key := range d.Keys {
		_, pooled[key] = d.space.values(key)
		if wanted, ok := selection[key]; ok {
			maps.DeleteFunc(pooled[key], func(value string, _ bool) bool { return !slices.Contains(wanted, value) })
		}
	}
	return pooled
}
