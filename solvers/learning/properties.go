package learning

import "github.com/schedlab/schedlab/solvers"

// A state is the machine after some jobs: when it is free, the work done, the factor
// that this gives the next job, and the cost so far.
type state struct{ time, work, factor, cost float64 }

func (m *model) after(s state, job int) state {
	end, work := m.end(job, s.time, s.factor), s.work+m.p[job]
	return state{time: end, work: work, factor: m.factor(work), cost: s.cost + m.w[job]*end}
}

// precedes reports whether, by the paper's Properties 1 to 5, running i and then j
// from state s dominates running j and then i. With printed, Properties 2 and 4 stand
// as the paper has them, and are false.
func (m *model) precedes(s state, i, j int, printed bool) bool {
	p, w, r := m.p, m.w, m.r
	// Property 1: both are released, and p_j/p_i > w_j/w_i > 1.
	if r[i] <= s.time && r[j] <= s.time && w[j] > w[i] && p[j]*w[i] > w[j]*p[i] {
		return true
	}
	// Properties 3 and 5: i can end before j's release.
	if m.end(i, s.time, s.factor) < r[j] {
		return true
	}
	// Properties 2 and 4: j is released while i runs.
	if r[j] < s.time || r[j] < r[i] {
		return false
	}
	if printed {
		return 1 < m.ratio(i) && m.ratio(i) < m.ratio(j)
	}
	// One of the two must be clearly better, or equal orders would rule each other out.
	s.cost = 0
	ij, ji := m.after(m.after(s, i), j), m.after(m.after(s, j), i)
	return ij.cost <= ji.cost && ij.time <= ji.time && (solvers.Better(ij.cost, ji.cost) || solvers.Earlier(ij.time, ji.time))
}
