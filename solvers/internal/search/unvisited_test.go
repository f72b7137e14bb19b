package search

import (
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

// A dial is a number from 0 to 9 that is its own cost. A move sets it.
type dial struct{ at, evaluated int }

func (d *dial) Cost() float64              { return float64(d.at) }
func (d *dial) Draw(rng *solvers.Rand) int { return rng.IntN(10) }
func (d *dial) Apply(to int)               { d.at = to }
func (d *dial) Keep()                      {}
func (d *dial) Hash() uint64               { return uint64(d.at) }
func (d *dial) HashAfter(to int) uint64    { return uint64(to) }

func (d *dial) Delta(to int, _ float64) float64 {
	d.evaluated++
	return float64(to - d.at)
}

func TestDescentEvaluatesNothingTwiceAndRunsOutOfPatience(t *testing.T) {
	d := &dial{at: 9}
	nodes, _ := solvers.Limits{}.Spend(t.Context(), func(b *solvers.Budget) {
		Descent[int]{Steps: 10_000, Patience: 200}.Run(Unvisited(d, b), solvers.NewRand(1), b)
	})
	if d.at != 0 || d.evaluated != 9 || nodes <= 200 || nodes > 400 {
		t.Errorf("at %d after %d evaluations and %d draws", d.at, d.evaluated, nodes)
	}
}
