package order

import (
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
)

// A path is the part of a walk that needs no model: the current order, and the one that is kept.
type path struct {
	moves Neighbourhood
	order []int
	cost  float64
	// Reporter is told of each order that is kept.
	Reporter anytime.Reporter

	kept    []int
	journal []Move // the moves since kept was the current order
	shifted int    // the work of replaying the journal; past len(order), copying is cheaper
}

func newPath(start []int, moves Neighbourhood) path {
	return path{moves: moves, order: slices.Clone(start), kept: slices.Clone(start)}
}

func (w *path) move(m Move) {
	m.Apply(w.order)
	if from, to := m.Span(); w.shifted <= len(w.order) {
		w.journal = append(w.journal, m)
		w.shifted += to - from
	}
}

// Cost returns the objective of the current order, up to rounding.
func (w *path) Cost() float64 { return w.cost }

// Draw returns a random move.
func (w *path) Draw(rng *solvers.Rand) Move { return w.moves.Draw(len(w.order), rng) }

// Moved returns the jobs that a move takes out of their places.
func (w *path) Moved(m Move) (a, b int) {
	if m.Swap {
		return w.order[m.From], w.order[m.To]
	}
	return w.order[m.From], w.order[m.From]
}

// Keep records the current order. It takes no longer than the moves since the last Keep did.
func (w *path) Keep() {
	if w.shifted > len(w.order) {
		copy(w.kept, w.order)
	} else {
		for _, m := range w.journal {
			m.Apply(w.kept)
		}
	}
	w.journal, w.shifted = w.journal[:0], 0
	w.Reporter.Report(w.cost)
}

// Kept returns the order at the last Keep, or the start if there was none.
// The next Keep overwrites it.
func (w *path) Kept() []int { return w.kept }
