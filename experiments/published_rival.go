package experiments

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/cells"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/nearest"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
)

// A rivalRow is a published row of a solver that the spec does not run.
type rivalRow struct {
	publishedRow
	line          cells.Row
	title, metric string // as the row has them
	instance      string
}

// shortestSlip is the length from which a name that is nearly a label counts as a slip. GA is no slip for sa.
const shortestSlip = 4

// rivalName returns the one spelling of a name that is no label, or "" if the name is not a rival's.
func (f *publishedFile) rivalName(c cells.Cell, name string) string {
	if i := slices.IndexFunc(f.rivals, func(rival string) bool { return strings.EqualFold(rival, name) }); i >= 0 {
		return f.rivals[i]
	}
	labels := f.d.Labels()
	_, near := nearest.Closest(name, labels)
	_, err := checkLabel(name)
	switch {
	case f.builtIn || f.declared || err != nil || slices.ContainsFunc(f.d.nameable(), func(family string) bool { return strings.EqualFold(family, name) }):
		f.mismatch(c, "unknown solver label %s; %s", c.Quoted(), nearest.Hint(name, slices.Concat(labels, f.rivals)))
	case near && len(name) >= shortestSlip:
		f.fail(c, "unknown solver label %s; %s If it is a rival that was not run, list it under the key rivals", c.Quoted(), nearest.Hint(name, labels))
	case len(f.rivals) == maxEntries:
		f.fail(c, "there are more than %d rivals, which is the limit", maxEntries)
	default:
		f.rivals = append(f.rivals, name)
		return name
	}
	return ""
}

func (f *publishedFile) readRival(line cells.Row, row publishedRow) {
	rival := rivalRow{publishedRow: row, line: line, instance: f.cell(line, "instance").Text}
	_, rival.title = f.word(line, "table")
	if _, rival.metric = f.word(line, "metric"); rival.metric == "" && f.cell(line, "value").Text != "" || strings.EqualFold(rival.metric, "objective") {
		rival.metric = string(study.Value)
	}
	f.rivalRows = append(f.rivalRows, rival)
}

// addRivals gives the rivals' figures to the chosen version, and columns to the blocks that can show them.
func (f *publishedFile) addRivals(d *draft, note string) {
	if len(f.rivalRows) == 0 {
		return
	}
	index, seen := newInstanceIndex(d.space.singles()), map[string]int{}
	var strays []int
	for _, row := range f.rivalRows {
		name, subject := row.instance, ""
		found := index.find(name, row.Values)
		single := slices.IndexFunc(singleMetrics, func(m study.Metric) bool { return strings.EqualFold(string(m), row.metric) })
		switch {
		case len(found) == 0:
			strays = append(strays, row.number)
			continue
		case name != "" && len(found) > 1:
			f.fail(f.cell(row.line, "instance"), "%s", index.ambiguity(found, d.Keys))
		case name != "" && single < 0:
			f.fail(f.cell(row.line, "metric"), "a row for one instance needs one of the metrics %s", strings.Join(texts(singleMetrics...), ", "))
		case name != "" || len(found) == 1 && single >= 0 && d.space.from != nil:
			subject = fmt.Sprint(row.Solver, found[0], single)
			f.addResult(d, row, found[0], singleMetrics[single])
		default:
			subject = fmt.Sprintf("%q", []any{row.Solver, row.Values, tableName(row.title), strings.ToLower(row.metric)})
			f.addSummary(d, row)
		}
		if first, twice := seen[subject]; twice && subject != "" {
			f.fail(row.line.At(0), "row %d has the same instances, solver and metric; keep one of them", first)
		}
		if seen[subject] = row.number; f.r.full() {
			return
		}
	}
	switch {
	case d.full != nil || strays == nil:
	case len(strays) == len(f.rivalRows):
		f.r.fail(f.at, "%s: no row of %s matches an instance of the spec; the first is row %d", f.name, literal.Some(f.rivals, 4), strays[0])
	default:
		d.note(true, "%s: left out %s of rivals matching no instance; the first is row %d", f.name, literal.Plural(len(strays), "row"), strays[0])
	}
	d.RivalsNote = note
	d.note(false, "%s: shown as rivals, since the spec does not run them: %s", f.name, literal.Some(f.rivals, 8))
}

// singleMetrics are those that a row may give for one instance.
var singleMetrics = []study.Metric{
	study.Value, study.Bound, study.Error, study.Deviation, study.Ratio, study.Nodes, study.Time, study.CPU, study.SearchTime, study.TimeToBest, study.Memory,
}

func (f *publishedFile) addResult(d *draft, row rivalRow, s spot, metric study.Metric) {
	c := f.meanCell(row.line)
	if c.Text == "-" {
		return
	}
	if c.Text == "" {
		f.fail(c, "the row has no value; write - if there is none")
	}
	x := f.number(c)
	if x == nil {
		return
	}
	i := slices.IndexFunc(d.Rivals, func(rival study.Rival) bool { return rival.Name == row.Solver })
	if i < 0 {
		i, d.Rivals = len(d.Rivals), append(d.Rivals, study.Rival{Name: row.Solver})
	}
	d.Rivals[i].Results = append(d.Rivals[i].Results, study.RivalResult{Cell: s.cell, Instance: s.index, Metric: metric, Value: *x})
	shown := false
	for _, t := range d.Tables {
		for k := range t.Blocks {
			b := &t.Blocks[k]
			follows := metric == study.Value && slices.Contains([]study.Metric{study.Error, study.Deviation, study.Ratio, study.Hits}, b.Metric)
			if (b.Metric == metric || follows) && b.Measure == "" && b.At == 0 && !b.SolvedOnly {
				shown = showRival(b, row.Solver) || shown
			}
		}
	}
	if !shown && d.full == nil {
		d.note(true, "%s: no table shows the %s of %s; add a block with that metric", f.name, metric, row.Solver)
	}
}

// addSummary adds a figure for whole cells to each block that the row names.
func (f *publishedFile) addSummary(d *draft, row rivalRow) {
	var first *study.Block
	var metrics []string
	for t := range d.Tables {
		table := &d.Tables[t]
		for k := range table.Blocks {
			b := &table.Blocks[k]
			if row.title != "" && tableName(row.title) != tableName(table.Title) {
				continue
			}
			metrics = append(metrics, cmp.Or(b.Label, metricName(b)))
			if row.metric == "" || !strings.EqualFold(row.metric, b.Label) && (b.At > 0 || !strings.EqualFold(row.metric, metricName(b))) || !showRival(b, row.Solver) {
				continue
			}
			if first = cmp.Or(first, b); metricName(first) != metricName(b) || !reflect.DeepEqual(first.Reference, b.Reference) {
				f.fail(f.cell(row.line, "metric"), "%q fits blocks with unlike references; name the table in a column headed table, and the block by its label", row.metric)
			}
			row.Block = k
			f.readFigures(row.line, &row.publishedRow, b, false)
			table.Rivals = append(table.Rivals, row.PublishedFigure)
		}
	}
	switch slices.Sort(metrics); {
	case first != nil || d.full != nil:
	case metrics == nil:
		f.fail(f.cell(row.line, "table"), "the spec has no table %q", row.title)
	default:
		f.fail(f.cell(row.line, "metric"), "the spec's tables show no metric %q for %s; %s", row.metric, row.Solver, nearest.Hint(row.metric, slices.Compact(metrics)))
	}
}

// showRival gives a rival a column in a block, unless the block's solvers name other rivals only.
func showRival(b *study.Block, name string) bool {
	if b.NamedRivals != nil && !slices.ContainsFunc(b.NamedRivals, func(named string) bool { return strings.EqualFold(named, name) }) {
		return false
	}
	if !slices.Contains(b.Rivals, name) {
		b.Rivals = append(b.Rivals, name)
	}
	return true
}

// blockSolvers reads a block's solvers. In a spec with published figures, a name that is no
// label may be a rival's, which [reader.checkRivals] finds out later.
func (r *reader) blockSolvers(d *draft, n *node, b *study.Block) {
	known := d.nameable()
	b.Solvers = d.expand(r.distinct(r.list(n), func(item *node) (string, bool) {
		if r.publishes && item.Kind == yamltree.Scalar && !slices.ContainsFunc(known, func(label string) bool { return strings.EqualFold(label, item.Text) }) {
			b.NamedRivals, r.namedRivals = append(b.NamedRivals, item.Text), append(r.namedRivals, item)
			return "", false
		}
		return r.choice(item, "solver label", known)
	}))
	if b.Solvers == nil && b.NamedRivals != nil {
		r.fail(n, "a block needs one of the spec's own solvers; %s", nearest.Hint(b.NamedRivals[0], known))
	}
}

func (r *reader) checkRivals(d *draft, rivals []string) {
	for _, n := range r.namedRivals {
		r.choice(n, "solver label", slices.Concat(d.nameable(), rivals))
	}
}
