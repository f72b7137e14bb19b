package ownend

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/units"
)

// Tables hold each job's cost at each end, counted from the origin, above its least. They have
// every end, so what is read from them is no sample.
type Tables struct {
	// Fixed is the part of the objective that the tables leave out.
	Fixed float64
	// Infeasible says that some job has no end, or that a condition on the data fails.
	Infeasible bool

	timer *Timer
	// costs is +Inf where a job may not end. ready is the first end that its release allows.
	costs         [][]float64
	length, ready []int
	horizon       int
	// ceiling lies above the cost of each schedule.
	ceiling float64
	// whole says that all costs are whole numbers, and regular that no job gains by a later end.
	whole, regular bool
	// gaps says that the machine may stand idle, by choice or for a release.
	gaps bool
}

// errStopped says that the budget ended before the tables were full.
var errStopped = errors.New("the time ran out while the costs were tabulated")

// NewTables evaluates the formulas in all [Jobs.Cells].
func NewTables(t *Timer, stopped func() bool) (*Tables, error) {
	span := int(t.horizon - t.origin)
	tb := &Tables{timer: t, whole: true, regular: true}
	fixed, violation := t.rest()
	tb.Fixed, tb.Infeasible = fixed, violation > 0
	for j := range t.length {
		costs, ready := make([]float64, span+1), int(t.earliest[j]-t.origin)
		least, most := math.Inf(1), math.Inf(-1)
		for end := range costs {
			if end%4096 == 0 && stopped() {
				return nil, errStopped
			}
			if costs[end] = math.Inf(1); end < ready {
				continue
			}
			cost, violation := t.at(j, t.origin+float64(end))
			if !(violation > 0) {
				if !finite(cost + violation) {
					return nil, fmt.Errorf("a formula has no finite value if job %d ends at %v", j+1, t.unit.Value(t.restored(t.origin+float64(end))))
				}
				costs[end], least, most, tb.horizon = cost, min(least, cost), max(most, cost), max(tb.horizon, end)
			}
			tb.regular = tb.regular && (end == ready || costs[end] >= costs[end-1])
		}
		if least > most {
			tb.Infeasible, least, most = true, 0, 0
		}
		for end := range costs {
			costs[end] -= least
		}
		tb.Fixed, tb.ceiling, tb.whole = tb.Fixed+least, tb.ceiling+most-least, tb.whole && units.Whole(costs...)
		tb.costs, tb.length, tb.ready = append(tb.costs, costs), append(tb.length, int(t.length[j])), append(tb.ready, ready)
	}
	tb.Infeasible = tb.Infeasible || tb.horizon*t.model.Machines < int(t.work)
	tb.ceiling, tb.gaps = math.Ceil(1.01*tb.ceiling)+1, tb.horizon > int(t.work)
	if !finite(tb.ceiling + tb.Fixed) {
		return nil, errors.New("the costs add up to no finite number")
	}
	return tb, nil
}

// MayWait reports whether it does no harm to let jobs wait: they may, or cannot, or would not gain.
func (tb *Tables) MayWait() bool {
	return tb.timer.Idle || tb.regular || !tb.gaps
}

// Regular reports whether no job gains by a later end.
func (tb *Tables) Regular() bool { return tb.regular }

// A plan is an order, with each position's end. Its cost is +Inf if a job may not end there.
type plan struct {
	order, ends []int
	cost        float64
}

// time gives an order its best ends.
func (tb *Tables) time(order []int) plan {
	p, t := plan{order: slices.Clone(order), ends: make([]int, len(order))}, tb.timer
	if t.Idle && !tb.regular && (t.convex == nil && t.states*4 > t.Cells() || !t.Exact()) && tb.delay(p) {
		return tb.costed(p)
	}
	if tb.regular {
		end, previous := 0, len(order)
		for i, j := range order {
			if t.between != nil {
				end += t.between[previous][j]
			}
			end, previous = max(end+tb.length[j], tb.ready[j]), j
			p.ends[i] = end
		}
		return tb.costed(p)
	}
	ends := t.time(order)
	for i, j := range order {
		p.ends[i] = int(ends[j] - t.origin)
	}
	return tb.costed(p)
}

func (tb *Tables) costed(p plan) plan {
	for i, j := range p.order {
		p.cost += tb.costs[j][p.ends[i]]
	}
	return p
}

// delay is the DP over all delays. It reports whether any meet the conditions.
func (tb *Tables) delay(p plan) bool {
	width := tb.horizon - int(tb.timer.work) + 1
	best, falls, end := make([]float64, width), make([]bool, width*len(p.order)), 0
	for i, j := range p.order {
		end += tb.length[j]
		least := math.Inf(1)
		for delay, cost := range tb.costs[j][end:][:width] {
			if sum := best[delay] + cost; sum < least {
				least, falls[i*width+delay] = sum, true
			}
			best[delay] = least
		}
	}
	delay := width - 1
	if math.IsInf(best[delay], 1) {
		return false
	}
	for i, j := range slices.Backward(p.order) {
		for !falls[i*width+delay] {
			delay--
		}
		p.ends[i], end = end+delay, end-tb.length[j]
	}
	return true
}

// teach has the timer know a plan's ends, which it may not find by itself.
func (tb *Tables) teach(p plan) {
	if t := tb.timer; !t.Exact() {
		t.known = append(t.known, p)
	}
}

// Fits reports whether the tables, the search's copy and a share of its lattice fit the memory.
func (js *Jobs) Fits(budget *solvers.Budget) bool {
	const bytesPerCell, bytesPerTime = 32, 128
	return bytesPerCell*js.Cells()+bytesPerTime*(js.horizon-js.origin) < float64(budget.Memory())
}
