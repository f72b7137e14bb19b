package optimise

import (
	"math"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
	"github.com/schedlab/schedlab/solvers/controllable/internal/timing"
	"github.com/schedlab/schedlab/solvers/controllable/internal/trial"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/solvertest"
)

// optimum times every order. The timing has tests of its own.
func optimum(in *machining.Instance) float64 {
	least, timer := math.Inf(1), timing.NewTimer(timing.Trim(in), func() bool { return false })
	for jobs := range solvertest.Orders(len(in.Jobs)) {
		least = min(least, timer.Solve(jobs, least).Cost)
	}
	return least
}

// run starts a stage from a poor incumbent, so that it has something to find.
func run(t *testing.T, in *machining.Instance, limits solvers.Limits, stage func(*incumbent, *solvers.Budget)) (s *incumbent) {
	t.Helper()
	limits.Spend(t.Context(), func(b *solvers.Budget) {
		s = newIncumbent(in, solvers.NewRand(1), b, nil)
		s.Best = nil
		s.offer(s.plan(order.Identity(len(in.Jobs))).Schedule(s.in))
		stage(s, b)
	})
	if !trial.Feasible(in, s.Best) || in.Cost(s.Best) != s.Upper {
		t.Fatalf("%+v: the schedule %v is not feasible at %v", in, s.Best, s.Upper)
	}
	return s
}

func TestStagesAgreeWithEnumeration(t *testing.T) {
	stages := []struct {
		name   string
		limits solvers.Limits
		stage  func(*incumbent, *solvers.Budget)
		proves func(*incumbent) bool
	}{
		{"tree", solvers.Limits{}, (*incumbent).branchAndBound, func(*incumbent) bool { return true }},
		{"tree without memory", solvers.Limits{Memory: 1}, (*incumbent).prove, func(*incumbent) bool { return true }},
		{"capacity", solvers.Limits{}, func(s *incumbent, b *solvers.Budget) { s.warmUp(b); s.relaxCapacity(b) }, nil},
		{"few nodes", solvers.Limits{Nodes: 9}, (*incumbent).prove, nil},
		{"exact grid", solvers.Limits{}, func(s *incumbent, b *solvers.Budget) {
			if hasGrid(s) {
				s.newGrid(s.unit(), true).run(b)
			}
		}, hasGrid},
		{"coarse grid", solvers.Limits{}, func(s *incumbent, b *solvers.Budget) { s.newGrid(s.in.Jobs[0].PMin*1.3, false).run(b) }, nil},
		{"aggregated grid", solvers.Limits{}, func(s *incumbent, b *solvers.Budget) {
			g := s.newGrid(2*s.in.Step, false)
			g.aggregation = s.Upper / 50
			g.run(b)
		}, nil},
		{"finer grid", solvers.Limits{}, func(s *incumbent, b *solvers.Budget) { s.newGrid(s.in.Step*0.7, false).run(b) }, nil},
	}
	rng := solvers.NewRand(1)
	for i := range 300 {
		in := trial.Draw(rng, 1+i%6, []int{0, 2, 3, 6, 9}[i%5])
		want := optimum(in)
		for _, c := range stages {
			s := run(t, in, c.limits, c.stage)
			switch {
			case s.Lower > want && !trial.Near(in, s.Lower, want):
				t.Fatalf("%s: %+v: bound %v above the optimum %v", c.name, in, s.Lower, want)
			case c.proves != nil && c.proves(s) && (!s.Proved() || !trial.Near(in, s.Upper, want)):
				t.Fatalf("%s: %+v: got %v to %v, want %v", c.name, in, s.Lower, s.Upper, want)
			}
		}
	}
}

func hasGrid(s *incumbent) bool { return s.unit() > s.in.Step/100 }

func TestTreeTakesMillionsOfSteps(t *testing.T) {
	rng := solvers.NewRand(2)
	for i := range 60 {
		in := trial.Draw(rng, 2+i%4, 8)
		in.Step /= 1e6
		for j := range in.Jobs {
			in.Jobs[j].Steps *= 1e6
		}
		if s, want := run(t, in, solvers.Limits{}, (*incumbent).branchAndBound), optimum(in); !s.Proved() || !trial.Near(in, s.Upper, want) {
			t.Fatalf("%+v: got %v to %v, want %v", in, s.Lower, s.Upper, want)
		}
	}
}

func TestTreeAndGridAgreeBeyondEnumeration(t *testing.T) {
	rng, compared := solvers.NewRand(3), 0
	for range 60 {
		in := trial.Draw(rng, 9, 4)
		if tree := run(t, in, solvers.Limits{}, (*incumbent).branchAndBound); hasGrid(tree) {
			grid := run(t, in, solvers.Limits{}, func(s *incumbent, b *solvers.Budget) { s.newGrid(s.unit(), true).run(b) })
			if !tree.Proved() || !grid.Proved() || !trial.Near(in, tree.Upper, grid.Upper) {
				t.Fatalf("%+v: tree %v to %v, grid %v to %v", in, tree.Lower, tree.Upper, grid.Lower, grid.Upper)
			}
			compared++
		}
	}
	if compared < 20 {
		t.Errorf("only %d instances had a grid", compared)
	}
}

func TestWindowsKeepALongScheduleFeasible(t *testing.T) {
	rng := solvers.NewRand(4)
	for range 6 {
		var before float64
		s := run(t, trial.Draw(rng, 200, 5), solvers.Limits{}, func(s *incumbent, b *solvers.Budget) {
			s.timer, before = nil, s.Upper
			s.improve(1, b)
		})
		if s.Upper >= before {
			t.Errorf("the cost went from %v to %v", before, s.Upper)
		}
	}
}
