package parallel

const (
	// maxMemo caps the memo's bytes: a larger one is too slow to grow under a time limit.
	maxMemo = 128 << 20
	// memoDepth is how many of a set's latest states a look-up compares.
	memoDepth = 256
	// setBytes is roughly what the map takes for a set, beside the key itself.
	setBytes = 64
)

// A memo holds the states that the branch and bound has finished with, by their set of
// placed jobs. It forgets them all when it is full, which costs only time.
type memo struct {
	// latest gives a set's last state, and earlier the one before each state, or −1.
	latest  map[string]int32
	earlier []int32
	// states holds for each state its cost, and then the machines' free times.
	states      []float64
	bytes, room int64
}

func newMemo(room int64) *memo { return &memo{latest: map[string]int32{}, room: min(room, maxMemo)} }

// dominates reports whether a stored state of the set is at least as good. Machines that
// are free up to δ later can run the same schedule δ later, for δ × the weight left.
func (m *memo) dominates(set []byte, free []float64, cost, weightLeft float64) bool {
	i, found := m.latest[string(set)]
	for depth := 0; found && i >= 0 && depth < memoDepth; depth, i = depth+1, m.earlier[i] {
		state := m.states[int(i)*(len(free)+1):]
		saving, k := cost-state[0], 0
		for saving >= 0 && k < len(free) && (state[1+k]-free[k])*weightLeft <= saving {
			k++
		}
		if k == len(free) {
			return true
		}
	}
	return false
}

func (m *memo) add(set []byte, free []float64, cost float64) {
	if m.bytes > m.room {
		clear(m.latest)
		m.earlier, m.states, m.bytes = m.earlier[:0], m.states[:0], 0
	}
	last, found := m.latest[string(set)]
	if !found {
		last = -1
		m.bytes += int64(setBytes + len(set))
	}
	m.latest[string(set)] = int32(len(m.earlier))
	m.earlier = append(m.earlier, last)
	m.states = append(append(m.states, cost), free...)
	m.bytes += int64(12 + 8*len(free))
}
