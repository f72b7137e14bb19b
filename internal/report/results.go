package report

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// Results holds the tasks of a store's latest plan, each with its result if it has one.
type Results struct {
	reader *store.Reader
	plan   *study.Plan
	tasks  *study.Tasks
	cells  []cellIndex

	outcomes []outcome // by task
	measures []float64 // by task, then by the plan's measure; NaN if absent
	words    dictionary[string]
	origins  dictionary[store.Origin]
	others   int

	faults     int
	faultTexts []string

	// These are made when first asked for, and shared by every format.
	tables      func() ([]sheet.Table, error)
	comparisons func() ([]*comparison, error)
}

// An outcome is a result in a form without pointers, which the collector need not scan.
type outcome struct {
	objective, bound       float64 // NaN if absent
	seconds, cpu           float64
	nodes, peak, row       int64
	origin, message, limit int32 // 0 if absent
	state                  state
}

type state uint8

const (
	pending state = iota
	optimal
	feasible
	none
	failed
)

// statuses is indexed by state.
var statuses = [...]solvers.Status{"", solvers.Optimal, solvers.Feasible, solvers.None, solvers.Failed}

// A cellIndex says where a cell's tasks lie in the plan's order.
type cellIndex struct {
	first, perInstance int
	offsets            []int // of each entry's first run; −1 if it does not run on the cell
	entries            int   // how many run on the cell
}

// An instance is one instance of the plan.
type instance struct{ cell, index int }

// A span is the tasks from one index up to, but not including, another.
type span struct{ from, to int }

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
// Only a full [Results.Export] needs the reader to stay open afterwards.
func Load(reader *store.Reader) (*Results, error) {
	plan, err := reader.Plan()
	if err != nil {
		return nil, err
	}
	r := &Results{
		reader: reader, plan: plan, tasks: plan.Tasks(),
		words: newDictionary[string](), origins: newDictionary[store.Origin](),
	}
	r.indexCells()
	if err := r.join(); err != nil {
		return nil, err
	}
	r.audit()
	r.tables, r.comparisons = sync.OnceValues(r.tabulateAll), sync.OnceValues(r.compareAll)
	return r, nil
}

func (r *Results) indexCells() {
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

func (r *Results) join() error {
	r.outcomes = slices.Repeat([]outcome{{objective: math.NaN(), bound: math.NaN()}}, r.tasks.Len())
	r.measures = slices.Repeat([]float64{math.NaN()}, r.tasks.Len()*len(r.plan.Measures))

	type twin struct{ task, original int }
	var twins []twin // tasks that share an identity, and so a result
	indices := make(map[study.ID]int32, r.tasks.Len())
	for i, task := range r.tasks.All() {
		if original, ok := indices[task.ID]; ok {
			twins = append(twins, twin{i, int(original)})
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
	for _, t := range twins {
		r.outcomes[t.task] = r.outcomes[t.original]
		copy(r.measuresOf(t.task), r.measuresOf(t.original))
	}
	return err
}

func (r *Results) keep(task int, record *store.Record) error {
	status := slices.Index(statuses[:], record.Status)
	if status <= 0 {
		return fmt.Errorf("the result of task %s has the unknown status %q; read it with the schedlab that wrote it", record.ID, record.Status)
	}
	o := outcome{
		objective: math.NaN(), bound: math.NaN(), seconds: record.Seconds, cpu: record.CPUSeconds,
		nodes: record.Nodes, peak: record.PeakBytes, row: record.Row, state: state(status),
		message: r.words.number(record.Message), limit: r.words.number(string(record.Limit)),
	}
	if record.Objective != nil && o.scheduled() {
		o.objective = *record.Objective
	}
	if record.Bound != nil && o.state != failed {
		o.bound = *record.Bound
	}
	if record.Origin != nil {
		o.origin = r.origins.number(*record.Origin)
	}
	r.outcomes[task] = o
	for m, measure := range r.plan.Measures {
		x, ok := record.Measures[measure.Name]
		if !ok || !o.scheduled() {
			x = math.NaN()
		}
		r.measuresOf(task)[m] = x
	}
	return nil
}

func (o *outcome) scheduled() bool { return o.state == optimal || o.state == feasible }

// floor returns the greatest lower bound that the result claims, or NaN.
func (o *outcome) floor() float64 {
	if o.state == optimal {
		return o.objective
	}
	return o.bound
}

func (r *Results) measuresOf(task int) []float64 {
	n := len(r.plan.Measures)
	return r.measures[task*n : (task+1)*n]
}

// tasksOn returns every task on an instance.
func (r *Results) tasksOn(in instance) span {
	cell := &r.cells[in.cell]
	from := cell.first + in.index*cell.perInstance
	return span{from, from + cell.perInstance}
}

// runs returns an entry's tasks on an instance, which may be none.
func (r *Results) runs(in instance, entry int) span {
	if !r.runsOn(entry, in.cell) {
		return span{}
	}
	from := r.tasksOn(in).from + r.cells[in.cell].offsets[entry]
	return span{from, from + r.plan.Entries[entry].Runs}
}

func (r *Results) runsOn(entry, cell int) bool { return r.cells[cell].offsets[entry] >= 0 }

// published returns an instance's published optimum, or NaN.
func (r *Results) published(in instance) float64 {
	if given := r.plan.Cells[in.cell].Given; given != nil && given[in.index].Known != nil {
		return *given[in.index].Known
	}
	return math.NaN()
}

// entries finds the entries that have these labels.
func (r *Results) entries(labels []string) ([]int, error) {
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
func (r *Results) Plan() *study.Plan { return r.plan }
