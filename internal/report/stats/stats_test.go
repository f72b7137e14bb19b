package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// enumeratedP tries every choice of signs.
func enumeratedP(d []float64) float64 {
	ranks, observed := make([]float64, len(d)), 0.0
	for i, x := range d {
		if x == 0 {
			continue
		}
		ranks[i] = 0.5
		for _, y := range d {
			if math.Abs(y) < math.Abs(x) {
				ranks[i]++
			} else if math.Abs(y) == math.Abs(x) {
				ranks[i] += 0.5
			}
		}
		observed += math.Copysign(ranks[i], x)
	}
	extreme := 0.0
	for signs := range 1 << len(d) {
		sum := 0.0
		for i, rank := range ranks {
			sum += rank * float64(signs>>i&1*2-1)
		}
		if math.Abs(sum) >= math.Abs(observed) {
			extreme++
		}
	}
	return math.Ldexp(extreme, -len(d))
}

func TestExactTestAgainstEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		d, levels := make([]float64, random.IntN(14)), 2+random.IntN(20)
		for i := range d {
			d[i] = float64(random.IntN(levels) - levels/3)
		}
		if got, want := Wilcoxon(d, 0).P, enumeratedP(d); got != want {
			t.Fatalf("p of %v is %v, want %v", d, got, want)
		}
	}
}

func TestHolm(t *testing.T) {
	// In order: 5·0.005, 4·0.01, 3·0.03, then 2·0.04 raised to the one before, and 1·0.7.
	want := []float64{0.04, 0.09, 0.09, 0.025, 0.7}
	for i, p := range Holm([]float64{0.01, 0.04, 0.03, 0.005, 0.7}) {
		near(t, "a corrected p", p, want[i])
	}
	if got := Holm([]float64{0.6, 0.6}); !slices.Equal(got, []float64{1, 1}) {
		t.Errorf("got %v, want no p above 1", got)
	}
}

func TestDegenerateSamplesClaimNothing(t *testing.T) {
	for _, n := range []int{0, 1, 2, 500} {
		same := slices.Repeat([]float64{0.1}, n)
		if got := Wilcoxon(make([]float64, n), 0); got != (SignedRank{Zero: n, P: 1}) {
			t.Errorf("%d zeros give %+v", n, got)
		}
		got := Friedman([][]float64{same, same, same}, func(a, b float64) bool { return a == b })
		if got.Tested || got.P != 1 || got.ChiSquared != 0 || !slices.Equal(got.MeanRanks, []float64{2, 2, 2}) {
			t.Errorf("%d tied blocks give %+v", n, got)
		}
		if interval, ok := MeanInterval(same); ok != (n > 1) || interval.HalfWidth != 0 {
			t.Errorf("%d equal values give %+v, %v", n, interval, ok)
		}
	}
	if p := Wilcoxon(slices.Repeat([]float64{1}, 5000), 0).P; p != leastP {
		t.Errorf("an overwhelming difference has p = %v", p)
	}
}
