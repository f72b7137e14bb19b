package weightedtardiness

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
)

// relax bounds the block by tariffs, and dispatches by them. The rough ones come first,
// because a limit may cut the fine ones off.
func (b *block) relax(budget *solvers.Budget) {
	const gaps = knots - 1
	type round struct{ sample, fitCells, cells int }
	rounds := []round{{200, gaps, gaps}, {2000, 2 * gaps, 4 * gaps}, {0, 0, 16 * gaps}}
	switch {
	case len(b.jobs) > stretch:
	case b.indexable(budget) && !b.long():
		// The time-indexed search needs only a start.
		rounds[1].sample = 0
	default:
		rounds[1] = round{stretch, 8 * gaps, 8 * gaps}
	}
	rates := make([]float64, knots)
	for _, round := range rounds {
		if b.over(budget) {
			return
		}
		if round.sample > 0 {
			fitRates(rates, b.jobs, round.sample, round.fitCells, b.cost, budget)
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
