package continuous

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/jobset"
)

// A network holds, for some multipliers, the least reduced cost of one machine's path as a function of
// the time at which it begins. It has only the periods from first on.
type network struct {
	*instance
	multipliers []float64
	first       int
	// allowed has the jobs that may start in each period.
	allowed []jobset.Set
	// roundoff is more than the rounding error of a bound.
	roundoff float64
	// found counts the pieces that it took to solve.
	found int
	// pieces holds all the functions.
	pieces function
	// onward has a row for each period. Its j-th function is for the paths that are empty, or begin at
	// once with job j or a later one.
	onward []span
	// fresh has for each period the function for the paths that are empty, or whose first job is released
	// in a later one. It holds until every job that starts in the period has ended.
	fresh []span
	own   function // scratch
}

// A span is a part of the pieces.
type span struct{ first, end int32 }

const pieceBytes = 32

// newNetwork allows some jobs from their releases on.
func newNetwork(s *instance, jobs jobset.Set) *network {
	w := &network{instance: s, allowed: make([]jobset.Set, s.tail+2)}
	for period := range w.allowed {
		w.allowed[period] = jobset.New(len(s.jobs))
		for j := range jobs.All() {
			if s.jobs[j].r <= s.cuts[period] && period <= s.tail {
				w.allowed[period].Add(j)
			}
		}
	}
	return w
}

func (w *network) function(s span) function { return w.pieces[s.first:s.end] }

func (w *network) row(period int) []span {
	return w.onward[(period-w.first)*(len(w.jobs)+1):][:len(w.jobs)+1]
}

func (w *network) has(period int16) bool { return int(period)-w.first < len(w.fresh) }

func (w *network) bytes() int64 {
	return int64(pieceBytes*cap(w.pieces) + 8*(cap(w.onward)+cap(w.fresh)+len(w.jobs)))
}

func (w *network) keepLeast(f, g function, from, until float64) span {
	first := len(w.pieces)
	w.pieces = appendLeast(w.pieces, f, g, from, until)
	return span{int32(first), int32(len(w.pieces))}
}

// solve fills the network back to a period, and reports false at a limit. Within a period the same jobs are
// released, so there a path runs them in WSPT order.
func (w *network) solve(multipliers []float64, first int, budget *solvers.Budget) bool {
	const mostPieces = 1 << 22
	n, periods := len(w.jobs), w.tail+2-first
	w.multipliers, w.first, w.pieces = multipliers, first, append(w.pieces[:0], piece{job: none})
	w.roundoff, w.found = 0, 0
	for _, multiplier := range multipliers {
		w.roundoff += 1e-13 * math.Abs(multiplier) * float64(w.machines)
	}
	fresh := span{0, 1}
	w.onward, w.fresh = slices.Grow(w.onward[:0], periods*(n+1))[:periods*(n+1)], slices.Grow(w.fresh[:0], periods)[:periods]
	for period := w.tail + 1; period >= first; period-- {
		from, until, row := w.cuts[period], w.cuts[period+1], w.row(period)
		w.fresh[period-first], row[n] = fresh, span{0, 1}
		for j := n - 1; j >= 0; j-- {
			if row[j] = row[j+1]; w.jobs[j].r == from {
				fresh = w.release(fresh, j, period)
			}
			if !w.allowed[period].Has(j) {
				continue
			}
			if budget.Stopped() || len(w.pieces) > mostPieces || !budget.Affords(4*w.bytes()) {
				return false
			}
			w.own = w.appendBeginning(w.own[:0], j, period, until)
			if row[j] = w.keepLeast(w.function(row[j+1]), w.own, from, until); !slices.ContainsFunc(w.function(row[j]), func(p piece) bool { return p.job == j }) {
				w.pieces, row[j] = w.pieces[:row[j].first], row[j+1]
			}
		}
	}
	return budget.Node()
}

// release adds to fresh the paths that begin with a job, or wait for it.
func (w *network) release(fresh span, j, period int) span {
	r, waits := w.jobs[j].r, w.allowed[period].Has(j)
	until := r + w.longest
	w.own = append(w.own[:0], piece{job: none})
	for ; w.cuts[period] < until; period++ {
		if w.allowed[period].Has(j) {
			w.own = w.appendBeginning(w.own, j, period, min(w.cuts[period+1], until))
		} else {
			w.own = append(w.own, piece{from: w.cuts[period], job: none})
		}
	}
	if waits {
		w.own[0] = piece{intercept: w.own[1].at(r), job: j}
	}
	return w.keepLeast(w.function(fresh), w.own, w.cuts[0], until)
}

// appendBeginning appends the function for the paths that begin with a job in a period, until some time.
func (w *network) appendBeginning(out function, j, period int, until float64) function {
	job, first, fresh := w.jobs[j], len(out), w.function(w.fresh[period-w.first])
	from, until := w.cuts[period]+job.p, until+job.p
	for later := int(w.ends[period*len(w.jobs)+j]); from < until; later++ {
		end := min(until, w.cuts[later+1])
		out, from = appendLeast(out, w.function(w.row(later)[j+1]), fresh, from, end), end
	}
	kept := first
	w.found += len(out) - first
	for _, p := range out[first:] {
		slope := p.slope + job.w
		p = piece{p.from - job.p, slope, p.intercept + slope*job.p - w.multipliers[j], j}
		if kept == first || p.slope != out[kept-1].slope || p.intercept != out[kept-1].intercept {
			out[kept] = p
			kept++
		}
	}
	return out[:kept]
}

// next returns the piece of a machine's shortest path, if no job before the densest is left.
func (w *network) next(m machine, densest int) *piece {
	onward := w.function(w.row(int(m.period))[max(int(m.last)+1, densest)]).piece(m.free)
	if fresh := w.function(w.fresh[int(m.since)-w.first]).piece(m.free); fresh.at(m.free) < onward.at(m.free) {
		return fresh
	}
	return onward
}

func (w *network) ahead(m machine, densest int) float64 { return w.next(m, densest).at(m.free) }

// owed returns the multipliers of the jobs that are left, less the rounding error of a bound.
func (w *network) owed(left jobset.Set) float64 {
	sum := -w.roundoff
	for j := range left.All() {
		sum += w.multipliers[j]
	}
	return sum
}

// excerpt returns a copy without the periods after last.
func (w *network) excerpt(last int) *network {
	periods := last + 1 - w.first
	e := &network{
		instance: w.instance, multipliers: w.multipliers, first: w.first, roundoff: w.roundoff,
		onward: slices.Clone(w.onward[:periods*(len(w.jobs)+1)]), fresh: slices.Clone(w.fresh[:periods]),
	}
	// The later periods were solved first, so what is needed is the empty path and the last pieces.
	skip := int32(len(w.pieces))
	for _, s := range slices.Concat(e.onward, e.fresh) {
		if s.first > 0 {
			skip = min(skip, s.first)
		}
	}
	e.pieces = slices.Concat(w.pieces[:1], w.pieces[skip:])
	for _, spans := range [...][]span{e.onward, e.fresh} {
		for i, s := range spans {
			if s.first > 0 {
				spans[i] = span{s.first - skip + 1, s.end - skip + 1}
			}
		}
	}
	return e
}
