package weightedtardiness

import (
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

// backward fills the positions from the last. It takes the job with the latest due
// date if that job would be on time, which is always optimal (Elmaghraby's lemma), and
// otherwise the job of least w/p. So it is EDD when no job need be late, and WSPT when
// all must be.
func (m *model) backward() []int {
	return m.backwardBy(func(j int) float64 { return m.jobs[j].w / m.jobs[j].p })
}

// backwardBy is backward with another measure of how badly a job bears being late.
func (m *model) backwardBy(urgency func(j int) float64) []int {
	n := len(m.jobs)
	if m.latest == nil {
		m.latest = order.By(n, func(j int) float64 { return -m.jobs[j].d })
	}
	latest := m.latest
	lightest := order.By(n, urgency)
	end := totalWork(m.jobs)
	jobs, placed := make([]int, n), make([]bool, n)
	for i := n - 1; i >= 0; i-- {
		for placed[latest[0]] {
			latest = latest[1:]
		}
		for placed[lightest[0]] {
			lightest = lightest[1:]
		}
		j := latest[0]
		if solvers.Earlier(m.jobs[j].d, end) {
			j = lightest[0]
		}
		jobs[i], placed[j] = j, true
		end -= m.jobs[j].p
	}
	return jobs
}
