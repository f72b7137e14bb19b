package parallel

import (
	"slices"
	"strconv"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/solvertest"
	"github.com/schedlab/schedlab/solvers/internal/units"
)

// The two exact methods share no bound and no search.
func TestTimeIndexedSearchAgreesWithBranchAndBound(t *testing.T) {
	cells := []solvers.Values{
		{}, {"machines": "3"}, {"machines": "5"}, {"machines": "1"}, {"r": "uniform(1,500)"}, {"r": "0"},
		{"p": "uniform(1,4)", "w": "uniform(0,2)", "r": "uniform(0,9)", "machines": "3"},
		{"p": "uniform(0.1,3)", "w": "uniform(0.5,2)", "r": "uniform(1000000,1000004.5)"},
	}
	for seed := range 32 {
		cell := cells[seed%len(cells)]
		cell["n"] = strconv.Itoa(12 + seed/len(cells))
		in := solvertest.Draw(t, Problem(), cell, uint64(seed))
		s, unit := newIncumbent(in, nil), units.Divisor(in.Columns["p"], in.Columns["r"])
		unlimited(func(b *solvers.Budget) {
			found, bound := s.newTimeIndexed(unit, roundNearest).run(s.roundRobin(), solvers.NewRand(1), b)
			if s.branchAndBound(b); !solvertest.Equal(bound, s.Upper) || !solvertest.Equal(s.cost(found), s.Upper) {
				t.Errorf("%v: %v to %v, but the optimum is %v", in, bound, s.cost(found), s.Upper)
			}
		})
	}
}

func TestTimesRoundedDownGiveABound(t *testing.T) {
	for i, in := range varied(t, 28, 7) {
		s := newIncumbent(in, nil)
		unit := slices.Max(in.Columns["p"]) / (1.5 + float64(i%9))
		unlimited(func(b *solvers.Budget) {
			_, bound := s.newTimeIndexed(unit, roundDown).run(s.Best, solvers.NewRand(1), b)
			if want := optimum(in); solvers.Better(want, bound) {
				t.Errorf("%v in units of %v: bound %v above the optimum %v", in, unit, bound, want)
			}
		})
	}
}

func TestTimesWithNoUsefulUnitGetANarrowGap(t *testing.T) {
	in := solvertest.Draw(t, Problem(), solvers.Values{"n": "41", "p": "uniform(1,9000000)", "r": "uniform(0,2000000)"}, 1)
	s := newIncumbent(in, nil)
	unlimited(func(b *solvers.Budget) { s.searchTimeIndexed(solvers.NewRand(1), b) })
	if s.Upper > 1.0025*s.Lower {
		t.Errorf("the bound %v is far from the schedule's %v", s.Lower, s.Upper)
	}
}
