package weightedtardiness

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
)

// relax bounds the block by tariffs, and dispatches by them. The rough ones come first,
// because a limit may cut the fine ones off.
func (b *block) relax(budget *solvers.Budget) {
	const gaps = knots - 1
	rates, fitted := make([]float64, knots), 0
	for _, round := range [...]struct{ sample, fitCells, cells int }{{200, gaps, gaps}, {2000, 2 * gaps, 4 * gaps}, {0, 0, 16 * gaps}} {
		if b.over(budget) {
			return
		}
		if round.sample > 0 && fitted < len(b.jobs) {
			fitRates(rates, b.jobs, round.sample, round.fitCells, b.cost, budget)
			fitted = round.sample
		}
		q := newQuote(b.jobs, rates, round.cells, budget)
		if q == nil {
			return
		}
		bound := q.bound(solvers.Prefix{}, b.best)
		if b.bound = max(b.bound, bound); b.quote == nil || bound > b.quote.bound(solvers.Prefix{}, b.best) {
			b.quote = q
		}
		b.dispatch(q, budget)
	}
}

// dispatch tries the backward rule with the late jobs in the order of the quote, and
// then by w/p. A job that the quote has on time is late only if no other is left.
func (b *block) dispatch(q *quote, budget *solvers.Budget) {
	for _, byEnd := range [...]bool{true, false} {
		if b.over(budget) {
			return
		}
		b.offer(b.backwardBy(func(j int) float64 {
			job := &b.jobs[j]
			ratio := job.w / job.p
			switch {
			case q.end[j] <= job.d:
				return ratio
			case byEnd:
				return -math.Floor(q.end[j]/q.width) - 1/(1+ratio)
			}
			return -1 / ratio
		}))
	}
}
