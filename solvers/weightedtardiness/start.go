package weightedtardiness

import (
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

// backwardRule fills the positions from the last. It takes the job with the latest due
// date if that job would be on time, which is always optimal (Elmaghraby's lemma), and
// otherwise the job of least w/p. So it is EDD when no job need be late, and WSPT when
// all must be.
func backwardRule(in *solvers.Instance) []int {
	p, w, d := in.Columns["p"], in.Columns["w"], in.Columns["d"]
	n := len(p)
	latest := order.By(n, func(j int) float64 { return -d[j] })
	lightest := order.By(n, func(j int) float64 { return w[j] / p[j] })
	end := 0.0
	for _, x := range p {
		end += x
	}
	jobs, placed := make([]int, n), make([]bool, n)
	for i := n - 1; i >= 0; i-- {
		for placed[latest[0]] {
			latest = latest[1:]
		}
		for placed[lightest[0]] {
			lightest = lightest[1:]
		}
		j := latest[0]
		if solvers.Earlier(d[j], end) {
			j = lightest[0]
		}
		jobs[i], placed[j] = j, true
		end -= p[j]
	}
	return jobs
}
