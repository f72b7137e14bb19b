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
	if got := Measured([]float64{2.0 / 3, 1}, 1.0/3, 1); got != 1.0/3 {
		t.Errorf("thirds have the divisor %v", got)
	}
}
