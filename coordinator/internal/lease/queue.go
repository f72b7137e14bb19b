package lease

// Tiers of waiting tasks, in the order in which they are dealt.
const (
	again = iota // came back from a worker
	fresh
	last // lost while alone
	tiers
)

// A queue holds the waiting tasks in one line for each tier and entry, so that a
// worker passes over what it cannot run in constant time. A task that is claimed or
// closed stays in its line until it reaches the front.
type queue [tiers][][]Task

func newQueue(entries int) (q queue) {
	for tier := range q {
		q[tier] = make([][]Task, entries)
	}
	return q
}

func (q *queue) push(tier int, entry int32, t Task) { q[tier][entry] = append(q[tier][entry], t) }

// front returns the line that begins with the first task that waits and is of a marked
// entry, or nil.
func (q *queue) front(can []bool, waits func(Task) bool) (first *[]Task) {
	for _, lines := range q {
		for entry := range lines {
			if !can[entry] {
				continue
			}
			line := &lines[entry]
			ahead := func() bool { return len(*line) > 0 && (first == nil || (*line)[0] < (*first)[0]) }
			for ahead() && !waits((*line)[0]) {
				*line = (*line)[1:]
			}
			if ahead() {
				first = line
			}
		}
		if first != nil {
			break
		}
	}
	return first
}
