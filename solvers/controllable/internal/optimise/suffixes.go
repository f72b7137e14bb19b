package optimise

import (
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/suffixes"
)

// An outcome says what a greater width could add to a search of suffixes.
type outcome int

const (
	tooNarrow outcome = iota
	// nearlyComplete kept most of its sets, so the next search will take little longer.
	nearlyComplete
	// exhausted searched every order that might beat the incumbent.
	exhausted
	// failed ran out of time or memory.
	failed
)

// searchSuffixes lists up to so many sets of last jobs of each size, and searches the orders that
// they allow, with as many nodes.
func (t *tree) searchSuffixes(width int, budget *solvers.Budget) (result outcome) {
	if t.relaxation == nil && !t.relax(budget) || t.Done(budget) {
		return failed
	}
	table, ok := t.relaxation.Search(t.cutoff()+t.allAbove, width, budget)
	if !ok {
		t.Raise(min(table.Limit-t.allAbove, t.Upper))
		return failed
	}
	t.table = table
	budget.Part(solvers.Limits{Nodes: int64(width) * int64(len(t.in.Jobs))}, func(part *solvers.Budget) {
		switch t.search(part); {
		case part.Stopped():
		case table.Dropped == 0:
			result = exhausted
		case table.Dropped < table.Len():
			result = nearlyComplete
		}
	})
	t.table = nil
	return result
}

// relax fits the prices of time, and reports whether that gave a relaxation.
func (t *tree) relax(budget *solvers.Budget) bool {
	m := t.multipliers(4 * len(t.in.Jobs))
	if t.Done(budget) || !(m.period > 0) {
		return false
	}
	from, to := t.span()
	spare := 1e-9 * to // far more than rounding
	prices := suffixes.Fit(t.in, suffixes.Guess{Schedule: t.Best, Origin: max(0, from-spare), Horizon: to + spare, Integral: m.integral}, budget)
	if prices == nil {
		return false
	}
	if t.relaxation = prices.Relax(t.in.Jobs, t.approximations, budget); t.relaxation == nil {
		return false
	}
	t.Raise(min(t.relaxation.Bound()-t.allAbove, t.Upper))
	return true
}
