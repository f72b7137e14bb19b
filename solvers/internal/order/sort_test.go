package order

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

func byComparison(keys []float64) []int {
	jobs := Identity(len(keys))
	slices.SortFunc(jobs, func(a, b int) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), a-b) })
	return jobs
}

func TestByAgreesWithComparisons(t *testing.T) {
	rng := solvers.NewRand(1)
	odd := []float64{0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), math.NaN(), 5e-324, -5e-324, 1, -1}
	for name, draw := range map[string]func() float64{
		"equal":    func() float64 { return 7 },
		"whole":    func() float64 { return float64(rng.Between(-50, 50)) },
		"any bits": func() float64 { return math.Float64frombits(rng.Uint64()) },
		"odd":      func() float64 { return odd[rng.IntN(len(odd))] },
	} {
		for _, n := range []int{0, 1, radixFrom - 1, radixFrom, 3000} {
			keys := make([]float64, n)
			for j := range keys {
				keys[j] = draw()
			}
			if !slices.Equal(By(n, func(j int) float64 { return keys[j] }), byComparison(keys)) {
				t.Errorf("%d keys, %s: the orders differ", n, name)
			}
		}
	}
}

func BenchmarkBy(b *testing.B) {
	rng := solvers.NewRand(1)
	whole, ratios := make([]float64, 100_000), make([]float64, 100_000)
	for j := range whole {
		whole[j], ratios[j] = float64(rng.IntN(1e6)), rng.Float64()
	}
	for name, keys := range map[string][]float64{"whole": whole, "ratios": ratios} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				By(len(keys), func(j int) float64 { return keys[j] })
			}
		})
		b.Run(name+" by comparison", func(b *testing.B) {
			for b.Loop() {
				byComparison(keys)
			}
		})
	}
}
