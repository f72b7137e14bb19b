package earlytardy

import "github.com/schedlab/schedlab/solvers"

// A specialCase is a result of section 3: an order is optimal if every job of it
// meets a condition.
type specialCase struct {
	name  string
	order []int
	// holds is given a position, and the times at which its job starts and ends.
	holds func(i int, start, end float64) bool
}

// specialCases lists the narrower cases first, so that each can be the one that is named.
func (m *model) specialCases(spt, edd []int) []specialCase {
	p, d := m.p, m.d
	return []specialCase{
		{"Theorem 1", spt, func(i int, _, _ float64) bool { return d[spt[i]] == d[spt[0]] }},
		{"Proposition 1", spt, func(i int, _, end float64) bool { return end > d[spt[i]] }},
		// If any order has every job early, EDD has.
		{"Proposition 2", edd, func(i int, _, end float64) bool { return end < d[edd[i]] }},
		{"Proposition 4", spt, func(i int, _, _ float64) bool {
			if i == 0 {
				return p[spt[0]] == d[spt[0]]
			}
			return p[spt[i]] == d[spt[i]]-d[spt[i-1]]
		}},
		{"Proposition 3", spt, func(i int, _, end float64) bool {
			return !solvers.Earlier(end, d[spt[i]]) && !solvers.Earlier(d[spt[i]], end)
		}},
		// T ≤ p says that the job starts by its due date.
		{"Theorem 2", edd, func(i int, start, _ float64) bool { return start <= d[edd[i]] }},
		{"Theorem 3", spt, func(i int, _, end float64) bool {
			return i == len(spt)-1 || d[spt[i]]+p[spt[i]] <= end+p[spt[i+1]]
		}},
	}
}

func (m *model) meets(c specialCase) bool {
	start := 0.0
	for i, job := range c.order {
		if !c.holds(i, start, start+m.p[job]) {
			return false
		}
		start += m.p[job]
	}
	return true
}
