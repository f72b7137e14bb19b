package search

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
)

// Unlimited is the count that [solvers.Budget.Steps] gives a search that is to use its whole limit.
// Such a search has no other rule for stopping, and spreads its cooling over the limit.
const Unlimited = math.MaxInt

// A Solution is what a local search changes, one move at a time.
type Solution[Move any] interface {
	// Cost returns the objective of the current solution.
	Cost() float64
	// Draw returns a random move.
	Draw(rng *solvers.Rand) Move
	// Delta returns what the move would add to the cost. If that is above limit, it
	// may give up early and return any number above limit.
	Delta(move Move, limit float64) float64
	// Apply makes the move.
	Apply(move Move)
	// Keep records the current solution as the search's answer; until the first call,
	// that is the start. It is called at every new best, so it should cost no more
	// than the moves since the last call did.
	Keep()
}

// A tracker applies moves to a solution and keeps the best that it passes.
type tracker[Move any] struct {
	Solution[Move]
	best float64
}

func newTracker[Move any](s Solution[Move]) tracker[Move] { return tracker[Move]{s, s.Cost()} }

func (t *tracker[Move]) take(move Move) {
	t.Apply(move)
	if cost := t.Cost(); cost < t.best {
		t.best = cost
		t.Keep()
	}
}
