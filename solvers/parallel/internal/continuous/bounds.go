package continuous

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

// excesses returns, for each period of the network up to the tail, the least that a path loses by beginning with
// each job in that period. It returns nil if the budget ends.
func (w *network) excesses(budget *solvers.Budget) [][]float64 {
	excesses := make([][]float64, w.tail+1)
	var best function
	for period := w.first; period <= w.tail; period++ {
		from, until := w.cuts[period], w.cuts[period+1]
		best = appendLeast(best[:0], w.function(w.row(period)[0]), w.function(w.fresh[period-w.first]), from, until)
		excesses[period] = slices.Repeat([]float64{math.Inf(1)}, len(w.jobs))
		for j := range w.allowed[period].All() {
			if budget.Stopped() {
				return nil
			}
			w.own = w.appendBeginning(w.own[:0], j, period, until)
			excesses[period][j] = leastExcess(w.own, best, from, until)
		}
	}
	return excesses
}

// bounds are the completion bounds that come of one set of multipliers.
//
// A shortest path does not see that a job's best starts have passed. So each period has multipliers of its own,
// each raised by the job's least excess from then on. That hardly shortens the paths, and adds to the bound of
// a state that has such a job left.
type bounds struct {
	raised [][]float64
	// networks has one for the states whose first machine falls free in each period, or nil until it is needed.
	networks []*network
	scratch  *network
	kept     int64 // the bytes of the networks
}

// newBounds takes over a solved network. It returns nil if the budget ends.
func newBounds(w *network, budget *solvers.Budget) *bounds {
	excesses := w.excesses(budget)
	if excesses == nil {
		return nil
	}
	b := &bounds{raised: make([][]float64, w.tail+1), networks: make([]*network, w.tail+2), scratch: w}
	least := excesses[w.tail]
	for period := w.tail; period >= 0; period-- {
		b.raised[period] = slices.Clone(w.multipliers)
		for j := range w.allowed[w.tail].All() {
			if period >= w.first {
				least[j] = min(least[j], excesses[period][j])
			}
			b.raised[period][j] += least[j]
		}
	}
	return b
}

func (b *bounds) bytes() int64 { return b.kept + b.scratch.bytes() }

// build makes the network of a period, and of those that share it, unless a limit comes.
func (b *bounds) build(period int, budget *solvers.Budget) {
	w := b.scratch
	next, _ := slices.BinarySearch(w.shared, period+1)
	first, end := w.shared[next-1], w.shared[next]
	// The machines' last jobs started and end within the longest duration of those periods.
	earliest, latest := max(int(w.period(w.cuts[first]-w.longest, 0))-1, 0), w.tail+1
	if first < w.tail {
		latest = int(w.period(w.cuts[end]+w.longest, 0))
	}
	if w.solve(b.raised[first], earliest, budget) {
		excerpt := w.excerpt(latest)
		for b.kept += excerpt.bytes(); first < end; first++ {
			b.networks[first] = excerpt
		}
	}
}
