package parallel

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/gap"
	"github.com/schedlab/schedlab/solvers/internal/paths"
	"github.com/schedlab/schedlab/solvers/internal/units"
	"github.com/schedlab/schedlab/solvers/parallel/internal/continuous"
)

// fewJobs is the most for which the depth-first branch and bound takes turns with the other stages.
const fewJobs = 40

// grids returns the instance on two grids. The fine one has its true times, or all but their last bits.
// The coarse one is quick to index, and is the fine one if that is.
func (x *relaxation) grids() (fine, coarse *timeIndexed) {
	const steps = 64 // in the mean duration
	n := float64(len(x.jobs))
	times := make([]float64, 0, 2*len(x.jobs))
	var work, longest float64
	for _, job := range x.jobs {
		times, work, longest = append(times, job.p, job.r), work+job.p, max(longest, job.p)
	}
	releases := x.lastRelease - x.jobs[x.released[0]].r
	finest := max((releases+work+longest)/(continuous.MaxTime-4*n), math.SmallestNonzeroFloat64)
	step := max(max(work, releases)/n/steps, finest)
	unit := units.Divisor(times)
	if unit < finest {
		return x.count(finest, roundDown), x.count(step, roundNearest)
	}
	if fine = x.count(unit, roundExact); step <= 2*unit {
		return fine, fine
	}
	return fine, x.count(step, roundNearest)
}

// searchLagrangian runs the stages that rest on the Lagrangian relaxation. Memory does not change their
// order or their shares, and only ends one that it cannot hold.
func (s *incumbent) searchLagrangian(rng *solvers.Rand, budget *solvers.Budget) {
	n := len(s.jobs)
	if n > paths.MaxJobs || s.Done(budget) {
		return
	}
	fine, coarse := s.grids()
	size, fits := coarse.Size()
	if n <= fewJobs { // the branch and bound may be done sooner than the subgradient ascent
		budget.Part(solvers.Limits{Nodes: int64(1 + size/8)}, s.branchAndBound)
	}
	if s.machines == 1 && coarse == fine && n <= continuous.MaxJobs {
		s.searchOneMachine(rng, budget)
	}
	if !fits || s.Done(budget) {
		return
	}
	if n <= continuous.MaxJobs {
		bound, multipliers := s.relax(coarse, fine, rng, budget)
		if coarse == fine {
			s.Raise(bound)
		}
		if multipliers != nil && !s.Done(budget) {
			s.searchContinuous(fine, multipliers, coarse != fine, budget)
		}
	} else if coarse != fine {
		s.searchRounded(coarse, fine, rng, budget)
	}
	if coarse == fine || n > continuous.MaxJobs {
		s.Raise(s.searchTimeIndexed(fine, rng, budget))
	}
}

// searchRounded gets a schedule from the coarse times, and at need a bound from times that are rounded down.
func (s *incumbent) searchRounded(coarse, fine *timeIndexed, rng *solvers.Rand, budget *solvers.Budget) {
	const finer = 8
	short := solvers.Limits{Nodes: 400_000}
	budget.Part(short, func(b *solvers.Budget) { s.searchTimeIndexed(coarse, rng, b) })
	if _, fits := fine.Size(); !fits && !s.Done(budget) {
		shorter := s.count(max(coarse.timeUnit/finer, fine.timeUnit), roundDown)
		budget.Part(short, func(b *solvers.Budget) { s.Raise(s.searchTimeIndexed(shorter, rng, b)) })
	}
}

// searchContinuous runs ever wider beam searches on the fine times, until one is exact or does not fit.
// After each, other stages get a share of its work. Rough multipliers get more ascent while that pays.
func (s *incumbent) searchContinuous(t *timeIndexed, multipliers []float64, rough bool, budget *solvers.Budget) {
	const narrowest, growth = 100, 10
	search := continuous.New(t.Jobs, t.Machines, multipliers, budget)
	if search == nil {
		return
	}
	for width := narrowest; !s.Done(budget); width *= growth {
		cutoff := (s.cutoff() - t.offset) / t.timeUnit
		result := search.Beam(width, cutoff, budget)
		if result.Order != nil {
			s.offer(t.assign(result.Order))
		}
		if result.Bound > cutoff {
			s.Raise(s.Upper)
		} else {
			s.Raise(s.roundUp(min(t.given(result.Bound), s.Upper)))
		}
		if result.Final {
			return
		}
		states := len(s.jobs) * width
		if len(s.jobs) <= fewJobs {
			budget.Part(solvers.Limits{Nodes: int64(states)}, s.branchAndBound)
		}
		rough = rough && !s.Done(budget) && search.Polish(states, cutoff, budget)
	}
}

// cutoff returns the most that a schedule may cost if it is to beat the incumbent.
func (s *incumbent) cutoff() float64 {
	if s.whole && s.Upper < continuous.MaxTime {
		return s.Upper - 0.9
	}
	return s.Upper - 0.9*gap.Tolerance(s.Upper, s.fixed)
}
