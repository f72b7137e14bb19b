package learning

import (
	"math"
	"sort"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/labeldp"
)

// promises holds what the label DP may assume of this problem. Its model has the jobs
// numbered by release, so that the DP lists the remaining ones in that order.
type promises struct {
	*model
	busy *busyBound
	// twin is the first job with the same p.
	twin []int
	// leader holds, while next runs, the place plus one of each p's latest candidate.
	leader  []int
	scratch []int
}

// byRelease returns the model with its jobs numbered by release, and their old numbers.
func (m *model) byRelease() (*model, []int) {
	jobs := m.sorted(0)
	pick := func(column []float64) []float64 {
		picked := make([]float64, len(jobs))
		for i, j := range jobs {
			picked[i] = column[j]
		}
		return picked
	}
	return &model{p: pick(m.p), w: pick(m.w), r: pick(m.r), a: m.a, total: m.total, curve: m.curve}, jobs
}

// newPromises returns nil if the budget stops it.
func newPromises(m *model, budget *solvers.Budget) *promises {
	if budget.Stopped() {
		return nil
	}
	n := len(m.p)
	pr := &promises{model: m, busy: newBusyBound(m), twin: make([]int, n), leader: make([]int, n), scratch: make([]int, 0, n)}
	first := make(map[float64]int)
	for j, p := range m.p {
		if budget.Stopped() {
			return nil
		}
		if _, seen := first[p]; !seen {
			first[p] = j
		}
		pr.twin[j] = first[p]
	}
	return pr
}

func (pr *promises) search(incumbent float64, width int) labeldp.Search {
	return labeldp.Search{
		Model: pr.model, Jobs: len(pr.p), Work: pr.p,
		Next: pr.next, Bound: pr.bound, Delay: pr.delay,
		Incumbent: &incumbent, Width: width,
	}
}

// next leaves out two kinds of job.
//
// One is released only after another job could end. Putting that other job first
// delays nothing, and the jobs that it passes only learn from it.
//
// The other has a twin of the same p and no less weight, which could start as soon.
// Swapping the two changes no time.
func (pr *promises) next(before solvers.Prefix, rest []int) []int {
	factor, firstEnd := pr.factor(before.Work), math.Inf(1)
	jobs := pr.scratch
	for _, j := range rest {
		if pr.r[j] > firstEnd {
			break
		}
		firstEnd = min(firstEnd, pr.end(j, before.Time, factor))
		leader := &pr.leader[pr.twin[j]]
		switch {
		case *leader > 0 && pr.w[jobs[*leader-1]] >= pr.w[j]:
		case *leader > 0 && pr.r[j] <= before.Time:
			jobs[*leader-1] = j
		default:
			jobs = append(jobs, j)
			*leader = len(jobs)
		}
	}
	for _, j := range jobs {
		pr.leader[pr.twin[j]] = 0
	}
	return jobs
}

// bound is the mean-busy-time bound. No job that is released after the prefix has
// ended can be in it, so those are all the jobs from some number on.
func (pr *promises) bound(before solvers.Prefix, rest []int) float64 {
	now := later(before.Time, pr.r[rest[0]])
	waiting := sort.Search(len(rest), func(i int) bool { return pr.r[rest[i]] > now })
	return pr.busy.of(now, before.Work, rest[:waiting], len(pr.r)-len(rest)+waiting)
}

// delay holds because durations do not depend on the time: no job is held up by more
// than the first is, and nothing starts before the first release anyway.
func (pr *promises) delay(before solvers.Prefix, time float64, rest []int) float64 {
	weight := 0.0
	for _, j := range rest {
		weight += pr.w[j]
	}
	release := pr.r[rest[0]]
	return weight * (later(time, release) - later(before.Time, release))
}
