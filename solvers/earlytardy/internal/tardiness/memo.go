package tardiness

import (
	"math/bits"

	"github.com/schedlab/schedlab/solvers"
)

// A key names a subproblem among those with one longest job: the jobs from first to
// last in EDD order that are no longer than it, run from start. The key is stored
// whole, so there are no false hits.
type key struct {
	start       int64
	first, last int32
}

type entry struct {
	key         // last is 0 only in a free slot, as a subproblem has two jobs or more
	value int64 // twice a lower bound, plus 1 if that is the optimum
}

const entryBytes = 24

// A memo holds the optima or lower bounds of subproblems in one hash table for each longest job.
// Small tables grow without a pause that could overrun a time limit.
type memo struct {
	tables []table
	bytes  int64 // all that was ever allocated, so garbage counts too
	budget *solvers.Budget
}

type table struct {
	slots []entry // a power of two, never full
	used  int
}

func (t *table) home(k key) int {
	hash := (uint64(k.start)*0xff51afd7ed558ccd + uint64(k.first)<<32 + uint64(k.last)) * 0x9e3779b97f4a7c15
	slot, _ := bits.Mul64(hash, uint64(len(t.slots)))
	return int(slot)
}

// slot returns the entry that holds k, or else the free one where k belongs.
func (t *table) slot(k key) *entry {
	for i := t.home(k); ; i = (i + 1) & (len(t.slots) - 1) {
		if e := &t.slots[i]; e.last == 0 || e.key == k {
			return e
		}
	}
}

// get returns a lower bound, which is 0 for a new subproblem, and whether it is the optimum.
func (m *memo) get(longest int32, k key) (bound int64, exact bool) {
	t := &m.tables[longest]
	if t.used == 0 {
		return 0, false
	}
	value := t.slot(k).value
	return value >> 1, value&1 == 1
}

// put stores what get will return. When memory is used up a new subproblem takes the
// place of an older one, which the search will work out again if it must.
func (m *memo) put(longest int32, k key, bound int64, exact bool) {
	t := &m.tables[longest]
	roomy := 4*t.used < 3*len(t.slots) || m.grow(t)
	if len(t.slots) == 0 {
		return
	}
	e := t.slot(k)
	if e.last == 0 {
		if roomy {
			t.used++
		} else if e = &t.slots[t.home(k)]; e.last == 0 {
			return
		}
	}
	if *e = (entry{k, bound << 1}); exact {
		e.value++
	}
}

func (m *memo) grow(t *table) bool {
	size := max(4, 2*len(t.slots))
	bytes := m.bytes + int64(size)*entryBytes
	if !m.budget.Affords(bytes) {
		return false
	}
	old := t.slots
	m.bytes, t.slots = bytes, make([]entry, size)
	for _, e := range old {
		if e.last != 0 {
			*t.slot(e.key) = e
		}
	}
	return true
}
