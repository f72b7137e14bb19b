package continuous

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/dual"
	"github.com/schedlab/schedlab/solvers/internal/paths"
)

// A Search holds the multipliers and their completion bounds, from one beam search to the next.
type Search struct {
	root        *network
	multipliers []float64
	bound       float64 // of the multipliers
	// networks is nil until a beam search needs them.
	networks []*network
	bytes    int64
}

// New returns nil at a limit, or if the multipliers give no bound. The jobs are in WSPT order, at
// least as many as the machines, and within [MaxJobs] and [MaxTime]. A node is a shortest path or a state.
func New(jobs []paths.Job, machines int, multipliers []float64, budget *solvers.Budget) *Search {
	s := &Search{root: &network{instance: newInstance(jobs, machines)}, multipliers: multipliers}
	if !s.root.solve(multipliers, 0, budget) {
		return nil
	}
	if s.bound = s.root.bound(make([]float64, len(jobs))); math.IsNaN(s.bound) || math.IsInf(s.bound, 0) {
		return nil
	}
	return s
}

// Bound returns the Lagrangian bound.
func (s *Search) Bound() float64 { return s.bound }

// PathCost returns about how many states take as long as one shortest path.
func (s *Search) PathCost() int64 {
	const piecesPerState = 20
	return int64(1 + len(s.root.pieces)/piecesPerState)
}

// Ascend improves the multipliers by subgradient ascent, until their bound passes the cutoff at most.
func (s *Search) Ascend(steps int, cutoff float64, budget *solvers.Budget) {
	scale := make([]float64, len(s.multipliers))
	for j, job := range s.root.jobs {
		scale[j] = math.Sqrt(job.p)
	}
	multipliers := slices.Clone(s.multipliers)
	bound := dual.Ascent{
		Evaluate: func(x, subgradient []float64) (float64, bool) {
			if !s.root.solve(x, 0, budget) {
				return 0, false
			}
			return s.root.bound(subgradient), true
		},
		Target: func() float64 { return cutoff },
		Scale:  scale, Steps: steps, Patience: 50 + 3*len(scale), Progress: 0.02,
	}.Run(multipliers)
	if bound > s.bound {
		s.multipliers, s.bound, s.networks = multipliers, bound, nil
	}
}

// A Result is what a beam search finds.
type Result struct {
	// Order has the jobs of the best schedule by start, or is nil.
	Order []int
	// No schedule within the cutoff costs less than Bound.
	Bound float64
	// Final says that a wider beam is of no use, since this one was exact or did not fit.
	Final bool
}

// Beam runs a beam search for schedules that cost the cutoff at most.
func (s *Search) Beam(width int, cutoff float64, budget *solvers.Budget) Result {
	if s.networks == nil && s.root.solve(s.multipliers, 0, budget) {
		s.networks, s.bytes = s.root.completionBounds(budget)
	}
	if s.networks == nil || !budget.Affords(2*(s.bytes+s.root.bytes())+int64(width)*s.root.widthBytes()) {
		return Result{Bound: s.bound, Final: true}
	}
	result := newProgram(s.root.instance, s.networks, width, cutoff, budget).search()
	result.Bound = max(result.Bound, s.bound)
	return result
}
