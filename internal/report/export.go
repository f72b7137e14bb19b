package report

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/study"
)

// The exported fields that come before and after the measures, and those of a full row.
var (
	leadingFields = []string{
		"instance", "run", "solver", "status", "objective", "bound", "nodes", "seconds", "error_pct",
		"reference", "reference_kind", "method", "cpu_seconds", "peak_bytes", "limit",
	}
	trailingFields = []string{"seed", "task", "build", "host", "message"}
	fullFields     = []string{"input", "schedule"}
)

// A field is one value of an exported row. It is absent if its text is empty.
type field struct {
	text    string
	literal bool // the text is a number, or other JSON
}

func text(s string) field   { return field{text: s} }
func integer(n int64) field { return field{strconv.FormatInt(n, 10), true} }
func number(x float64) field {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return field{}
	}
	return field{literal.Exact(x), true}
}

// ExportFormats lists the formats of [Results.Export].
func ExportFormats() []string { return []string{"csv", "jsonl"} }

// Export writes one row for each task that has a result, in the plan's order.
// If input is set, each JSON row also has the instance that input returns for the
// indices of its cell and instance, and the schedule.
func (r *Results) Export(w io.Writer, format string, input func(cell, instance int) (json.RawMessage, error)) error {
	names := r.fieldNames()
	switch {
	case format == "jsonl":
		if input != nil {
			names = append(names, fullFields...)
		}
		return r.exportJSON(w, names, input)
	case format != "csv":
		return unknownFormat(format, ExportFormats())
	case input != nil:
		return errors.New("instances and schedules do not fit in CSV; use --format jsonl with --full")
	}
	out := csv.NewWriter(w)
	line := make([]string, len(names))
	for i, name := range names {
		line[i] = literal.Inert(name)
	}
	if err := out.Write(line); err != nil {
		return err
	}
	err := r.eachRow(nil, func(row []field) error {
		for i, f := range row {
			if line[i] = f.text; !f.literal {
				line[i] = literal.Inert(f.text)
			}
		}
		return out.Write(line)
	})
	out.Flush()
	if err != nil {
		return err
	}
	return out.Error()
}

func (r *Results) exportJSON(w io.Writer, names []string, input func(cell, instance int) (json.RawMessage, error)) error {
	out := bufio.NewWriter(w)
	var line []byte
	err := r.eachRow(input, func(row []field) error {
		line = append(line[:0], '{')
		for i, f := range row {
			if i > 0 {
				line = append(line, ',')
			}
			line = append(appendQuoted(line, names[i]), ':')
			switch {
			case f.text == "":
				line = append(line, "null"...)
			case f.literal:
				line = append(line, f.text...)
			default:
				line = appendQuoted(line, f.text)
			}
		}
		line = append(line, '}', '\n')
		_, err := out.Write(line)
		return err
	})
	if err != nil {
		return err
	}
	return out.Flush()
}

// appendQuoted appends a JSON string. Nearly all are plain, and need no encoder.
func appendQuoted(line []byte, s string) []byte {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(s) // a string cannot fail
			return append(line, quoted...)
		}
	}
	return append(append(append(line, '"'), s...), '"')
}

func (r *Results) fieldNames() []string {
	taken := slices.Concat(leadingFields, trailingFields, fullFields)
	keys := literal.Distinct(r.plan.Keys, taken, "key_")
	var measures []string
	for _, m := range r.plan.Measures {
		measures = append(measures, m.Name)
	}
	measures = literal.Distinct(measures, slices.Concat(taken, keys), "measure_")
	return slices.Concat(keys, leadingFields, measures, trailingFields)
}

// eachRow passes emit the same slice every time.
func (r *Results) eachRow(input func(cell, instance int) (json.RawMessage, error), emit func([]field) error) error {
	var (
		row     []field
		ref     reference
		data    []byte
		current = instance{cell: -1}
		keys    = r.keys(r.plan.Keys)
	)
	for i, task := range r.tasks.All() {
		if r.outcomes[i].state == pending {
			continue
		}
		if in := (instance{task.Cell, task.Instance}); in != current {
			current, ref = in, r.bestKnown(in, objective)
			if input != nil {
				raw, err := input(in.cell, in.index)
				if err == nil {
					data, err = json.Marshal(raw) // which puts it on one line
				}
				if err != nil {
					return fmt.Errorf("%s: %w", r.place(i), err)
				}
			}
		}
		row = row[:0]
		for _, key := range keys {
			row = append(row, field{r.plan.Cells[task.Cell].Values[key.Name], key.Numeric})
		}
		row = r.appendResult(row, i, task, ref)
		if input != nil {
			schedule, err := r.schedule(i)
			if err != nil {
				return fmt.Errorf("%s: the schedule of %s: %w", r.place(i), r.runner(i), err)
			}
			row = append(row, field{string(data), true}, schedule)
		}
		if err := emit(row); err != nil {
			return err
		}
	}
	return nil
}

func (r *Results) appendResult(row []field, i int, task study.Task, ref reference) []field {
	o, entry := &r.outcomes[i], &r.plan.Entries[task.Entry]
	var peak field
	if o.peak > 0 {
		peak = integer(o.peak)
	}
	row = append(row,
		integer(int64(task.Instance+1)), integer(int64(task.Run+1)), text(entry.Label), text(string(statuses[o.state])),
		number(o.objective), number(o.bound), integer(o.nodes), number(o.seconds),
		number(objective.percentError(o.objective, ref.value)), number(ref.value), text(basisNames[ref.basis]),
		text(entry.Solver), number(o.cpu), peak, text(r.words.values[o.limit]))
	for _, x := range r.measuresOf(i) {
		row = append(row, number(x))
	}
	origin := &r.origins.values[o.origin]
	// The seed is text because most readers of JSON would round 64 bits to 53.
	return append(row, text(strconv.FormatUint(task.Seed, 10)), text(task.ID.String()),
		text(origin.Build), text(origin.Host), text(r.words.values[o.message]))
}

func (r *Results) schedule(task int) (field, error) {
	o := &r.outcomes[task]
	if !o.scheduled() {
		return field{}, nil
	}
	schedule, err := r.reader.Schedule(o.row)
	if err != nil {
		return field{}, err
	}
	data, err := json.Marshal(schedule)
	return field{string(data), true}, err
}

// keys describes keys of the plan. A key is numeric if its value is a number in every
// cell that has one, so that a field has one type in all rows.
func (r *Results) keys(names []string) []sheet.Key {
	keys := make([]sheet.Key, len(names))
	for k, name := range names {
		textual := name == "file" || name == study.SolverKey || slices.ContainsFunc(r.plan.Cells, func(c study.Cell) bool {
			return c.Values[name] != "" && !literal.IsNumber(c.Values[name])
		})
		keys[k] = sheet.Key{Name: name, Numeric: !textual}
	}
	return keys
}
