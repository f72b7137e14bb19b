// Package suffixes finds the sets of jobs that may end a good schedule, and bounds what each costs.
//
// It is a dynamic program over sets, from the last job back. A label is the convex cost of one order
// as a function of its start, on the true times. The Lagrangian relaxation of capacity, after
// Fisher (1981), bounds the other jobs. Only its prices lie on a grid, and any prices give a valid
// bound, so the times need no common unit. docs/controllable-exact.md has the formulas.
package suffixes

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
	"github.com/schedlab/schedlab/solvers/controllable/internal/timing"
)

// A Table bounds the costs of sets of last jobs.
type Table struct {
	// If the optimum is below Limit, the table has every suffix of some optimal schedule. That one has
	// identical jobs in the order of their numbers.
	Limit float64
	// Dropped counts the sets for which the width left no room.
	Dropped int
	// Bytes is the table's size, with garbage.
	Bytes         int64
	labels        map[machining.Set][]timing.Suffix
	roundingError float64
}

// Len returns the number of sets.
func (t *Table) Len() int { return len(t.labels) }

// Has reports whether a set of jobs may come last.
func (t *Table) Has(set machining.Set) bool { return t.labels[set] != nil }

// Join bounds the cost of a prefix and then the set of the other jobs.
func (t *Table) Join(prefix *timing.Curve, set machining.Set) float64 {
	least, labels := math.Inf(1), t.labels[set]
	for i := range labels {
		least = min(least, labels[i].Join(prefix))
	}
	return least - t.roundingError
}

// A state is a set of last jobs. Its cost at each start is the least of its labels'.
type state struct {
	set    machining.Set
	labels []timing.Suffix
	// from is the soonest that the other jobs can end.
	from  float64
	bound float64
}

// stateBytes counts a state and its entry in a map.
const stateBytes = 120

func (s *state) bytes() int64 {
	bytes := int64(stateBytes)
	for i := range s.labels {
		bytes += s.labels[i].Bytes()
	}
	return 2 * bytes // as much again in garbage
}

type search struct {
	*Relaxation
	cutoff float64
	// next is the layer that is being built, with the place of each set, and its size.
	next  []state
	index map[machining.Set]int
	bytes int64

	// expanded counts the states, and rest has the jobs that the latest lacks.
	expanded int
	rest     []int
	restSums []restSum // by cell
	// ends has each job's earliest end as the last of the rest.
	ends []float64

	sums, childSums []float64
	part, child     timing.Suffix
}

// A restSum is the values of the rest of one state.
type restSum struct {
	state int
	value float64
}

// Search lists the suffixes of the schedules that cost less than the cutoff. It keeps so many sets of
// each size, and those that it drops lower the table's limit. If the time or the memory ends, it
// drops all and reports false. A node is a set.
func (r *Relaxation) Search(cutoff float64, width int, budget *solvers.Budget) (t *Table, ok bool) {
	cells := len(r.lambda)
	s := &search{
		Relaxation: r, cutoff: cutoff + r.roundingError, index: map[machining.Set]int{}, ends: make([]float64, len(r.jobs)),
		restSums: make([]restSum, cells), sums: make([]float64, cells), childSums: make([]float64, cells),
	}
	t = &Table{Limit: cutoff, labels: map[machining.Set][]timing.Suffix{}, roundingError: r.roundingError}
	layer := []state{{labels: []timing.Suffix{timing.NewSuffix(r.times[cells])}, from: r.times[0], bound: r.Bound()}}
	for range r.jobs {
		t.Bytes, s.bytes, s.next = t.Bytes+s.bytes, 0, nil
		clear(s.index)
		for i := range layer {
			if !budget.Node() || !budget.Affords(t.Bytes+s.bytes) {
				return &Table{Limit: min(t.Limit, layer[0].bound-r.roundingError)}, false
			}
			at := &layer[i]
			t.Bytes -= at.bytes()
			if s.expand(at); len(at.labels) > 0 {
				t.labels[at.set] = at.labels
				t.Bytes += at.bytes()
			}
		}
		layer = s.next
		slices.SortFunc(layer, func(a, b state) int { return cmp.Compare(a.bound, b.bound) })
		t.Dropped += max(len(layer)-width, 0)
		for ; len(layer) > width; layer = layer[:len(layer)-1] {
			last := &layer[len(layer)-1]
			t.Limit, s.bytes, last.labels = min(t.Limit, last.bound-r.roundingError), s.bytes-last.bytes(), nil
		}
	}
	return t, true
}

// expand puts each other job before a state's labels, and deletes those that lead nowhere.
func (s *search) expand(at *state) {
	s.rest, s.expanded = s.dominance.rest(at.set, s.rest[:0]), s.expanded+1
	work := s.times[0]
	for _, j := range s.rest {
		work += s.jobs[j].PMin
	}
	s.dominance.earliestEnds(at.set, s.rest, at.from, s.ends)
	kept := at.labels[:0]
	for i := range at.labels {
		label, extended := &at.labels[i], false
		low, sums := s.window(label, at.from, none, s.sums)
		for _, j := range s.rest {
			if !s.prepend(j, label, low, sums) {
				continue
			}
			from := work*(1-1e-12) - s.jobs[j].PMin
			if _, own := s.window(&s.child, from, j, s.childSums); len(own) > 0 {
				extended = true
				s.insert(at.set.With(j), from, slices.Min(own))
			}
		}
		if extended {
			kept = append(kept, *label)
		}
	}
	clear(at.labels[len(kept):])
	at.labels = kept
}

// none is no job.
const none = -1

// others returns the values of the rest but for one job, if they end no later than cell c.
func (s *search) others(c, but int) float64 {
	sum, by := &s.restSums[c], s.by[c]
	if sum.state != s.expanded {
		total := 0.0
		for _, j := range s.rest {
			total += by[j]
		}
		sum.state, sum.value = s.expanded, total
	}
	if but == none {
		return sum.value
	}
	return sum.value - by[but]
}

// window clips a label to the cells in which it may start, after all the rest but one job. It returns
// the first of them and a bound for each, in the storage.
func (s *search) window(label *timing.Suffix, from float64, but int, storage []float64) (low int, sums []float64) {
	if label.Latest() < from {
		return 0, nil
	}
	high := s.times.cell(label.Latest()) + 1
	// With the label's least cost, the bound only rises towards earlier cells.
	for low = high; low > 0 && s.times[low] >= from && label.Least()-s.integral[low]+s.others(low-1, but) < s.cutoff; {
		low--
	}
	sums = storage[low:high]
	label.Minima(s.times[low:], s.integral[low:], sums)
	for c := range sums {
		sums[c] += s.others(low+c, but)
	}
	for len(sums) > 0 && sums[0] >= s.cutoff {
		low, sums = low+1, sums[1:]
	}
	for len(sums) > 0 && sums[len(sums)-1] >= s.cutoff {
		sums = sums[:len(sums)-1]
	}
	if len(sums) > 0 {
		label.Clip(s.times[low], s.times[low+len(sums)])
	}
	return low, sums
}

// prepend makes the child of a label and job j, for the cells of the label's window in which that job
// may end. It reports false if there are none.
func (s *search) prepend(j int, label *timing.Suffix, low int, sums []float64) bool {
	if s.ends[j]*(1-1e-12) > label.Latest() {
		return false
	}
	extra, first, last := s.extra[j][low:][:len(sums)], 0, len(sums)-1
	for first < len(sums) && (sums[first]+extra[first] >= s.cutoff || s.times[low+first+1] < s.ends[j]) {
		first++
	}
	if first > last {
		return false
	}
	for sums[last]+extra[last] >= s.cutoff {
		last--
	}
	s.part.Set(label)
	s.part.Clip(max(s.times[low+first], s.ends[j]), s.times[low+last+1])
	s.child.Prepend(&s.part, &s.jobs[j], &s.approximations[j])
	return true
}

// insert adds the child to its state. Each label there keeps the times at which it is the cheapest.
func (s *search) insert(set machining.Set, from, bound float64) {
	i, known := s.index[set]
	if !known {
		i = len(s.next)
		s.index[set], s.next = i, append(s.next, state{set: set, from: from, bound: bound})
		s.bytes += s.next[i].bytes()
	}
	to := &s.next[i]
	to.bound, to.from = min(to.bound, bound), min(to.from, from)
	tie := s.roundingError / float64(4*len(s.jobs))
	for k := range to.labels {
		if !s.child.Yield(&to.labels[k], tie, to.from) {
			return
		}
	}
	s.bytes -= to.bytes()
	kept := to.labels[:0]
	for k := range to.labels {
		if to.labels[k].Yield(&s.child, 0, to.from) {
			kept = append(kept, to.labels[k])
		}
	}
	clear(to.labels[len(kept):])
	kept = append(kept, timing.Suffix{})
	kept[len(kept)-1].Set(&s.child)
	to.labels = kept
	s.bytes += to.bytes()
}
