package optimise

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
)

const (
	// A grid is worth trying with proofRate placements for each second left. With no more than
	// boundRate, it is sure to give a close bound in that time.
	proofRate, boundRate = 3e6, 6e5
	// coarsePlacements and coarseNodes limit a grid that gives a bound but no proof.
	coarsePlacements, coarseNodes = 2e7, 3e6
	// briefNodes ends the search on a grid once it has its first bound.
	briefNodes = 50_000
	// firstWidth is the sets of each size in the first search of suffixes, and growth what each round
	// multiplies the work of both methods by.
	firstWidth, growth = 128, 8
	// mostUnaided is the most jobs for the branch and bound without suffixes.
	mostUnaided = 64
)

// prove tries the exact methods that suit the number of jobs and the times.
func (s *incumbent) prove(budget *solvers.Budget) {
	n := len(s.in.Jobs)
	s.relaxCapacity(budget)
	if n > mostTimed || s.Done(budget) {
		return
	}
	var fine *grid
	unit := s.unit()
	if unit > 0 {
		if g := s.newGrid(unit, true); g.fits(room(budget, proofRate), budget) {
			fine = &g
		}
	}
	switch {
	case n <= machining.MostInSet:
		s.alternate(fine, budget)
	case fine == nil:
		budget.Part(solvers.Limits{Nodes: coarseNodes}, s.coarseGrid(unit, budget).run)
	default:
		// The time may end before the fine grid's bound has risen, so get a near one first.
		placements, _ := fine.size()
		if aggregated := fine.aggregated(); placements > room(budget, boundRate) && aggregated.fits(placements/3, budget) {
			budget.Part(solvers.Limits{Nodes: briefNodes}, aggregated.run)
		}
		fine.run(budget)
	}
}

// alternate gives the search of suffixes and the grid, if there is one, like shares of counted work in
// rounds that grow. So a grid that fits the memory cannot hold up a proof that is quicker without it.
func (s *incumbent) alternate(fine *grid, budget *solvers.Budget) {
	t, n, last := s.newTree(), float64(len(s.in.Jobs)), tooNarrow
	for width := firstWidth; last != exhausted && last != failed && !s.Done(budget); width *= growth {
		if fine != nil && last != nearlyComplete {
			// By measurement, a grid of so many placements takes about as long as the search of this width.
			work := 1e4 + float64(width)*n*n*n*n/1500
			if placements, _ := fine.size(); placements <= work {
				budget.Part(solvers.Limits{Nodes: int64(max(work/20, 5e5))}, func(part *solvers.Budget) {
					if fine.runWith(t.relaxation, part); !part.Stopped() {
						fine = nil // it has done what it can
					}
				})
			}
		}
		last = t.searchSuffixes(width, budget)
	}
	if fine != nil {
		fine.runWith(t.relaxation, budget)
	}
	if last == failed && n <= mostUnaided {
		t.search(budget)
	}
}

// room returns the placements that the time left allows, at so many a second.
func room(budget *solvers.Budget, rate float64) float64 {
	if left, limited := budget.Remaining(); limited {
		return rate * max(left.Seconds(), 0.25)
	}
	return math.Inf(1)
}

// fits leaves a quarter of the memory for the search's later stages.
func (g grid) fits(most float64, budget *solvers.Budget) bool {
	placements, bytes := g.size()
	return max(placements, bytes/64) <= most && bytes <= 0.75*float64(budget.Memory())
}

// coarseGrid returns the finest aggregated grid within boundRate. Multiples of the unit
// round fewer times than other cells do.
func (s *incumbent) coarseGrid(unit float64, budget *solvers.Budget) grid {
	most, horizon := min(room(budget, boundRate), coarsePlacements), s.in.Horizon()
	work := 0.0
	for j := range s.in.Jobs {
		work += s.longest(j)
	}
	// A cell far shorter than the jobs would add time, and nothing to the bound.
	cell := work / float64(len(s.in.Jobs)) / 1000
	for ; ; cell *= 1.2 {
		if unit > 0 {
			cell = unit * math.Ceil(cell/unit)
		}
		if g := s.newGrid(cell, cell == unit).aggregated(); cell > horizon || budget.Stopped() || g.fits(most, budget) {
			return g
		}
	}
}
