package solvers

import (
	"fmt"
	"math"
	"testing"
)

func draw(text string, n int) []float64 {
	return Option{Name: "x", Kind: Distribution}.Draw(Values{"x": text}, n, NewRand(1))
}

func TestDrawsNeverChange(t *testing.T) {
	r, order := NewRand(1), []int{0, 1, 2, 3, 4}
	r.Shuffle(order)
	got := fmt.Sprint(order, r.Uint64(), r.IntN(1000), r.Float64(), draw("uniform(0.5,9)", 4), draw("normal(50,10)", 4), draw("exponential(20)", 4))
	if got != "[4 3 0 2 1] 4511720212303873843 552 0.9857357889802569 [2.2 4.9 2.9 1.8] [48 34 24 55] [4 31 1 14]" {
		t.Errorf("every generated instance would change: %s", got)
	}
}

func TestMoments(t *testing.T) {
	const n = 100_000
	for text, want := range map[string][2]float64{"uniform(1,6)": {3.5, math.Sqrt(35.0 / 12)}, "normal(500,100)": {500, 100}, "exponential(200)": {200, 200}, "7": {7, 0}} {
		var sum, squares float64
		for _, x := range draw(text, n) {
			sum, squares = sum+x, squares+x*x
		}
		mean := sum / n
		if sd := math.Sqrt(squares/n - mean*mean); math.Abs(mean-want[0]) > want[1]/50 || math.Abs(sd-want[1]) > want[1]/50 {
			t.Errorf("%s: mean %v and sd %v, want %v", text, mean, sd, want)
		}
	}
}
