package learning

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/labeldp"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

// promises holds what the label DP may assume of this problem. Its model has the jobs
// numbered by release, so that the DP lists the remaining ones in that order.
type promises struct {
	*model
	// byRatio is the WSPT order, and rank each job's place in it.
	byRatio, rank []int
	// soonest is a lower bound on each job's end, in any schedule.
	soonest []float64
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
	pr := &promises{
		model: m, byRatio: order.By(n, m.ratio), rank: make([]int, n), soonest: make([]float64, n),
		twin: make([]int, n), leader: make([]int, n), scratch: make([]int, 0, n),
	}
	released := make([]float64, n+1) // the work of the first so many jobs
	for i, j := range pr.byRatio {
		pr.rank[j] = i
		released[i+1] = released[i] + m.p[i]
	}
	// A job that starts by some time has learnt at most from the others released by then.
	shortest := func(j int, start float64) float64 {
		count, _ := slices.BinarySearch(m.r, math.Nextafter(start, math.Inf(1)))
		return m.p[j] * m.factor(released[count]-m.p[j])
	}
	first := make(map[float64]int)
	for j, p := range m.p {
		if budget.Stopped() {
			return nil
		}
		// Whatever the wait, the job starts within it, or ends after it.
		wait := shortest(j, m.r[j])
		pr.soonest[j] = m.r[j] + shortest(j, m.r[j]+wait)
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

// bound lets the waiting jobs compete for the machine, and runs the others alone.
//
// Doing y more work takes at least the integral of the factor over it. That is concave
// in y, so up to the whole backlog it is at least y times the backlog's mean factor,
// which in turn is at least the factor halfway. At a constant factor, WSPT is best.
func (pr *promises) bound(before solvers.Prefix, rest []int) float64 {
	now := later(before.Time, pr.r[rest[0]])
	ranks := pr.scratch
	var backlog, waiting, coming float64
	for _, j := range rest {
		if pr.r[j] > now {
			break
		}
		ranks = append(ranks, pr.rank[j])
		backlog += pr.p[j]
		waiting += pr.w[j] * pr.soonest[j]
	}
	for _, j := range rest[len(ranks):] {
		coming += pr.w[j] * pr.soonest[j]
	}
	half := backlog / 2
	if pr.curve != nil {
		half = math.Ceil(half) // the table has whole numbers only
	}
	factor := pr.factor(before.Work + half)
	slices.Sort(ranks)
	queued := 0.0
	for _, rank := range ranks {
		j := pr.byRatio[rank]
		now += pr.p[j] * factor
		queued += pr.w[j] * now
	}
	return max(waiting, queued) + coming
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
