package solvertest

import (
	"iter"
	"math"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

// Orders yields every order of n jobs. It reuses one slice, which must not be changed.
func Orders(n int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		order := make([]int, n)
		for i := range order {
			order[i] = i
		}
		permute(order, 0, yield)
	}
}

func permute(order []int, fixed int, yield func([]int) bool) bool {
	if fixed >= len(order)-1 {
		return yield(order)
	}
	for i := fixed; i < len(order); i++ {
		order[fixed], order[i] = order[i], order[fixed]
		if !permute(order, fixed+1, yield) {
			return false
		}
		order[fixed], order[i] = order[i], order[fixed]
	}
	return true
}

// Optimum returns the least objective that the problem's checker gives to the
// schedule of any order. It suits up to about seven jobs.
func Optimum(t testing.TB, p *solvers.Problem, in *solvers.Instance, schedule func(order []int) solvers.Schedule) float64 {
	t.Helper()
	best := math.Inf(1)
	for order := range Orders(in.Len()) {
		score, err := p.Verify(in, schedule(order))
		if err != nil {
			t.Fatalf("order %v of %v: %v", order, in, err)
		}
		best = min(best, score.Objective)
	}
	return best
}
