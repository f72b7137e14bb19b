package learning

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
)

// densestFirst is Smith's rule with an allowance for learning. Let job i have the greatest w/p of
// those that remain. If it is released, it can move ahead of any jobs that would run before it.
// Passing a job k, which starts with the factor f and the work R still to do, adds to the cost at most
//
//	f · (linear + learning/R),
//	linear   = pᵢwₖ − wᵢpₖ ≤ 0,
//	learning = a·pᵢpₖ·((wᵢ − wₖ)⁺ + wᵢ·max(a − 1, 1)/2).
//
// The first term of learning is for what i no longer learns from k. The second is for the jobs
// from k on, which weigh at most wᵢ/pᵢ for each unit of work, and are held up because i does not
// learn while it runs. Idle time only absorbs such delays.
//
// So k does not come next if passing it gains more than passing all the others could lose.
type densestFirst struct {
	*model
	// passings[i][k] is made when i is first the densest.
	passings [][]passing
}

func newDensestFirst(m *model) *densestFirst { return &densestFirst{m, make([][]passing, len(m.p))} }

// A passing has the terms for a pair of jobs. Their bound rises with R up to the most, at peak, and then falls.
type passing struct{ linear, learning, peak, most float64 }

func (p *passing) at(factor, left float64) float64 { return factor * (p.linear + p.learning/left) }

func (d *densestFirst) of(i int) []passing {
	if d.passings[i] != nil {
		return d.passings[i]
	}
	p, w := d.p, d.w
	d.passings[i] = make([]passing, len(p))
	for k := range p {
		pair := &d.passings[i][k]
		pair.linear = p[i]*w[k]*(1+roundoff) - w[i]*p[k]
		pair.learning = d.a * p[i] * p[k] * (max(w[i]-w[k], 0) + w[i]*max(d.a-1, 1)/2)
		if pair.peak = math.Inf(1); pair.linear < 0 {
			pair.peak = max(pair.learning*(1-1/d.a)/-pair.linear, p[i]+p[k])
			pair.most = pair.at(d.computeFactor(d.total-min(pair.peak, d.total)), pair.peak)
		}
	}
	return d.passings[i]
}

// forbid takes from those allowed the jobs of rest that do not come next in any best order.
func (d *densestFirst) forbid(before solvers.Prefix, rest []int, allowed []bool) {
	i, left := rest[0], 0.0
	for _, k := range rest {
		if left += d.p[k]; d.w[k]*d.p[i] > d.w[i]*d.p[k] {
			i = k
		}
	}
	if d.r[i] > before.Time {
		return
	}
	passings, factor, loss := d.of(i), d.factor(before.Work), 0.0
	for _, k := range rest {
		switch pair := &passings[k]; {
		case k == i:
		case pair.peak < left:
			loss += later(pair.most, 0)
		default:
			loss += later(pair.at(factor, left), 0)
		}
	}
	for _, k := range rest {
		if k != i && passings[k].at(factor, left)+loss < 0 {
			allowed[k] = false
		}
	}
}
