package learning

import (
	"math"
	"sort"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/labeldp"
)

// A pruning holds the dominance rules and the lower bound of the label DP. Its model has the
// jobs numbered by release, so that the DP lists the remaining ones in that order.
type pruning struct {
	*model
	busy *meanBusyTime
	// class is, for each job, the first with the same p.
	class []int
	// candidate holds, while next runs, the place plus one of each p's latest candidate.
	candidate []int
	scratch   []int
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

// newPruning returns nil if the budget stops it.
func newPruning(m *model, budget *solvers.Budget) *pruning {
	if budget.Stopped() {
		return nil
	}
	n := len(m.p)
	pr := &pruning{model: m, busy: newMeanBusyTime(m), class: make([]int, n), candidate: make([]int, n), scratch: make([]int, 0, n)}
	first := make(map[float64]int)
	for j, p := range m.p {
		if budget.Stopped() {
			return nil
		}
		if _, seen := first[p]; !seen {
			first[p] = j
		}
		pr.class[j] = first[p]
	}
	return pr
}

func (pr *pruning) search(incumbent float64, width int) labeldp.Search {
	return labeldp.Search{
		Model: pr.model, Jobs: len(pr.p), Work: pr.p,
		Next: pr.next, Bound: pr.bound, Delay: pr.delay,
		Incumbent: &incumbent, Width: width,
	}
}

// searchWith adds the Lagrangian bound, and the rules that pay only where many jobs wait at once.
func (pr *pruning) searchWith(l *lagrangian, incumbent float64, width int) labeldp.Search {
	dp, densest := pr.search(incumbent, width), newDensestFirst(pr.model)
	dp.Next, dp.Advance, dp.Reserved = nil, pr.advance, l.bytes(l.timeGrid)
	dp.Bound = func(before solvers.Prefix, rest []int) float64 {
		// The mean busy time knows which jobs remain, so it is often the better bound near the end.
		return max(l.of(before.Time, rest), pr.bound(before, rest))
	}
	allowed := make([]bool, len(pr.p))
	dp.Branches = func(before solvers.Prefix, rest []int, bounds []float64) {
		clear(allowed)
		for _, j := range pr.next(before, rest) {
			allowed[j] = true
		}
		densest.forbid(before, rest, allowed)
		l.branches(before, rest, allowed, bounds)
	}
	return dp
}

// next leaves out two kinds of job.
//
// One is released only after another job could end. Putting that other job first
// delays nothing, and the jobs that it passes only learn from it.
//
// The other is dominated by a job of the same p and no less weight, which could start as soon.
// Swapping the two changes no time.
func (pr *pruning) next(before solvers.Prefix, rest []int) []int {
	factor, firstEnd := pr.factor(before.Work), math.Inf(1)
	jobs := pr.scratch
	for _, j := range rest {
		if pr.r[j] > firstEnd {
			break
		}
		firstEnd = min(firstEnd, pr.end(j, before.Time, factor))
		candidate := &pr.candidate[pr.class[j]]
		switch {
		case *candidate > 0 && pr.w[jobs[*candidate-1]] >= pr.w[j]:
		case *candidate > 0 && pr.r[j] <= before.Time:
			jobs[*candidate-1] = j
		default:
			jobs = append(jobs, j)
			*candidate = len(jobs)
		}
	}
	for _, j := range jobs {
		pr.candidate[pr.class[j]] = 0
	}
	return jobs
}

// bound is the mean-busy-time bound. No job that is released after the prefix has
// ended can be in it, so those are all the jobs from some number on.
func (pr *pruning) bound(before solvers.Prefix, rest []int) float64 {
	now := later(before.Time, pr.r[rest[0]])
	waiting := sort.Search(len(rest), func(i int) bool { return pr.r[rest[i]] > now })
	return pr.busy.of(now, before.Work, rest[:waiting], len(pr.r)-len(rest)+waiting)
}

// delay holds because durations do not depend on the time: no job is held up by more
// than the first is, and nothing starts before the first release anyway.
func (pr *pruning) delay(before solvers.Prefix, time float64, rest []int) float64 {
	weight := 0.0
	for _, j := range rest {
		weight += pr.w[j]
	}
	release := pr.r[rest[0]]
	return weight * (later(time, release) - later(before.Time, release))
}

// advance holds because, once all jobs are released, the machine never idles.
func (pr *pruning) advance(before solvers.Prefix, time float64, rest []int) float64 {
	release := pr.r[rest[len(rest)-1]]
	if before.Time <= release {
		return 0
	}
	return -pr.delay(before, later(time, release), rest)
}
