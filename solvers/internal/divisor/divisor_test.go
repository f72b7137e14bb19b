package divisor

import (
	"math"
	"testing"
)

func TestOf(t *testing.T) {
	for want, values := range map[float64][]float64{
		1: {3, 0, 5}, 0.5: {2.5, 4, 1.5}, 0.01: {0.08, 0.35000000000000003}, 3600: {7200, 3_600_000, 10_800}, 0: {1, math.Pi},
	} {
		if got := Of(values); got != want {
			t.Errorf("Of(%v) = %v, want %v", values, got, want)
		}
	}
}

func TestMeasured(t *testing.T) {
	for _, c := range []struct {
		values     []float64
		step, want float64
	}{
		{[]float64{0.3, 1.05, 0}, 0.01, 0.15},
		{[]float64{4e6, 6e6}, 0.01, 2e6},
		{[]float64{1.0 / 3, 2}, 1.0 / 3, 1.0 / 3},
		{[]float64{0.01, 1.005}, 0.01, 0.005},
		{[]float64{1, math.Pi}, 0.01, 0},
	} {
		if got := Measured(c.values, c.step, 1); math.Abs(got-c.want) > 1e-14*c.want {
			t.Errorf("Measured(%v) = %v, want %v", c.values, got, c.want)
		}
	}
}
