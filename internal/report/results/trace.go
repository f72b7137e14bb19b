package results

import (
	"math"
	"sort"

	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// Trace returns the improvements that a task's result has kept, which must not be changed.
func (r *Set) Trace(task int) []solvers.Improvement { return r.traces[task] }

// Limits returns those that a task ran under.
func (r *Set) Limits(task int) solvers.Limits {
	cell, entry := r.locate(task)
	return entry.In(cell).Limits
}

// SearchTime returns the time that a program reported, or else a built-in solver's on the clock of its limits.
func (r *Set) SearchTime(task int) float64 {
	switch _, entry := r.locate(task); {
	case entry.Command != nil:
		return r.Outcomes[task].Search
	case entry.Limits.CPUClock:
		return r.Outcomes[task].CPU
	}
	return r.Outcomes[task].Seconds
}

// byProgram reports whether a task's solver is a program of the user's.
func (r *Set) byProgram(task int) bool {
	_, entry := r.locate(task)
	return entry.Command != nil
}

// locate spares the hashes that [study.Tasks.At] computes.
func (r *Set) locate(task int) (cell int, entry *study.Entry) {
	cell = sort.Search(len(r.cells), func(c int) bool { return r.cells[c].first > task }) - 1
	offset := (task - r.cells[cell].first) % r.cells[cell].perInstance
	for e, first := range r.cells[cell].offsets {
		if 0 <= first && first <= offset {
			entry = &r.plan.Entries[e]
		}
	}
	return cell, entry
}

// Share returns the part of its limits that a run has used, at most 1. Of two limits the
// nearer counts, since that one would end the run. It is NaN if there is no limit.
func Share(l solvers.Limits, seconds float64, nodes int64) float64 {
	if l.Time <= 0 && l.Nodes <= 0 {
		return math.NaN()
	}
	share := 0.0
	if l.Time > 0 {
		share = seconds / l.Time.Seconds()
	}
	if l.Nodes > 0 {
		share = max(share, float64(nodes)/float64(l.Nodes))
	}
	return min(share, 1)
}

// ObjectiveAt returns the best objective in a task's trace up to a share of its limits, or NaN.
func (r *Set) ObjectiveAt(task int, share float64) float64 {
	objective, limits := math.NaN(), r.Limits(task)
	for _, point := range r.Trace(task) {
		if Share(limits, point.Seconds, point.Nodes) <= share {
			objective = point.Objective
		}
	}
	return objective
}
