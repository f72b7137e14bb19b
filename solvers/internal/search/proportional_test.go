package search

import (
	"math"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

func TestProportionalPicksByDistanceFromTheCeiling(t *testing.T) {
	selection, rng := Proportional(10), solvers.NewRand(1)
	selection.Rank([]float64{1, 2, 3, 4, 5})
	selection.Rank([]float64{4, 10, 7, 9})
	var picks [4]float64
	for range 10_000 {
		picks[selection.Pick(rng)]++
	}
	for i, want := range []float64{6000, 0, 3000, 1000} {
		if math.Abs(picks[i]-want) > want/10 {
			t.Errorf("member %d was picked %v times, want about %v", i, picks[i], want)
		}
	}
}
