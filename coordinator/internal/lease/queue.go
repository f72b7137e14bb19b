package lease

// Tiers of waiting tasks, in the order in which they are dealt.
const (
	again = iota // came back from a worker
	fresh
	last // lost while alone
	tiers
)

// A queue holds the waiting tasks in one line for each tier and entry, so that a
// worker passes over what it cannot run in constant time. A task that stops waiting
// stays in its line until it reaches the front.
type queue [tiers][][]Task

func newQueue(entries int) (q queue) {
	for tier := range q {
		q[tier] = make([][]Task, entries)
	}
	return q
}

func (q *queue) push(tier int, entry int32, t Task) { q[tier][entry] = append(q[tier][entry], t) }

// front returns the first task that waits and is of a marked entry.
func (q *queue) front(can []bool, waits func(Task) bool) (first Task, found bool) {
	for _, lines := range q {
		for entry, line := range lines {
			if len(line) == 0 || !can[entry] || found && line[0] > first {
				continue
			}
			for len(line) > 0 && !waits(line[0]) {
				line = line[1:]
			}
			lines[entry] = line
			if len(line) > 0 && (!found || line[0] < first) {
				first, found = line[0], true
			}
		}
		if found {
			break
		}
	}
	return first, found
}
