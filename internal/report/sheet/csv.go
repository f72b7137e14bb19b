package sheet

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
)

// solverKey is the row key that has a field of its own.
const solverKey = "solver"

// WriteCSV writes one line for each figure, at full precision. Faults come first, as
// lines whose metric is "fault".
func (d *Document) WriteCSV(w io.Writer) error {
	before := []string{"table", "title"}
	after := []string{
		"total", solverKey, "block", "metric", "measure", "reference", "stat", "value", "count", "instances", "marks",
		"reference_proved", "reference_published", "reference_best_known", "zero_references", "zero_missed",
	}
	hasFooter := slices.ContainsFunc(d.Tables, func(t Table) bool {
		return slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Footer != "" })
	})
	if hasFooter {
		after = append(after, "footer")
	}
	if d.Cautions != nil { // a field, since a reader of release 1.0.0 takes every line of a sound report for a figure
		after = append(after, "warning")
	}
	keys := d.keyNames()
	header := slices.Concat(before, literal.Distinct(keys, slices.Concat(before, after), "key_"), after)
	for i, name := range header {
		header[i] = literal.Inert(name)
	}
	out := csv.NewWriter(w)
	write := func(line []string) { _ = out.Write(line) } // Error reports it after Flush
	write(header)
	for _, text := range d.Alarm() {
		line := make([]string, len(header))
		line[1], line[slices.Index(header, "metric")] = literal.Inert(text), "fault"
		write(line)
	}
	for n := range d.Tables {
		t := &d.Tables[n]
		for _, row := range t.Rows {
			for c, column := range t.Columns {
				cell := &row.Cells[c]
				if cell.Instances == 0 {
					continue
				}
				values, solver := keyFields(keys, slices.Concat(t.Keys, t.Across), slices.Concat(row.Values, column.Across))
				line := slices.Concat([]string{strconv.Itoa(n + 1), literal.Inert(t.Title)}, values, []string{
					strconv.FormatBool(row.Total), literal.Inert(solver + column.Solver), literal.Inert(column.Block),
					column.Metric, literal.Inert(column.Measure), column.Reference, column.Stat,
				}, cell.fields())
				if hasFooter {
					line = append(line, row.Footer)
				}
				if d.Cautions != nil {
					line = append(line, strings.Join(d.Cautions, " "))
				}
				write(line)
			}
		}
	}
	out.Flush()
	return out.Error()
}

// keyNames lists the keys of all tables, but for the solver.
func (d *Document) keyNames() []string {
	var names []string
	for _, t := range d.Tables {
		for _, key := range slices.Concat(t.Keys, t.Across) {
			if key.Name != solverKey && !slices.Contains(names, key.Name) {
				names = append(names, key.Name)
			}
		}
	}
	return names
}

// keyFields spreads one figure's values over the document's keys.
func keyFields(names []string, keys []Key, values []string) (fields []string, solver string) {
	fields = make([]string, len(names))
	for k, key := range keys {
		switch i := slices.Index(names, key.Name); {
		case i < 0:
			solver = values[k]
		case key.Numeric:
			fields[i] = values[k]
		default:
			fields[i] = literal.Inert(values[k])
		}
	}
	return fields, solver
}

func (c *Cell) fields() []string {
	value := ""
	if c.Value != nil {
		value = literal.Exact(*c.Value)
	}
	marks := make([]string, len(c.Marks))
	for i, m := range c.Marks {
		marks[i] = string(m)
	}
	fields := []string{value, strconv.Itoa(c.Count), strconv.Itoa(c.Instances), strings.Join(marks, " ")}
	for _, n := range []int{c.Proved, c.Published, c.BestKnown, c.ZeroReferences, c.ZeroMissed} {
		fields = append(fields, strconv.Itoa(n))
	}
	return fields
}
