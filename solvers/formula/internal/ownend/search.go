package ownend

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/timeindexed"
)

// A Search looks for the optimum of tables of which [Tables.MayWait] holds.
type Search struct {
	*Tables
	// Found is given each order that beats all before it.
	Found func(order []int)
	// Descend is the local search if setups depend on the job before. It may be nil.
	Descend func(order []int, budget *solvers.Budget) []int
	// Unaided leaves out the local search, so that a test's few jobs reach the proof's later stages.
	Unaided bool

	best    plan
	descent dynasearch
}

// Offer takes an order as a start.
func (s *Search) Offer(order []int) { s.keep(s.time(order)) }

func (s *Search) keep(p plan) {
	if s.best.order == nil || p.cost < s.best.cost {
		if s.best = p; finite(p.cost) {
			s.teach(p)
			s.Found(p.order)
		}
	}
}

// descend takes turns at moving jobs and timing them, and keeps the result if it is the best.
func (s *Search) descend(order []int, budget *solvers.Budget) plan {
	if s.Descend != nil && !s.Unaided {
		s.keep(s.time(order))
		order = s.Descend(order, budget)
	}
	p := s.time(order)
	for !s.Unaided && s.timer.between == nil {
		moved := s.descent.descend(s.Tables, p, budget)
		if moved == nil {
			break
		}
		next := s.time(moved)
		if !(next.cost < p.cost) {
			break
		}
		p = next
	}
	s.keep(p)
	return p
}

// Iterate is iterated local search, for so many perturbations.
func (s *Search) Iterate(rounds int, rng *solvers.Rand, budget *solvers.Budget) {
	const swaps, near, backtrack = 3, 12, 5
	p := s.descend(s.best.order, budget)
	for round := 1; round <= rounds && s.best.cost > 0 && budget.Node(); round++ {
		if round%backtrack == 0 && finite(s.best.cost) {
			p = s.best
		}
		order := slices.Clone(p.order)
		for range swaps {
			i := rng.IntN(len(order))
			k := rng.Between(max(i-near, 0), min(i+near, len(order)-1))
			order[i], order[k] = order[k], order[i]
		}
		p = s.descend(order, budget)
	}
}

// Prove runs the time-indexed search. It returns a lower bound on the objective of the schedules
// that beat the best, which is +Inf if there are none.
func (s *Search) Prove(budget *solvers.Budget) float64 {
	for {
		first := s.upper()
		bound := s.engine(budget).Run(budget)
		if bound >= s.upper() {
			return math.Inf(1)
		}
		// The engine rounds to a share of its first upper bound, which may have been too coarse.
		if budget.Stopped() || s.upper() > first/2 {
			return s.Fixed + bound
		}
	}
}

func (s *Search) upper() float64 { return min(s.best.cost, s.ceiling) }

// engine numbers the jobs as the best order has them, since it breaks ties in that order.
func (s *Search) engine(budget *solvers.Budget) timeindexed.Search {
	e, jobs := timeindexed.Search{Horizon: s.horizon, Idle: s.gaps, Upper: s.upper()}, s.best.order
	if s.whole && s.ceiling < 1<<53 {
		e.Grain = 1
	}
	for i, j := range jobs {
		e.Jobs = append(e.Jobs, timeindexed.Job{Shortest: s.length[j], Finishing: slices.Clone(s.costs[j][:s.horizon+1]), Release: s.ready[j] - s.length[j]})
		e.Start = append(e.Start, timeindexed.Placement{Job: i, Start: s.best.ends[i] - s.length[j], End: s.best.ends[i]})
	}
	if between := s.timer.between; between != nil {
		e.Idle = false
		for _, previous := range append(slices.Clone(jobs), len(jobs)) {
			row := make([]int, len(jobs))
			for i, j := range jobs {
				row[i] = between[previous][j]
			}
			e.Setups = append(e.Setups, row)
		}
	}
	e.Improve = func(order []int) float64 {
		for i, number := range order {
			order[i] = jobs[number]
		}
		s.descend(order, budget)
		return s.upper()
	}
	return e
}
