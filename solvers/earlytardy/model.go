package earlytardy

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

// A model is an instance as the solvers read it. Its methods take a pointer, because
// even an inlined call would copy both slices.
type model struct{ p, d []float64 }

func newModel(in *solvers.Instance) *model { return &model{in.Columns["p"], in.Columns["d"]} }

// Append gives a job the cost E + T + C.
func (m *model) Append(before solvers.Prefix, job int) (start, end, cost float64) {
	end = before.Time + m.p[job]
	return before.Time, end, m.cost(job, end)
}

// cost is the E + T + C of a job that ends at that time.
func (m *model) cost(job int, end float64) float64 { return costAt(end, m.d[job]) }

func costAt(end, due float64) float64 { return due + 2*positive(end-due) }

// tardiness returns the ΣT of an order.
func (m *model) tardiness(jobs []int) float64 {
	var end, total float64
	for _, job := range jobs {
		end += m.p[job]
		total += positive(end - m.d[job])
	}
	return total
}

// objective converts a value of ΣT, or a bound on it.
func (m *model) objective(tardiness float64) float64 { return sum(m.d) + 2*tardiness }

// reporter takes values of ΣT.
func (m *model) reporter(call solvers.Call) anytime.Reporter {
	constant := sum(m.d)
	return anytime.Converting(call.Improved, func(tardiness float64) float64 { return constant + 2*tardiness })
}

// spt returns the order of shortest processing time, and edd that of earliest due date.
func (m *model) spt() []int { return order.By(len(m.p), func(j int) float64 { return m.p[j] }) }
func (m *model) edd() []int { return order.By(len(m.d), func(j int) float64 { return m.d[j] }) }

func (m *model) schedule(jobs []int) solvers.Schedule {
	schedule, t := make(solvers.Schedule, len(jobs)), 0.0
	for i, job := range jobs {
		schedule[i] = solvers.Slot{Job: job, Start: t, End: t + m.p[job]}
		t = schedule[i].End
	}
	return schedule
}

func sum(values []float64) float64 {
	total := 0.0
	for _, x := range values {
		total += x
	}
	return total
}

// positive is max(x, 0), exactly, without a branch or the built-in's care for NaN.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }
