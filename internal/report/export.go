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
	"github.com/schedlab/schedlab/internal/report/results"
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
	// These follow all that release 1.0.0 has, so that no field changes its place. The varied options come last.
	furtherFields = []string{"seconds_to_best", "search_seconds"}
	listedFields  = []string{"best_known", "new_best"} // only if the spec lists best-known values
)

// A field is one value of an exported row. It is absent if its text is empty.
type field struct {
	text    string
	literal bool // the text is a number, or other JSON
}

func text(s string) field { return field{text: s} }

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
// indices of its cell and instance, the schedule and the trace.
// With newBests, only the results that beat a best-known value are written.
func (r *Results) Export(w io.Writer, format string, input func(cell, instance int) (json.RawMessage, error), newBests bool) error {
	names := r.fieldNames(input != nil)
	switch {
	case format == "jsonl":
		return r.exportJSON(w, names, input, newBests)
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
	err := r.eachRow(nil, newBests, func(row []field) error {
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

func (r *Results) exportJSON(w io.Writer, names []string, input func(cell, instance int) (json.RawMessage, error), newBests bool) error {
	out := bufio.NewWriter(w)
	var line []byte
	err := r.eachRow(input, newBests, func(row []field) error {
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

func (r *Results) fieldNames(full bool) []string {
	taken := slices.Concat(leadingFields, trailingFields, fullFields)
	keys := literal.Distinct(r.Plan().Keys, taken, "key_")
	var measures []string
	for _, m := range r.Plan().Measures {
		measures = append(measures, m.Name)
	}
	measures = literal.Distinct(measures, slices.Concat(taken, keys), "measure_")
	names := slices.Concat(keys, leadingFields, measures, trailingFields)
	further := furtherFields
	if r.Progress().Frozen > 0 {
		further = slices.Concat(further, []string{"frozen"})
	}
	if r.Plan().ListsBest() {
		further = slices.Concat(further, listedFields)
	}
	if full {
		names, further = append(names, fullFields...), slices.Concat(further, []string{"trace"})
	}
	names = append(names, literal.Distinct(further, names, "result_")...)
	return append(names, literal.Distinct(r.Plan().VariedKeys(), slices.Concat(names, fullFields, []string{"trace"}), "option_")...)
}

// eachRow passes emit the same slice every time.
func (r *Results) eachRow(input func(cell, instance int) (json.RawMessage, error), newBests bool, emit func([]field) error) error {
	var (
		row     []field
		ref     results.Reference
		data    []byte
		current = results.Instance{Cell: -1}
		keys    = r.Keys(r.Plan().Keys)
		options = r.Keys(r.Plan().VariedKeys())
		listed  = r.Plan().ListsBest()
		frozen  = r.Progress().Frozen > 0
	)
	for i, task := range r.Tasks.All() {
		in := results.Instance{Cell: task.Cell, Index: task.Instance}
		newBest := r.NewBest(in, i)
		if r.Outcomes[i].State == results.Pending || newBests && !newBest {
			continue
		}
		if in != current {
			current, ref = in, r.BestKnown(in, results.Objective)
			if input != nil {
				raw, err := input(in.Cell, in.Index)
				if err == nil {
					data, err = json.Marshal(raw) // which puts it on one line
				}
				if err != nil {
					return fmt.Errorf("%s: %w", r.Place(i), err)
				}
			}
		}
		row = row[:0]
		for _, key := range keys {
			row = append(row, field{r.Plan().Cells[task.Cell].Values[key.Name], key.Numeric})
		}
		row = r.appendResult(row, i, task, ref)
		if input != nil {
			schedule, err := r.scheduleField(i)
			if err != nil {
				return fmt.Errorf("%s: the schedule of %s: %w", r.Place(i), r.RunName(i), err)
			}
			row = append(row, field{string(data), true}, schedule)
		}
		row = append(row, number(r.Outcomes[i].ToBest), number(r.Outcomes[i].Search))
		if frozen {
			row = append(row, field{strconv.FormatBool(r.Outcomes[i].Frozen), true})
		}
		if best, _ := r.Listed(in); listed {
			row = append(row, number(best), field{strconv.FormatBool(newBest), true})
		}
		if input != nil {
			trace, err := r.traceJSON(i)
			if err != nil {
				return fmt.Errorf("%s: the trace of %s: %w", r.Place(i), r.RunName(i), err)
			}
			row = append(row, field{string(trace), true})
		}
		for _, option := range options {
			row = append(row, field{r.Plan().Entries[task.Entry].Level(option.Name), option.Numeric})
		}
		if err := emit(row); err != nil {
			return err
		}
	}
	return nil
}

func (r *Results) appendResult(row []field, i int, task study.Task, ref results.Reference) []field {
	o, entry := &r.Outcomes[i], &r.Plan().Entries[task.Entry]
	basis := results.BasisNames[ref.Basis]
	if r.Infeasible(results.Instance{Cell: task.Cell, Index: task.Instance}) {
		basis = "infeasible"
	}
	var peak, nodes field
	if !o.NodesUnknown {
		nodes = integer(o.Nodes)
	}
	if o.Peak > 0 {
		peak = integer(o.Peak)
	}
	row = append(row,
		integer(int64(r.Plan().Cells[task.Cell].Number(task.Instance))), integer(int64(task.Run+1)), text(entry.Label), text(string(o.Status())),
		number(o.Objective), number(o.Bound), nodes, number(o.Seconds),
		number(results.Objective.PercentError(o.Objective, ref.Value)), number(ref.Value), text(basis),
		text(entry.Solver), number(o.CPU), peak, text(string(r.Limit(i))))
	for _, x := range r.MeasuresOf(i) {
		row = append(row, number(x))
	}
	origin := r.Origin(i)
	// The seed is text because most readers of JSON would round 64 bits to 53.
	return append(row, text(strconv.FormatUint(task.Seed, 10)), text(task.ID.String()),
		text(origin.Build), text(origin.Host), text(r.Message(i)))
}

func (r *Results) scheduleField(task int) (field, error) {
	if !r.Outcomes[task].Scheduled() {
		return field{}, nil
	}
	schedule, err := r.Schedule(task)
	if err != nil {
		return field{}, err
	}
	data, err := json.Marshal(schedule)
	return field{string(data), true}, err
}

// traceJSON gives no nodes for a program that reported none.
func (r *Results) traceJSON(task int) ([]byte, error) {
	type point struct {
		Seconds   float64 `json:"seconds"`
		Nodes     *int64  `json:"nodes"`
		Objective float64 `json:"objective"`
	}
	var points []point
	for _, p := range r.Trace(task) {
		if points = append(points, point{p.Seconds, &p.Nodes, p.Objective}); r.Outcomes[task].NodesUnknown {
			points[len(points)-1].Nodes = nil
		}
	}
	return json.Marshal(points)
}
