package continuous

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/jobset"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

// A state is a set of jobs that are left, with the machines that the others leave, soonest free first.
type state struct {
	cost, bound float64
	hash        uint64 // of the set
	step
}

// A step makes a state from one of the layer before.
type step struct {
	parent, job int32
	start       float64
}

const stateBytes, stepBytes, machineBytes, keyBytes = 40, 16, 16, 24

func mix(x uint64) uint64 {
	x = (x ^ x>>32) * 0x9e3779b97f4a7c15
	return x ^ x>>29
}

// A layer holds states that have placed the same number of jobs.
type layer struct {
	states []state
	// sets and machines have a part of equal size for each state.
	sets     jobset.Set
	machines []machine
	words, m int
}

func (l *layer) set(i int) jobset.Set { return l.sets[i*l.words:][:l.words] }
func (l *layer) free(i int) []machine { return l.machines[i*l.m:][:l.m] }
func (l *layer) reset()               { l.states, l.sets, l.machines = l.states[:0], l.sets[:0], l.machines[:0] }

func (l *layer) bytes() int64 {
	return int64(stateBytes*cap(l.states) + 8*cap(l.sets) + machineBytes*cap(l.machines))
}

func (l *layer) add(s state, left jobset.Set, machines []machine) {
	l.states, l.sets, l.machines = append(l.states, s), append(l.sets, left...), append(l.machines, machines...)
}

// A key sorts the states by set, and then by bound.
type key struct {
	hash  uint64
	bound float64
	index int
}

// sorted appends the keys in order, unless the budget ends.
func (l *layer) sorted(keys []key, budget *solvers.Budget) []key {
	for i, s := range l.states {
		keys = append(keys, key{s.hash, s.bound, i})
	}
	slices.SortFunc(keys, func(a, b key) int {
		switch {
		case budget.Stopped(): // equal keys end the sort soon
			return 0
		case a.hash != b.hash:
			return cmp.Compare(a.hash, b.hash)
		case a.bound < b.bound:
			return -1
		case a.bound > b.bound:
			return 1
		}
		return a.index - b.index
	})
	return keys
}

// trim keeps about width states, those of least bound, and returns the least bound of the others.
func (l *layer) trim(width int) (dropped float64) {
	const samples = 512
	if dropped = math.Inf(1); len(l.states) <= width {
		return dropped
	}
	pivot, all := order.Quantile(len(l.states), width, samples, func(i int) float64 { return l.states[i].bound }), *l
	l.reset()
	for i, s := range all.states {
		if kept := len(l.states); s.bound > pivot || s.bound == pivot && kept >= width || kept > width+width/2 {
			dropped = min(dropped, s.bound)
		} else {
			l.add(s, all.set(i), all.free(i))
		}
	}
	return dropped
}
