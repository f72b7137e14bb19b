package parallel

// A queue is a binary heap whose first entry has the least key, and the least id among
// equals. It stands in for container/heap, which allocates on every push.
type queue []entry

type entry struct {
	key float64
	id  int
}

func (a entry) before(b entry) bool { return a.key < b.key || a.key == b.key && a.id < b.id }

func (q *queue) push(e entry) {
	*q = append(*q, e)
	heap, i := *q, len(*q)-1
	for ; i > 0 && e.before(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = e
}

// pop removes the first entry.
func (q *queue) pop() {
	last := (*q)[len(*q)-1]
	if *q = (*q)[:len(*q)-1]; len(*q) > 0 {
		q.replace(last)
	}
}

// replace removes the first entry and adds another.
func (q *queue) replace(e entry) {
	heap, i := *q, 0
	for child := 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(e) {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = e
}
