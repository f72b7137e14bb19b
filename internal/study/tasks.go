package study

import (
	"cmp"
	"iter"
	"sort"

	"github.com/schedlab/schedlab/solvers"
)

// A Task is one run of one entry on one instance. Its indices count from 0.
type Task struct {
	// ID is the task's identity. Two tasks of a plan share it if their entries differ
	// in label alone, or if a file holds an instance twice.
	ID                         ID
	Cell, Instance, Entry, Run int
	// InstanceSeed is the generator's seed, unless the instance is given.
	InstanceSeed uint64
	// Seed is the solver's seed: 0 for a solver that is not random.
	Seed uint64
}

// Tasks is a plan's tasks in their fixed order: by cell, instance, entry and run.
// A task is computed when it is asked for.
type Tasks struct {
	plan  *Plan
	cells []cellTasks
	count int
}

type cellTasks struct {
	id          ID
	first       int // index of the cell's first task
	perInstance int
	entries     []cellEntry // those that run on the cell
}

type cellEntry struct {
	index int
	id    ID
}

// Tasks indexes the plan's tasks. The plan must not change afterwards.
func (p *Plan) Tasks() *Tasks {
	t := &Tasks{plan: p, cells: make([]cellTasks, len(p.Cells))}
	model, generator := p.problemTexts()
	ids := make([]ID, len(p.Entries))
	for e := range p.Entries {
		ids[e] = entryID(model, &p.Entries[e])
	}
	for c := range p.Cells {
		cell := cellTasks{id: cellID(p.SeedOr(p.Cells[c].Seed), generator, p.Cells[c].Recipe), first: t.count}
		for e := range p.Entries {
			entry := &p.Entries[e]
			if !entry.Only.Selects(&p.Cells[c]) {
				continue
			}
			if entry.ByCell != nil {
				ids[e] = entryID(model, new(entry.In(c)))
			}
			cell.entries = append(cell.entries, cellEntry{e, ids[e]})
			cell.perInstance += entry.Runs
		}
		t.cells[c] = cell
		t.count += cell.perInstance * p.Cells[c].Count
	}
	return t
}

// Len returns the number of tasks.
func (t *Tasks) Len() int { return t.count }

// At returns the task at an index.
func (t *Tasks) At(index int) Task {
	c := sort.Search(len(t.cells), func(c int) bool { return t.cells[c].first > index }) - 1
	cell := &t.cells[c]
	instance, run := (index-cell.first)/cell.perInstance, (index-cell.first)%cell.perInstance
	entries := cell.entries
	for run >= t.plan.Entries[entries[0].index].Runs {
		run -= t.plan.Entries[entries[0].index].Runs
		entries = entries[1:]
	}
	return t.task(c, instance, t.instanceID(c, instance), entries[0], run)
}

// All yields every task with its index, in order.
func (t *Tasks) All() iter.Seq2[int, Task] {
	return func(yield func(int, Task) bool) {
		index := 0
		for c, cell := range t.cells {
			for instance := 0; cell.perInstance > 0 && instance < t.plan.Cells[c].Count; instance++ {
				id := t.instanceID(c, instance)
				for _, e := range cell.entries {
					for run := range t.plan.Entries[e.index].Runs {
						if !yield(index, t.task(c, instance, id, e, run)) {
							return
						}
						index++
					}
				}
			}
		}
	}
}

// Instance returns an instance of a cell, generating it if it is not given.
func (t *Tasks) Instance(problem *solvers.Problem, cell, instance int) (*solvers.Instance, error) {
	c := &t.plan.Cells[cell]
	if c.Given != nil {
		return c.Given[instance].Instance, nil
	}
	return problem.Draw(c.Recipe, t.instanceID(cell, instance).seed())
}

func (t *Tasks) instanceID(cell, instance int) ID {
	if given := t.plan.Cells[cell].Given; given != nil {
		return given[instance].Digest
	}
	return instanceID(t.cells[cell].id, instance)
}

func (t *Tasks) task(cell, instance int, id ID, entry cellEntry, run int) Task {
	task := Task{Cell: cell, Instance: instance, Entry: entry.index, Run: run, InstanceSeed: id.seed()}
	if e := &t.plan.Entries[entry.index]; e.Random {
		task.Seed = runSeed(t.plan.SeedOr(cmp.Or(e.Seed, t.plan.Cells[cell].Seed)), id, e.Solver, run)
	}
	task.ID = taskID(id, entry.id, task.Seed)
	return task
}
