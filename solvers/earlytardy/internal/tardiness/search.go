package tardiness

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

const (
	// jobBytes covers the copies of a job that the solvers hold, and its table's header.
	jobBytes = 400
	// frameBytes covers one level of recursion, and the smaller stacks left behind.
	frameBytes = 1024
	// maxDepth keeps the recursion far from Go's limit on a stack.
	maxDepth = 200_000
)

// A search is Lawler's decomposition with a memo. Every subproblem is a run of one
// slice in EDD order, from which the longer jobs have been taken out for the while.
type search struct {
	budget    *solvers.Budget
	memo      memo
	positions []position // a stack: those of every subproblem under way
	work      int64      // the jobs that may still be scanned; below 0 the search is over
	depth     int        // the levels of recursion that are left
}

// optimise returns an optimal order of jobs that run from start, or nil if the budget
// or the allowance of work, counted in jobs scanned, runs out first. The jobs must be
// ranked, and held is the memory that is in use already.
func optimise(jobs []job, start, work, held int64, budget *solvers.Budget) []job {
	depth := min(int64(len(jobs)), maxDepth, budget.Memory()/2/frameBytes)
	s := search{
		budget: budget,
		memo:   memo{tables: make([]table, len(jobs)), bytes: held + depth*frameBytes, budget: budget},
		work:   work,
		depth:  int(depth),
	}
	order := slices.Clone(jobs)
	if !s.arrange(order, start, start+length(order)) {
		return nil
	}
	return order
}

// arrange turns the EDD order of jobs that fill start to end into an optimal one.
// The memo holds costs only, so each choice is made again from them.
func (s *search) arrange(jobs []job, start, end int64) bool {
	for {
		if jobs, end = trim(jobs, end); len(jobs) < 2 {
			return true
		}
		k := longest(jobs)
		_, best := s.branch(jobs, k, start, end)
		if s.work < 0 {
			return false
		}
		long := jobs[k]
		move(jobs, k, best.before)
		if !s.arrange(jobs[best.before+1:], best.end, end) {
			return false
		}
		jobs, end = jobs[:best.before], best.end-long.p
	}
}

// optimum returns the least tardiness of jobs that fill start to end. Once the search
// is over, neither its result nor the content of jobs means anything.
func (s *search) optimum(jobs []job, start, end int64) int64 {
	if jobs, end = trim(jobs, end); len(jobs) < 2 {
		return cost(jobs, start)
	}
	k := longest(jobs)
	rank, at := jobs[k].spt, key{start, jobs[0].edd, jobs[len(jobs)-1].edd}
	least, found := s.memo.get(rank, at)
	if !found {
		if least, _ = s.branch(jobs, k, start, end); s.work >= 0 {
			s.memo.put(rank, at, least)
		}
	}
	return least
}

// branch tries the longest job, jobs[k], in each position that the rules leave.
func (s *search) branch(jobs []job, k int, start, end int64) (least int64, best position) {
	n, long, base := len(jobs), jobs[k], len(s.positions)
	if s.work -= int64(n); s.work < 0 || s.depth == 0 || !s.budget.Node() {
		s.work = -1
		return 0, best
	}
	s.positions = appendPositions(s.positions, jobs, k, start)
	copy(jobs[k:], jobs[k+1:])
	s.depth--
	least = math.MaxInt64
	for _, at := range s.positions[base:] {
		total := max(at.end-long.d, 0) + s.optimum(jobs[:at.before], start, at.end-long.p)
		if s.work >= 0 && total < least {
			total += s.optimum(jobs[at.before:n-1], at.end, end)
		}
		if s.work < 0 || s.budget.Stopped() {
			s.work = -1
			return 0, best
		}
		if total < least {
			least, best = total, at
		}
	}
	s.depth++
	s.positions = s.positions[:base]
	copy(jobs[k+1:], jobs[k:])
	jobs[k] = long
	return least, best
}
