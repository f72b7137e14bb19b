package timeindexed

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/labeldp"
)

// For the label DP, whose completion bounds are the shortest paths, a setupSearch is a [solvers.Model]
// of reduced costs.

func (s *setupSearch) previous(before solvers.Prefix) int32 {
	if before.Previous == 0 {
		return s.idle
	}
	return int32(before.Previous - 1)
}

func (s *setupSearch) Append(before solvers.Prefix, job int) (start, end, cost float64) {
	from := max(int(before.Time)+s.Setups[s.previous(before)][job], s.Jobs[job].Release)
	node := s.nodes[min(from, s.Horizon)*int(s.idle)+job]
	return float64(from), float64(node.end), node.cost - s.multipliers[job]
}

// branches bounds the rest, for each job that may be next, by its shortest path. That path may leave out
// a job whose best time is passing. So a guided beam adds the others' regrets, though that gives no bound.
func (s *setupSearch) branches(before solvers.Prefix, rest []int, bounds []float64, guided bool) {
	n, previous, now := int(s.idle), s.previous(before), int(before.Time)
	regret, setups, sum := s.regret[now*n:][:n], s.Setups[previous], 0.0
	for _, job := range rest {
		sum += regret[job]
	}
	for i, job := range rest {
		start := max(now+setups[job], s.Jobs[job].Release)
		if start > s.Horizon || sum > math.MaxFloat64 {
			bounds[i] = math.Inf(1)
		} else if bounds[i] = s.best[start*n+job]; guided {
			bounds[i] += sum - regret[job]
		}
	}
}

func (s *setupSearch) beam(width int, guided bool) {
	bounds := make([]float64, s.idle)
	search := labeldp.Search{Model: s, Jobs: int(s.idle), UsesPrevious: true, Width: width}
	search.Branches = func(before solvers.Prefix, rest []int, bounds []float64) { s.branches(before, rest, bounds, guided) }
	search.Bound = func(before solvers.Prefix, rest []int) float64 {
		s.branches(before, rest, bounds, guided)
		least := math.Inf(1)
		for _, bound := range bounds[:len(rest)] {
			if bound < least {
				least = bound
			}
		}
		return least
	}
	if !guided {
		s.runLabels(search, s.multiplierSum(), false)
	} else if out := search.Run(s.budget); out.Order != nil {
		s.Upper = min(s.Upper, s.Improve(out.Order))
	}
}
