// Package results joins a plan's tasks with their stored results. It finds each instance's reference,
// counts the tasks, finds contradictions, and checks the stored schedules again.
package results

import (
	"fmt"
	"math"
	"slices"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// A Set holds the tasks of a store's latest plan, each with its result if it has one.
type Set struct {
	reader *store.Reader
	plan   *study.Plan
	Tasks  *study.Tasks
	cells  []cellIndex

	Outcomes []Outcome // by task
	measures []float64 // by task, then by the plan's measure; NaN if absent
	texts    dictionary[string]
	origins  dictionary[store.Origin]
	others   int
	traces   map[int][]solvers.Improvement // by task
	rivals   map[Instance]float64          // the least objective that any has published

	faults     int
	FaultTexts []string
}

// An Outcome is a result in a form without pointers, which the collector need not scan.
type Outcome struct {
	Objective, Bound       float64 // NaN if absent
	Seconds, CPU           float64
	ToBest, Search         float64 // seconds; NaN if absent
	Nodes, Peak, row       int64
	origin, message, limit int32 // 0 if absent
	State                  State
	Frozen                 bool
	NodesUnknown           bool // Nodes is no figure
	// infeasible says that the instance is proved to have no schedule, by any task.
	infeasible bool
}

// A State says how a task has ended.
type State uint8

// The states.
const (
	Pending State = iota
	Optimal
	Feasible
	None
	Failed
	Infeasible
)

// statuses is indexed by [State].
var statuses = [...]solvers.Status{"", solvers.Optimal, solvers.Feasible, solvers.None, solvers.Failed, solvers.Infeasible}

// A cellIndex says where a cell's tasks lie in the plan's order.
type cellIndex struct {
	first, perInstance int
	offsets            []int // of each entry's first run; −1 if it does not run on the cell
	entries            int   // how many run on the cell
}

// An Instance is one instance of the plan.
type Instance struct{ Cell, Index int }

// A Span is the tasks from one index up to, but not including, another.
type Span struct{ From, To int }

// A dictionary numbers distinct values. The zero value has number 0.
type dictionary[T comparable] struct {
	values  []T
	numbers map[T]int32
}

func newDictionary[T comparable]() dictionary[T] {
	var zero T
	return dictionary[T]{values: []T{zero}, numbers: map[T]int32{zero: 0}}
}

func (d *dictionary[T]) number(value T) int32 {
	n, ok := d.numbers[value]
	if !ok {
		n = int32(len(d.values))
		d.numbers[value], d.values = n, append(d.values, value)
	}
	return n
}

// Load joins the tasks of the store's latest plan with their results.
// The reader must stay open for as long as schedules are read.
func Load(reader *store.Reader) (*Set, error) {
	plan, err := reader.Plan()
	if err != nil {
		return nil, err
	}
	r := &Set{
		reader: reader, plan: plan, Tasks: plan.Tasks(),
		texts: newDictionary[string](), origins: newDictionary[store.Origin](), traces: map[int][]solvers.Improvement{},
	}
	r.indexCells()
	r.indexRivals()
	if err := r.join(); err != nil {
		return nil, err
	}
	r.findFaults()
	return r, nil
}

func (r *Set) indexCells() {
	first := 0
	for c := range r.plan.Cells {
		cell := cellIndex{first: first, offsets: slices.Repeat([]int{-1}, len(r.plan.Entries))}
		for e, entry := range r.plan.Entries {
			if entry.Only.Selects(&r.plan.Cells[c]) {
				cell.offsets[e] = cell.perInstance
				cell.perInstance += entry.Runs
				cell.entries++
			}
		}
		r.cells = append(r.cells, cell)
		first += cell.perInstance * r.plan.Cells[c].Count
	}
}

func (r *Set) join() error {
	r.Outcomes = slices.Repeat([]Outcome{{Objective: math.NaN(), Bound: math.NaN()}}, r.Tasks.Len())
	r.measures = slices.Repeat([]float64{math.NaN()}, r.Tasks.Len()*len(r.plan.Measures))

	type duplicate struct{ task, original int }
	var duplicates []duplicate // tasks that share an identity, and so a result
	indices := make(map[study.ID]int32, r.Tasks.Len())
	for i, task := range r.Tasks.All() {
		if original, ok := indices[task.ID]; ok {
			duplicates = append(duplicates, duplicate{i, int(original)})
		} else {
			indices[task.ID] = int32(i)
		}
	}
	others := map[study.ID]struct{}{}
	err := r.reader.Scan(func(record *store.Record) error {
		if i, ok := indices[record.ID]; ok {
			return r.keep(int(i), record)
		}
		others[record.ID] = struct{}{}
		return nil
	})
	r.others = len(others)
	for _, t := range duplicates {
		r.Outcomes[t.task] = r.Outcomes[t.original]
		if trace := r.traces[t.original]; trace != nil {
			r.traces[t.task] = trace
		}
		copy(r.MeasuresOf(t.task), r.MeasuresOf(t.original))
	}
	return err
}

func (r *Set) keep(task int, record *store.Record) error {
	status := slices.Index(statuses[:], record.Status)
	if status <= 0 {
		return fmt.Errorf("the result of task %s has the unknown status %q; read it with the schedlab that wrote it", record.ID, record.Status)
	}
	o := Outcome{
		Objective: math.NaN(), Bound: math.NaN(), Seconds: record.Seconds, CPU: record.CPUSeconds,
		Nodes: record.Nodes, Peak: record.PeakBytes, row: record.Row, State: State(status),
		message: r.texts.number(record.Message), limit: r.texts.number(string(record.Limit)),
		ToBest: orNaN(record.SecondsToBest), Search: orNaN(record.SearchSeconds), Frozen: record.Frozen,
	}
	// Release 1.0.0 stored 0 for a program that reported no nodes, and never a time to the best.
	o.NodesUnknown = record.NodesUnknown || record.Nodes == 0 && record.SecondsToBest == nil && r.byProgram(task)
	if delete(r.traces, task); len(record.Trace) > 0 && o.Scheduled() {
		r.traces[task] = record.Trace
	}
	if record.Objective != nil && o.Scheduled() {
		o.Objective = *record.Objective
	}
	if record.Bound != nil && o.State != Failed {
		o.Bound = *record.Bound
	}
	if record.Origin != nil {
		o.origin = r.origins.number(*record.Origin)
	}
	r.Outcomes[task] = o
	for m, measure := range r.plan.Measures {
		x, ok := record.Measures[measure.Name]
		if !ok || !o.Scheduled() {
			x = math.NaN()
		}
		r.MeasuresOf(task)[m] = x
	}
	return nil
}

// Scheduled reports whether the result has a schedule.
func (o *Outcome) Scheduled() bool { return o.State == Optimal || o.State == Feasible }

// Proved reports whether the result settles its instance.
func (o *Outcome) Proved() bool { return o.State == Optimal || o.State == Infeasible }

// Infeasible reports whether a task has proved that an instance has no schedule, and none has found one.
func (r *Set) Infeasible(in Instance) bool {
	tasks := r.TasksOn(in)
	return tasks.From < tasks.To && r.Outcomes[tasks.From].infeasible
}

// lowerBound returns the greatest lower bound that the result claims, or NaN.
func (o *Outcome) lowerBound() float64 {
	if o.State == Optimal {
		return o.Objective
	}
	return o.Bound
}

// MeasuresOf returns a task's measures in the plan's order, with NaN for an absent one.
func (r *Set) MeasuresOf(task int) []float64 {
	n := len(r.plan.Measures)
	return r.measures[task*n : (task+1)*n]
}

// TasksOn returns every task on an instance.
func (r *Set) TasksOn(in Instance) Span {
	cell := &r.cells[in.Cell]
	from := cell.first + in.Index*cell.perInstance
	return Span{from, from + cell.perInstance}
}

// Runs returns an entry's tasks on an instance, which may be none.
func (r *Set) Runs(in Instance, entry int) Span {
	if !r.RunsOn(entry, in.Cell) {
		return Span{}
	}
	from := r.TasksOn(in).From + r.cells[in.Cell].offsets[entry]
	return Span{from, from + r.plan.Entries[entry].Runs}
}

// RunsOn reports whether an entry has tasks on a cell.
func (r *Set) RunsOn(entry, cell int) bool { return r.cells[cell].offsets[entry] >= 0 }

// published returns an instance's published optimum, or NaN.
func (r *Set) published(in Instance) float64 {
	if given := r.plan.Cells[in.Cell].Given; given != nil && given[in.Index].Known != nil {
		return *given[in.Index].Known
	}
	return math.NaN()
}

// Entries finds the entries that have these labels.
func (r *Set) Entries(labels []string) ([]int, error) {
	entries := make([]int, len(labels))
	for i, label := range labels {
		entries[i] = slices.IndexFunc(r.plan.Entries, func(e study.Entry) bool { return e.Label == label })
		if entries[i] < 0 {
			return nil, fmt.Errorf("the plan has no solver labelled %q", label)
		}
	}
	return entries, nil
}

// Plan returns the plan that the results belong to.
func (r *Set) Plan() *study.Plan { return r.plan }

// Limit returns the limit that cut a task's run short, if any.
func (r *Set) Limit(task int) solvers.Limit {
	return solvers.Limit(r.texts.values[r.Outcomes[task].limit])
}

// Message returns what a task's solver said, such as the cause of a failure.
func (r *Set) Message(task int) string { return r.texts.values[r.Outcomes[task].message] }

// Origin returns where a task's result was computed.
func (r *Set) Origin(task int) *store.Origin { return &r.origins.values[r.Outcomes[task].origin] }

// Schedule reads a task's schedule from the store.
func (r *Set) Schedule(task int) (solvers.Schedule, error) {
	return r.reader.Schedule(r.Outcomes[task].row)
}

// Status is empty for a pending task.
func (o *Outcome) Status() solvers.Status { return statuses[o.State] }

// Keys describes keys of the plan, and varied options. A key is numeric if its value is a number in every
// cell that has one, so that a field has one type in all rows.
func (r *Set) Keys(names []string) []sheet.Key {
	keys := make([]sheet.Key, len(names))
	for k, name := range names {
		textual := name == "file" || name == study.SolverKey || slices.ContainsFunc(r.plan.Cells, func(c study.Cell) bool {
			return c.Values[name] != "" && !literal.IsNumber(c.Values[name])
		}) || slices.ContainsFunc(r.plan.Entries, func(e study.Entry) bool { return e.Level(name) != "" && !literal.IsNumber(e.Level(name)) })
		keys[k] = sheet.Key{Name: name, Numeric: !textual}
	}
	return keys
}

// AnyRunsOn reports whether one of some entries has tasks on a cell.
func (r *Set) AnyRunsOn(entries []int, cell int) bool {
	return slices.ContainsFunc(entries, func(entry int) bool { return r.RunsOn(entry, cell) })
}
