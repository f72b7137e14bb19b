package continuous

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

// overdue returns multipliers for each period up to the tail. Each is raised by the least that a path
// loses by beginning with that job from then on. That hardly shortens the shortest paths, and so adds
// to the bound of a state that has passed a job's best starts. It returns nil if the budget ends.
func (w *network) overdue(budget *solvers.Budget) [][]float64 {
	raised, least := make([][]float64, w.tail+1), slices.Repeat([]float64{math.Inf(1)}, len(w.jobs))
	var best function
	for period := w.tail; period >= 0; period-- {
		from, until := w.cuts[period], w.cuts[period+1]
		best = appendLeast(best[:0], w.function(w.row(period)[0]), w.function(w.fresh[period]), from, until)
		raised[period] = slices.Clone(w.multipliers)
		for j, job := range w.jobs {
			if budget.Stopped() {
				return nil
			}
			if job.r <= from {
				w.own = w.appendBeginning(w.own[:0], j, period, until)
				least[j] = min(least[j], leastExcess(w.own, best, from, until))
			}
			raised[period][j] += least[j]
		}
	}
	return raised
}

// completionBounds returns for each period a network for the states whose first machine falls free in
// it, and their size, or nil at a limit. Periods that are close together share one.
func (w *network) completionBounds(budget *solvers.Budget) (networks []*network, bytes int64) {
	const perStart = 3 // networks for the mean time between two starts, at most
	raised := w.overdue(budget)
	if raised == nil {
		return nil, 0
	}
	spacing, scratch := w.work/float64(perStart*len(w.jobs)*w.machines), &network{instance: w.instance}
	for first := 0; first <= w.tail; first = len(networks) {
		end := first + 1
		for end < w.tail && w.cuts[end] < w.cuts[first]+spacing {
			end++
		}
		if first == w.tail { // the last period is the tail's too
			end++
		}
		// The machines' last jobs started and end within the longest duration of that time.
		earliest, latest := max(int(w.period(w.cuts[first]-w.longest, 0))-1, 0), w.tail+1
		if first < w.tail {
			latest = int(w.period(w.cuts[end]+w.longest, 0))
		}
		if !scratch.solve(raised[first], earliest, budget) {
			return nil, 0
		}
		excerpt := scratch.excerpt(latest)
		if bytes += excerpt.bytes(); !budget.Affords(2 * (bytes + w.bytes() + scratch.bytes())) {
			return nil, 0
		}
		networks = append(networks, slices.Repeat([]*network{excerpt}, end-first)...)
	}
	return networks, bytes
}
