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
	key  // last is 0 only in a free slot, as a subproblem has two jobs or more
	cost int64
}

const entryBytes = 24

// A memo holds the optima of subproblems in one hash table for each longest job.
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

func (m *memo) get(longest int32, k key) (cost int64, found bool) {
	t := &m.tables[longest]
	if t.used == 0 {
		return 0, false
	}
	e := t.slot(k)
	return e.cost, e.last != 0
}

// put stores a new optimum. When memory is used up it takes the place of an older
// one, which the search will work out again if it must.
func (m *memo) put(longest int32, k key, cost int64) {
	t := &m.tables[longest]
	if 4*t.used < 3*len(t.slots) || m.grow(t) {
		*t.slot(k) = entry{k, cost}
		t.used++
	} else if t.used > 0 {
		if e := &t.slots[t.home(k)]; e.last != 0 {
			*e = entry{k, cost}
		}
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
