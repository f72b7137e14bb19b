package tardiness

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
)

type key struct {
	start                int64
	first, last, longest int32
}
type entry struct {
	cost   int64
	before int
}
type position struct {
	before int
	end    int64
}

type search struct {
	budget    *solvers.Budget
	memo      map[key]entry
	positions []position
}

func newSearch(budget *solvers.Budget) *search { return &search{budget: budget, memo: map[key]entry{}} }

func (s *search) solve(jobs []job, start int64) (int64, bool) {
	e := s.optimum(jobs, start)
	if s.budget.Stopped() {
		return 0, false
	}
	s.arrange(jobs, start)
	return e.cost, true
}

func longest(jobs []job) int {
	k, rank := 0, int32(-1)
	for i := range jobs {
		if jobs[i].spt > rank {
			k, rank = i, jobs[i].spt
		}
	}
	return k
}

func (s *search) arrange(jobs []job, start int64) {
	if len(jobs) < 2 {
		return
	}
	h, k := s.optimum(jobs, start).before, longest(jobs)
	long := jobs[k]
	copy(jobs[k:h], jobs[k+1:])
	jobs[h] = long
	s.arrange(jobs[:h], start)
	for _, j := range jobs[:h+1] {
		start += j.p
	}
	s.arrange(jobs[h+1:], start)
}

func (s *search) optimum(jobs []job, start int64) entry {
	n := len(jobs)
	if n < 2 {
		return entry{cost: cost(jobs, start)}
	}
	k := longest(jobs)
	at := key{start, jobs[0].edd, jobs[n-1].edd, jobs[k].spt}
	if e, ok := s.memo[at]; ok || !s.budget.Node() {
		return e
	}
	long := jobs[k]
	base := len(s.positions)
	end := start
	for i := range k {
		end += jobs[i].p
	}
	var need, change, least int64
	for h := k; h < n; h++ {
		j := &jobs[h]
		end += j.p
		if h > k {
			need = max(need, j.d+j.p)
			change += max(end-long.d, 0) - max(end-j.p-long.d, 0) + max(end-long.p-j.d, 0) - max(end-j.d, 0)
			least = min(least, change)
		}
		if end >= need && change == least && (h == n-1 || end < jobs[h+1].d) {
			s.positions = append(s.positions, position{h, end})
		}
	}
	copy(jobs[k:], jobs[k+1:])
	best := entry{cost: math.MaxInt64}
	for _, c := range s.positions[base:] {
		total := max(c.end-long.d, 0) + s.optimum(jobs[:c.before], start).cost + s.optimum(jobs[c.before:n-1], c.end).cost
		if total < best.cost {
			best = entry{total, c.before}
		}
	}
	s.positions = s.positions[:base]
	copy(jobs[k+1:], jobs[k:])
	jobs[k] = long
	s.memo[at] = best
	return best
}
