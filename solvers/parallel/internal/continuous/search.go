package continuous

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/paths"
)

// A Search holds the multipliers and their completion bounds, from one beam search to the next.
type Search struct {
	*instance
	multipliers []float64
	bound       float64 // of the multipliers
	bounds      *bounds
	pieces      int // that it takes to solve a network
}

// New returns nil at a limit, or if the multipliers give no bound. The jobs are in WSPT order, at least as many as
// the machines, and within [MaxJobs] and [MaxTime]. A node is a shortest path or a state.
func New(jobs []paths.Job, machines int, multipliers []float64, budget *solvers.Budget) *Search {
	s := &Search{instance: newInstance(jobs, machines), bound: math.Inf(-1)}
	if w := newNetwork(s.instance, s.root().set(0)); w.solve(multipliers, 0, budget) {
		s.adopt(w, budget)
	}
	if s.bounds == nil {
		return nil
	}
	return s
}

// adopt takes the multipliers of a solved network, if they give a better bound.
func (s *Search) adopt(w *network, budget *solvers.Budget) {
	if bound, pieces := w.stateBound(s.root(), 0, nil, 0), w.found; bound > s.bound {
		if bounds := newBounds(w, budget); bounds != nil {
			s.multipliers, s.bound, s.bounds, s.pieces = w.multipliers, bound, bounds, pieces
		}
	}
}

// ascentCost returns about how many states take as long as an ascent, whose full passes cost most.
func (s *Search) ascentCost() int {
	const passes = 50
	return passes * s.pieces / piecesPerState
}

// Polish improves the multipliers by subgradient ascent, if that takes no longer than so many states do.
// It reports false if that was tried and closed little of the gap to the cutoff.
func (s *Search) Polish(states int, cutoff float64, budget *solvers.Budget) (pays bool) {
	const stepsPerJob, progress = 15, 0.1
	if states < s.ascentCost() {
		return true
	}
	before := s.bound
	if w := newAscent(s.instance, s.root(), budget).run(s.multipliers, stepsPerJob*len(s.jobs), cutoff); w != nil {
		s.adopt(w, budget)
	}
	return s.bound-before > progress*(cutoff-before)
}

// A Result is what a beam search finds.
type Result struct {
	// Order has the jobs of the best schedule by start, or is nil.
	Order []int
	// No schedule within the cutoff costs less than Bound.
	Bound float64
	// Final says that a wider beam is of no use, since this one was exact or met a limit.
	Final bool
}

// Beam runs a beam search for schedules that cost the cutoff at most.
func (s *Search) Beam(width int, cutoff float64, budget *solvers.Budget) Result {
	result := newProgram(s, width, cutoff, budget).search()
	result.Bound = max(result.Bound, s.bound)
	return result
}
