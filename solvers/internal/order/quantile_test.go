package order_test

import (
	"math"
	"testing"

	"github.com/schedlab/schedlab/solvers/internal/order"
)

func TestQuantileIsWithinAStride(t *testing.T) {
	const samples = 128
	for _, n := range []int{1, 127, 128, 5000} {
		for _, rank := range []int{0, n / 3, n - 1} {
			got := order.Quantile(n, rank, samples, func(i int) float64 { return float64(n - 1 - i) })
			if math.Abs(got-float64(rank)) > float64(2*(n/samples)) {
				t.Errorf("rank %d of %d: got %v", rank, n, got)
			}
		}
	}
}
