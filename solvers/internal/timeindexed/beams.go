package timeindexed

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/labeldp"
)

// The stages share the time by counted work, whose unit is one tile in a pass over the lattice. A network takes
// networkWork for each tile. A beam takes loadWork for each, and labelWork for each label and job.
const networkWork, loadWork, labelWork = 1500, 30, 2

// The beams' widths grow from the narrowest.
const narrowest, growth = 100, 3

// keepPace widens the beam for as long as all beams together take no more work than the ascent has.
func (s *labelSearch) keepPace(l *lattice, ascent int) {
	for s.work+max(growth*s.lastWork, 3*loadWork*len(l.tiles)) <= ascent && !s.over() {
		s.beam(l, max(growth*s.width, narrowest))
	}
}

// widen does so for about as long as a network of so many tiles would take, and then while the gap closes fast.
func (s *labelSearch) widen(l *lattice, tiles int) {
	const fast = 0.7
	for gap := 0.0; !s.over() && (growth*s.lastWork <= networkWork*tiles || s.Upper-s.engine.bound < fast*gap); {
		upper := s.Upper
		gap = upper - s.engine.bound
		if s.beam(l, max(growth*s.width, narrowest)); s.Upper < upper && !s.over() {
			s.pruneLattice(l)
		}
	}
}

// beam runs the label DP on a lattice that has just been pruned, as a beam search of that width.
func (s *labelSearch) beam(l *lattice, width int) {
	s.width = width
	s.load(l)
	dp := labeldp.Search{Model: s, Jobs: len(s.jobs), Bound: s.bound, Branches: s.branches, Width: min(width, s.widestBeam)}
	labels := s.runLabels(dp, 0, s.backwards)
	s.lastWork = max(loadWork*len(l.tiles)+labelWork*len(s.jobs)*int(labels), 2*s.lastWork)
	s.work += s.lastWork
}

// runLabels runs a label DP for the orders under the cutoff. Its costs are the tables' less the offset.
// It returns the labels that it made.
func (e *engine) runLabels(dp labeldp.Search, offset float64, backwards bool) (labels int64) {
	// Its bounds have more terms than a path has.
	margin := 2 * e.roundingError()
	dp.Incumbent = new(math.Nextafter(e.cutoff()+margin-offset, math.Inf(1)))
	var out labeldp.Outcome
	e.budget.Part(solvers.Limits{Memory: max(e.budget.Memory()-e.held, 1)}, func(b *solvers.Budget) {
		before, _ := b.NodesLeft()
		out = dp.Run(b)
		after, _ := b.NodesLeft()
		labels = before - after
	})
	if out.Order != nil {
		if backwards {
			slices.Reverse(out.Order)
		}
		e.Upper = min(e.Upper, e.Improve(out.Order))
	}
	if e.raise(out.Bound + offset - margin); out.Proved {
		e.bound, e.finished = max(e.bound, min(out.Cost+offset, e.Upper)), true
	}
	return labels
}
