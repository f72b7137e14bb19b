package blocks

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

// improveAt makes the first improving move that changes the setup before a position, if there is one.
// It chains two short setups, as the Or-opt moves of a travelling salesman do.
func (s *Search) improveAt(x int) bool {
	n := s.Jobs
	for _, job := range s.followers[s.order[x-1]] {
		y := s.positions[job]
		if y == x {
			continue
		}
		for _, next := range s.followers[s.order[y-1]] {
			switch z := s.positions[next]; {
			case x < y && y < z && s.try(x, y, y, z), y < z && z < x && s.try(y, z, z, x), z < x && x < y && s.try(z, x, x, y):
				return true
			}
		}
		a, c := min(x, y), max(x, y)
		for b := a + 1; b <= min(a+short, c-1); b++ {
			for d := c + 1; d <= min(c+short, n+1); d++ {
				if s.try(a, b, c, d) {
					return true
				}
			}
		}
	}
	// The job itself may go anywhere, for setups may count for little.
	for y := 1; y <= n && x <= n; y++ {
		if y < x && s.try(y, x, x, x+1) || y > x && s.try(x, x+1, x+1, y+1) {
			return true
		}
	}
	return false
}

// descend looks at the active jobs until none is left. Each is a node.
func (s *Search) descend(budget *solvers.Budget) {
	for len(s.active) > 0 {
		job := s.active[0]
		s.active = s.active[1:]
		if s.listed[job] = false; budget.Node() && s.improveAt(s.positions[job]) {
			s.activate(job)
		}
	}
}

// perturb lets two random blocks change places.
func (s *Search) perturb(rng *solvers.Rand) {
	n, most := s.Jobs, min(longest, s.Jobs/3)
	first, second := rng.Between(1, most), rng.Between(1, most)
	a := rng.Between(1, n+1-first-second)
	c := rng.Between(a+first, n+1-second)
	s.exchange(a, a+first, c, c+second)
}

func (s *Search) load(order []int) {
	s.order = append(append(append(s.order[:0], s.Jobs), order...), s.Jobs)
	s.refresh(1)
}

// Iterate perturbs and descends, until so many iterations in a row bring no new best. It accepts a
// worse local optimum as annealing would, and returns the best order. found sees each new best.
func (s *Search) Iterate(start []int, patience int, found func(order []int), rng *solvers.Rand, budget *solvers.Budget) []int {
	n := s.Jobs
	s.load(start)
	for _, job := range s.order[1:] {
		s.activate(job)
	}
	s.descend(budget)
	current, cost := slices.Clone(s.order[1:n+1]), s.total()
	best, least := slices.Clone(current), cost
	found(best)
	loss, losses := 0.0, 0.0
	for failures := 0; failures < patience && s.sums[n].avoidable > 0 && !budget.Stopped(); failures++ {
		s.perturb(rng)
		s.descend(budget)
		if worse := s.total() - cost; worse > 0 {
			losses++
			loss += (worse - loss) / losses
			if worse > -temperature*loss*math.Log(1-rng.Float64()) {
				s.load(current)
				continue
			}
		}
		if cost = s.total(); cost < least-1e-11*math.Abs(least) {
			least, failures = cost, 0
			copy(best, s.order[1:])
			found(best)
		}
		copy(current, s.order[1:])
	}
	return best
}
