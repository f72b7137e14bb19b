package learning

import "container/heap"

// dispatch returns the order that never idles while a job waits, and always starts
// the waiting job of least p/w.
func (pr *promises) dispatch() []int {
	n := len(pr.p)
	jobs := make([]int, 0, n)
	var waiting rankHeap
	now := state{factor: 1}
	for released := 0; len(jobs) < n; {
		if len(waiting) == 0 {
			now.time = later(now.time, pr.r[released])
		}
		for ; released < n && pr.r[released] <= now.time; released++ {
			waiting = append(waiting, pr.rank[released])
			heap.Fix(&waiting, len(waiting)-1)
		}
		job := pr.byRatio[waiting[0]]
		heap.Pop(&waiting)
		jobs, now = append(jobs, job), pr.after(now, job)
	}
	return jobs
}

// A rankHeap has the least rank on top. Pop returns nothing, which saves boxing it.
type rankHeap []int

func (h *rankHeap) Len() int           { return len(*h) }
func (h *rankHeap) Less(i, k int) bool { return (*h)[i] < (*h)[k] }
func (h *rankHeap) Swap(i, k int)      { (*h)[i], (*h)[k] = (*h)[k], (*h)[i] }
func (h *rankHeap) Push(rank any)      { *h = append(*h, rank.(int)) }
func (h *rankHeap) Pop() any           { *h = (*h)[:len(*h)-1]; return nil }
