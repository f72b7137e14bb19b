package parallel

import (
	"strconv"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/solvertest"
)

func TestDivisor(t *testing.T) {
	tenth := 0.1
	for want, values := range map[float64][]float64{
		3e6: {6e6, 0, 9e6}, 0.25: {0.5, 1.75}, 0.1: {3 * tenth, 0.7}, 0: {1, 1.0 / 3}, 1: {1e12, 1e12 - 1},
	} {
		if got := divisor(values); got != want {
			t.Errorf("divisor(%v) = %v, want %v", values, got, want)
		}
	}
}

// The two exact methods share no bound and no search.
func TestPathsAgreeWithBranchAndBound(t *testing.T) {
	cells := []solvers.Values{
		{}, {"machines": "3"}, {"machines": "5"}, {"machines": "1"}, {"r": "uniform(1,500)"}, {"r": "0"},
		{"p": "uniform(1,4)", "w": "uniform(0,2)", "r": "uniform(0,9)", "machines": "3"},
		{"p": "uniform(0.1,3)", "w": "uniform(0.5,2)", "r": "uniform(1000000,1000004.5)"},
	}
	for seed := range 32 {
		cell := cells[seed%len(cells)]
		cell["n"] = strconv.Itoa(12 + seed/len(cells))
		in := solvertest.Draw(t, Problem(), cell, uint64(seed))
		got, want := newIncumbent(in), newIncumbent(in)
		unlimited(func(b *solvers.Budget) { got.searchPaths(solvers.NewRand(1), b) })
		unlimited(want.branchAndBound)
		if !got.proved() || !solvertest.Equal(got.upper, want.upper) {
			t.Errorf("%v: %v to %v, but the optimum is %v", in, got.lower, got.upper, want.upper)
		}
	}
}
