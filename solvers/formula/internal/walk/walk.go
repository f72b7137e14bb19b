// Package walk is a problem given as formulas, as the generic heuristics see it.
package walk

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/formula/internal/analysis"
	"github.com/schedlab/schedlab/solvers/formula/internal/model"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/heuristic"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

// Orders is a [heuristic.Orders].
type Orders struct {
	*analysis.Facts
	// Timed, if set, takes the place of the model's evaluation, for orders whose jobs may wait.
	Timed func(order []int) (objective, violation float64)
	// Reporter is told of each better feasible order that a walk keeps.
	Reporter anytime.Reporter
	frame    model.Frame
}

// Judge returns an order's objective, and how far it is from feasible.
func (o *Orders) Judge(order []int) (objective, violation float64) {
	if o.Timed != nil {
		return o.Timed(order)
	}
	return o.Evaluate(&o.frame, order)
}

// Cost returns the objective, or else the cost of being infeasible.
func (o *Orders) Cost(order []int) float64 {
	objective, violation := o.Judge(order)
	if violation > 0 && o.Improper == nil {
		return heuristic.Infeasible(violation)
	} else if violation > 0 {
		return math.Inf(1)
	}
	return objective
}

// A score is an objective and a violation, or a change in them. broken counts the places
// at which the violation arises, so that rounding cannot leave a trace of it.
type score struct {
	objective, violation float64
	broken               int
}

func newScore(objective, violation float64) score {
	if violation > 0 {
		return score{objective, min(violation, 1e100), 1}
	}
	return score{objective + violation, 0, 0} // which passes on a NaN
}

func (a score) plus(b score) score {
	return score{a.objective + b.objective, a.violation + b.violation, a.broken + b.broken}
}

func (a score) minus(b score) score {
	return score{a.objective - b.objective, a.violation - b.violation, a.broken - b.broken}
}

// A Walk minimises the objective plus a weight times the violation. The weight rises while the
// order is infeasible and falls while it is not, so the search crosses the border to and fro.
// It keeps the best feasible order, or else the least infeasible.
type Walk struct {
	*Orders
	moves          order.Neighbourhood
	order, scratch []int
	now            score
	// One machine has a cache, and several have lanes. With neither, every move needs a full evaluation.
	cache *cache
	lanes *lanes

	kept []int
	best score

	weight     float64
	conditions bool
	tried      int // moves since the weight changed
}

// Walk starts a walk at a copy of the order.
func (o *Orders) Walk(start []int, moves order.Neighbourhood) heuristic.Walk {
	w := &Walk{
		Orders: o, moves: moves, order: slices.Clone(start), scratch: slices.Clone(start), kept: slices.Clone(start),
		conditions: !o.Violation.Is(0) || !o.RestViolation.Is(0),
	}
	switch {
	case o.Timed != nil || o.Passes > 1:
		w.now = newScore(o.Judge(start))
	case o.Machines > 1:
		w.lanes = newLanes(o.Facts, start)
		w.now = w.lanes.now
	default:
		w.cache = newCache(o.Facts)
		w.now = w.cache.refresh(w.order, 0, len(start))
	}
	w.best, w.weight = w.now, cmp.Or(math.Abs(w.now.objective), 1)/cmp.Or(min(o.Free.Hi, math.MaxFloat64), 1)
	return w
}

// Cost returns the penalised objective, up to rounding.
func (w *Walk) Cost() float64 {
	cost := w.now.objective + w.weight*w.now.violation
	if w.lanes != nil {
		cost += w.lanes.guide
	}
	return cost
}

// Draw returns a random move.
func (w *Walk) Draw(rng *solvers.Rand) order.Move { return w.moves.Draw(len(w.order), rng) }

// Moved returns the jobs that a move takes out of their places.
func (w *Walk) Moved(m order.Move) (a, b int) {
	if m.Swap {
		return w.order[m.From], w.order[m.To]
	}
	return w.order[m.From], w.order[m.From]
}

// Delta returns what a move would add to the cost or, if that is above limit, some number above limit.
func (w *Walk) Delta(m order.Move, limit float64) float64 {
	if w.conditions {
		w.adapt()
	}
	if w.lanes != nil {
		if !w.lanes.MovesJobs(w.order, m) {
			return math.Inf(1)
		}
		if delta := w.lanes.delta(w.order, m, w.weight); math.Abs(delta) <= math.MaxFloat64 {
			return delta
		}
	}
	from, to := m.Span()
	m.Apply(w.scratch)
	var delta float64
	switch {
	case w.lanes != nil:
		delta = math.NaN()
	case w.cache != nil:
		delta = w.cache.delta(w.scratch, from, to, w.weight, limit)
	default:
		change := newScore(w.Judge(w.scratch)).minus(w.now)
		delta = change.objective + w.weight*change.violation
	}
	if !(math.Abs(delta) <= math.MaxFloat64) {
		w.Judge(w.scratch) // which notes an improper order
		delta = math.Inf(1)
	}
	order.Move{From: m.To, To: m.From, Swap: m.Swap}.Apply(w.scratch)
	return delta
}

func (w *Walk) adapt() {
	const factor, lightest, heaviest = 1.3, 1e-100, 1e100
	if w.tried++; w.tried < 50+2*len(w.order) {
		return
	}
	if w.tried = 0; w.now.broken > 0 {
		w.weight = min(w.weight*factor*factor, heaviest)
	} else if w.weight*w.Free.Hi > 1e-2*math.Abs(w.now.objective) {
		w.weight = max(w.weight/factor, lightest)
	}
}

// Apply makes a move.
func (w *Walk) Apply(m order.Move) {
	if w.lanes != nil {
		w.lanes.apply(w.order, m)
	}
	m.Apply(w.order)
	m.Apply(w.scratch)
	switch from, to := m.Span(); {
	case w.lanes != nil:
		w.now = w.lanes.now
	case w.cache != nil:
		w.now = w.now.plus(w.cache.refresh(w.order, from, to))
	default:
		w.now = newScore(w.Judge(w.order))
	}
	if w.now.broken == 0 {
		w.now.violation = 0
	}
	if w.now.violation < w.best.violation || w.now.broken == 0 && w.now.objective < w.best.objective {
		w.best = w.now
		if copy(w.kept, w.order); w.best.broken == 0 {
			w.Reporter.Report(w.best.objective)
		}
	}
}

// Keep does nothing: a penalised cost does not tell which order is best, so Apply decides.
func (w *Walk) Keep() {}

// Kept returns the best order so far.
func (w *Walk) Kept() []int { return w.kept }
