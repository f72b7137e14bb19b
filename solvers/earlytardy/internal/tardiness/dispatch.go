package tardiness

// dispatch returns the order of the modified due date rule: next is the job with the
// least max(d, t+p). The jobs must be ranked.
func dispatch(jobs []job) []job {
	var start int64
	n := len(jobs)
	bySlack := make([]job, n)
	sortInto(bySlack, jobs, func(j job) int64 { return max(j.d-j.p, 0) })
	bySPT := sptOrder(jobs)
	taken := make([]bool, n) // by EDD place: run already, or among the urgent
	var urgent rankHeap      // the jobs with t+p ≥ d, of which the shortest is best
	order := make([]job, 0, n)
	for slack, due := 0, 0; len(order) < n; {
		for ; slack < n && bySlack[slack].d-bySlack[slack].p <= start; slack++ {
			if j := bySlack[slack]; !taken[j.edd] {
				taken[j.edd] = true
				urgent.push(j.spt)
			}
		}
		for due < n && taken[due] {
			due++
		}
		var next job
		if len(urgent) > 0 && (due == n || start+bySPT[urgent[0]].p <= jobs[due].d) {
			next = bySPT[urgent.pop()]
		} else {
			next, taken[due] = jobs[due], true
		}
		order = append(order, next)
		start += next.p
	}
	return order
}

// dispatchBy is dispatch with other due dates. The jobs in its order have their own.
func dispatchBy(jobs []job, due []int64) []job {
	others := make([]job, len(jobs))
	for i, j := range jobs {
		others[i] = job{p: j.p, d: due[i], id: int32(i)}
	}
	rank(others)
	order := dispatch(others)
	for i, j := range order {
		order[i] = jobs[j.id]
	}
	return order
}

// sptOrder returns ranked jobs from the shortest to the longest.
func sptOrder(jobs []job) []job {
	order := make([]job, len(jobs))
	for _, j := range jobs {
		order[j.spt] = j
	}
	return order
}

// A rankHeap is a binary min-heap; container/heap would allocate at every push.
type rankHeap []int32

func (h *rankHeap) push(rank int32) {
	heap := append(*h, rank) //nolint:gocritic // stored below
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/2] > rank; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *h = rank, heap
}

func (h *rankHeap) pop() int32 {
	heap, n := *h, len(*h)-1
	top, last, i := heap[0], heap[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if heap[child+1] < heap[child] {
			child++
		}
		if last <= heap[child] {
			break
		}
		heap[i] = heap[child]
	}
	heap[i], *h = last, heap[:n]
	return top
}
