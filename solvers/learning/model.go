package learning

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
)

// maxTabulated is the most total work for which the learning curve is tabulated.
// The table then takes a few milliseconds to fill, and stays in the cache.
const maxTabulated = 1 << 16

// A model is an instance as the solvers see it.
type model struct {
	p, w, r  []float64
	a, total float64
	// curve holds the factor for each amount of work, if those are small whole numbers.
	curve    []float64
	reporter anytime.Reporter
}

// modelOf returns the model of a call, which reports the orders that its searches find.
func modelOf(c solvers.Call) *model {
	m := newModel(c.Instance)
	m.reporter = c.Improved
	return m
}

func newModel(in *solvers.Instance) *model {
	m := &model{p: in.Columns["p"], w: in.Columns["w"], r: in.Columns["r"], a: in.Params["a"]}
	whole := true
	for _, p := range m.p {
		m.total += p
		whole = whole && p == math.Trunc(p)
	}
	if whole && m.total <= maxTabulated {
		m.curve = make([]float64, int(m.total)+1)
		for work := range m.curve {
			m.curve[work] = m.computeFactor(float64(work))
		}
	}
	return m
}

// factor returns (1 − work/total)^a, the share of its normal time that a job takes
// after that much work. It falls, and is convex. The work must be a sum of p's.
func (m *model) factor(work float64) float64 {
	if m.curve != nil {
		return m.curve[int(work)]
	}
	return m.computeFactor(work)
}

// computeFactor goes through Log1p because rounding 1 − work/total first would be
// magnified a times. A sum of decimals may pass the total by a rounding error.
func (m *model) computeFactor(work float64) float64 {
	return math.Exp(m.a * math.Log1p(-min(work/m.total, 1)))
}

// end returns when a job ends, if the machine is free at t and has that factor.
func (m *model) end(job int, t, factor float64) float64 {
	return later(t, m.r[job]) + m.p[job]*factor
}

// Append implements [solvers.Model].
func (m *model) Append(before solvers.Prefix, job int) (start, end, cost float64) {
	end = m.end(job, before.Time, m.factor(before.Work))
	return later(before.Time, m.r[job]), end, m.w[job] * end
}

// cost returns Σ wC of an order.
func (m *model) cost(jobs []int) float64 {
	var t, work, sum float64
	for _, j := range jobs {
		t = m.end(j, t, m.factor(work))
		work += m.p[j]
		sum += m.w[j] * t
	}
	return sum
}

// ratio returns p/w, which is +Inf for a job without weight.
func (m *model) ratio(job int) float64 {
	if m.w[job] == 0 {
		return math.Inf(1) // also for −0
	}
	return m.p[job] / m.w[job]
}

// later is max without the care for NaN and −0 that slows the built-in.
func later(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
