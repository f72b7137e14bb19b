package suffixes

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
	"github.com/schedlab/schedlab/solvers/controllable/internal/timing"
)

// A Relaxation holds the jobs' subproblem values at some prices. A job's value is its cost and the
// price of its time. Jobs that end by t cost at least the sum of their values, less Λ(t).
type Relaxation struct {
	*Prices
	jobs           []machining.Job
	approximations []timing.Approximation
	dominance      dominance
	// by[c][j] bounds the job's value if it ends no later than cell c, and extra[j][c] is how much more that
	// is if it ends within the cell. A cell includes both its edges.
	by, extra [][]float64
	// roundingError covers a sum of values, and the curves of the search.
	roundingError float64
}

// Relax tabulates the subproblems. All costs that come of it are those of the approximations.
// It returns nil if the budget stops it, or if the numbers overflow.
func (p *Prices) Relax(jobs []machining.Job, approximations []timing.Approximation, budget *solvers.Budget) *Relaxation {
	r, cells := &Relaxation{Prices: p, jobs: jobs, approximations: approximations}, len(p.lambda)
	r.dominance = newDominance(jobs, approximations)
	for range cells {
		r.by = append(r.by, make([]float64, len(jobs)))
	}
	size := p.integral[cells]
	for j := range jobs {
		if budget.Stopped() {
			return nil
		}
		within := slices.Repeat([]float64{math.Inf(1)}, cells)
		p.times.placements(&jobs[j], &approximations[j], func(q placement) {
			value, c := p.value(&q), q.end.cell
			if value < within[c] {
				within[c] = value
			}
			if q.end.since == 0 && c > 0 && value < within[c-1] {
				within[c-1] = value
			}
		})
		// The cells before the job's first end take that one's value, so that all sums are finite.
		by := within[max(slices.IndexFunc(within, func(value float64) bool { return value < math.Inf(1) }), 0)]
		size += by + (jobs[j].Early+jobs[j].Tardy+approximations[j].Steepest())*p.times[cells]
		for c := range within {
			by = min(by, within[c])
			r.by[c][j], within[c] = by, within[c]-by
		}
		r.extra = append(r.extra, within)
	}
	size += slices.Max(p.lambda) * p.times[cells]
	if r.roundingError = 1e-14 * float64(len(jobs)+2) * size; !(r.roundingError < math.Inf(1)) {
		return nil
	}
	return r
}

// Bound returns a lower bound on the optimum.
func (r *Relaxation) Bound() float64 {
	cells := len(r.lambda)
	bound := -r.integral[cells] - r.roundingError
	for _, by := range r.by[cells-1] {
		bound += by
	}
	return bound
}

// Value returns a job's least value. It is the multiplier of "each job once" that matches the prices.
func (r *Relaxation) Value(j int) float64 { return r.by[len(r.by)-1][j] }
