package search

import "github.com/schedlab/schedlab/solvers"

// Descent tries random moves and takes those that lower the cost.
type Descent[Move any] struct {
	// Steps is the number of moves tried.
	Steps int
	// Sideways also takes moves that leave the cost as it is, which crosses plateaus.
	Sideways bool
	// Patience, if positive, ends the search once that many moves in a row have not lowered the cost.
	Patience int
}

// Run searches from s, and has it keep the best solution found.
func (d Descent[Move]) Run(s Solution[Move], rng *solvers.Rand, budget *solvers.Budget) {
	t := newTracker(s)
	failures := 0
	for step := 0; step < d.Steps && budget.Node(); step++ {
		move := s.Draw(rng)
		delta := s.Delta(move, 0)
		if delta < 0 || d.Sideways && delta == 0 {
			t.take(move)
		}
		if delta < 0 {
			failures = 0
		} else if failures++; failures == d.Patience && d.Steps != Unlimited {
			return
		}
	}
}
