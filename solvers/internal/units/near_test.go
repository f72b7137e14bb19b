package units

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestNearFindsTheUnitOfRoundedValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 300 {
		unit, digits := []float64{1.0 / 60, 1.0 / 7, 1, math.Pi}[i%4], []float64{1e4, 1e6, 1e9}[i%3]
		values := make([]float64, 30)
		for j := range values {
			values[j] = math.Round(float64(rng.IntN(600)-100)*unit*digits) / digits
		}
		step, ok := Near(1000, values[:10], values[10:])
		if !ok || math.Abs(step/unit-1) > 1e-4 {
			t.Fatalf("%v: got %v, %v; want %v", values, step, ok, unit)
		}
		for _, x := range values {
			if miss := math.Abs(x/step - math.Round(x/step)); miss > 1.001*nearMiss {
				t.Fatalf("%v misses a multiple of %v by %v of it", x, step, miss)
			}
		}
	}
}

func TestNearRefusesValuesWithNoUnit(t *testing.T) {
	for _, values := range [][]float64{nil, {0}, {1, 1001}, {1e-300, 1e300}, {1, math.Sqrt2, math.E, math.Pi, math.Ln10}} {
		if step, ok := Near(1000, values); ok {
			t.Errorf("%v: got the step %v", values, step)
		}
	}
}
