package optimise

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

// A tariff prices machine time, evenly within each of some equal periods. It is 0 outside them.
type tariff struct {
	origin, period float64
	// paid[i] is the price of all the time before period i.
	paid []float64
}

func (t *tariff) until(time float64) float64 {
	at := min(max((time-t.origin)/t.period, 0), float64(len(t.paid)-1))
	i := min(int(at), len(t.paid)-2)
	return t.paid[i] + (at-float64(i))*(t.paid[i+1]-t.paid[i])
}

// priceBound lets jobs overlap, but charges them for machine time. No schedule buys more
// than there is, so the jobs' least bills, less the price of all the time, are a bound.
// It needs no table, and serves where a grid would be too large or too coarse.
func (s *incumbent) priceBound(budget *solvers.Budget) {
	n := len(s.best)
	if s.over(budget) {
		return
	}
	periods := min(4*n, max(5_000_000/n, 50))
	t := s.tariff(periods)
	if !(t.period > 0) {
		return
	}
	all := t.paid[periods]
	// Each bill is a difference of sums as large as all, taken at a rounded time.
	bound := -all * (1 + 1e-15*float64(n)*(float64(periods)+t.origin/t.period))
	for j := range s.in.Jobs {
		if budget.Stopped() {
			return
		}
		job := &s.in.Jobs[j]
		bill := func(end float64) float64 { return job.Finishing(end) + t.until(end) - t.until(end-job.PMin) }
		// The bill is straight between the ends tried.
		least := min(bill(job.PMin), bill(max(job.D, job.PMin)))
		for i := range t.paid {
			edge := t.origin + float64(i)*t.period
			if job.Finishing(edge+job.PMin) < least {
				least = min(least, bill(edge+job.PMin))
			}
			if edge >= job.PMin && job.Finishing(edge) < least {
				least = min(least, bill(edge))
			}
		}
		bound += s.cheapest[j] + least
	}
	if bound > s.lower {
		s.lower = bound
	}
}

// tariff prices each moment at what the incumbent would pay for losing it.
func (s *incumbent) tariff(periods int) tariff {
	t := tariff{origin: s.best[0].Start, paid: make([]float64, periods+1)}
	t.period = (s.best[len(s.best)-1].End - t.origin) / float64(periods)
	price, next := 0.0, math.Inf(1)
	for _, slot := range slices.Backward(s.best) {
		job, later := &s.in.Jobs[slot.Job], price
		if solvers.Earlier(slot.End, next) {
			price, later = 0, 0
		}
		if slot.End > job.D {
			price += job.Tardy
		} else if slot.End < job.D {
			price = max(0, price-job.Early)
		}
		from, to := (slot.Start-t.origin)/t.period, (slot.End-t.origin)/t.period
		for i := max(int(from), 0); i < periods && float64(i) < to; i++ {
			t.paid[i+1] += (price + later) / 2 * t.period * max(0, min(to, float64(i+1))-max(from, float64(i)))
		}
		next = slot.Start
	}
	for i := range periods {
		t.paid[i+1] += t.paid[i]
	}
	return t
}
