package paths

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers/internal/order"
)

// A machine is free from some time, after a node of the head or after none that is known.
type machine struct{ free, last int32 }

// A state is a set of placed jobs with the machines that they leave, soonest free first.
type state struct {
	// cost is the sum of the placed jobs' costs and the other jobs' multipliers.
	cost, bound float64
	estimate    float64 // from the lookahead
	// set is a hash of the placed jobs, and key one of the free times too.
	set, key uint64
	step
}

func (s *state) rank() float64 { return s.bound + s.estimate }

// A step makes a state from one of the layer before.
type step struct {
	parent int32
	placement
}

const stateBytes, stepBytes = 56, 12

// A layer holds the best states that have placed the same number of jobs.
type layer struct {
	states []state
	// sets and machines have a part of equal size for each state.
	sets     []uint64
	machines []machine
	words, m int
	// table finds a state by its key. It holds the index plus one.
	table []int32
	width int
	// dropped is the least bound of the states that found no room, and threshold their least rank.
	dropped, threshold float64
	// tie is the difference below which costs count as equal.
	tie float64
}

func (l *layer) set(i int) []uint64   { return l.sets[i*l.words:][:l.words] }
func (l *layer) free(i int) []machine { return l.machines[i*l.m:][:l.m] }

func (l *layer) reset(expected int) {
	l.resize(0)
	l.dropped, l.threshold = math.Inf(1), math.Inf(1)
	l.index(expected)
}

func (l *layer) resize(count int) {
	l.states, l.sets, l.machines = l.states[:count], l.sets[:count*l.words], l.machines[:count*l.m]
}

// index rebuilds the table, with room for so many states.
func (l *layer) index(room int) {
	size := 16
	for size < 4*room {
		size *= 2
	}
	l.table = slices.Grow(l.table[:0], size)[:size]
	clear(l.table)
	for i := range l.states {
		at := int(l.states[i].key) & (size - 1)
		for l.table[at] != 0 {
			at = (at + 1) & (size - 1)
		}
		l.table[at] = int32(i + 1)
	}
}

func mix(x uint64) uint64 {
	x = (x ^ x>>32) * 0x9e3779b97f4a7c15
	return x ^ x>>29
}

// add keeps the cheapest state of each set and free times.
func (l *layer) add(s state, set []uint64, machines []machine) {
	if s.rank() >= l.threshold {
		l.dropped = min(l.dropped, s.bound)
		return
	}
	s.key = s.set
	for _, m := range machines {
		s.key = mix(s.key + uint64(m.free))
	}
	at := int(s.key) & (len(l.table) - 1)
	for ; l.table[at] != 0; at = (at + 1) & (len(l.table) - 1) {
		i := int(l.table[at] - 1)
		if l.states[i].key == s.key && slices.Equal(l.set(i), set) &&
			slices.EqualFunc(l.free(i), machines, func(a, b machine) bool { return a.free == b.free }) {
			l.merge(i, s, machines)
			return
		}
	}
	l.states, l.sets, l.machines = append(l.states, s), append(l.sets, set...), append(l.machines, machines...)
	l.table[at] = int32(len(l.states))
	if len(l.states) >= 2*l.width {
		l.trim()
		l.index(l.width)
	} else if 2*len(l.states) > len(l.table) {
		l.index(len(l.states))
	}
}

func (l *layer) merge(i int, s state, machines []machine) {
	old, kept := &l.states[i], l.free(i)
	switch {
	case s.cost < old.cost-l.tie:
		*old = s
		copy(kept, machines)
	case s.cost <= old.cost+l.tie: // either may be the one whose last jobs obey the rules
		old.cost, old.bound = min(old.cost, s.cost), min(old.bound, s.bound)
		for k := range kept {
			if kept[k].last != machines[k].last {
				kept[k].last = none
			}
		}
	}
}

// trim keeps about width states, those of least rank. It leaves the table stale.
func (l *layer) trim() {
	const samples = 128
	if len(l.states) <= l.width {
		return
	}
	pivot, kept := order.Quantile(len(l.states), l.width, samples, func(i int) float64 { return l.states[i].rank() }), 0
	for i, s := range l.states {
		if rank := s.rank(); rank > pivot || rank == pivot && kept >= l.width || kept > l.width+l.width/2 {
			l.dropped, l.threshold = min(l.dropped, s.bound), pivot
			continue
		}
		l.states[kept] = s
		copy(l.set(kept), l.set(i))
		copy(l.free(kept), l.free(i))
		kept++
	}
	l.resize(kept)
}
