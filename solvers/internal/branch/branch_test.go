package branch

import (
	"math"
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/solvertest"
)

type state struct{ time, cost float64 }

// weighted returns a search for the least Σ wC of n random jobs, with a weak bound.
func weighted(n int, seed uint64) Search[state] {
	rng := solvers.NewRand(seed)
	p, w := make([]float64, n), make([]float64, n)
	for j := range n {
		p[j], w[j] = float64(rng.Between(1, 9)), float64(rng.Between(0, 9))
	}
	return Search[state]{
		Jobs:   order.Identity(n),
		Append: func(s state, j int) state { return state{s.time + p[j], s.cost + w[j]*(s.time+p[j])} },
		Cost:   func(s state) float64 { return s.cost },
		Bound:  func(s state, _ []int) float64 { return s.cost },
		Dominated: func(_ state, first, second int) bool {
			return p[first]*w[second] > p[second]*w[first]
		},
	}
}

func costOf(s Search[state], jobs []int) float64 {
	now := s.Root
	for _, j := range jobs {
		now = s.Append(now, j)
	}
	return now.cost
}

func run(t *testing.T, s Search[state], limit int64) (out Outcome, nodes int64) {
	t.Helper()
	nodes, _ = solvers.Limits{Nodes: limit}.Spend(t.Context(), func(b *solvers.Budget) {
		out = s.Run(s.Jobs, costOf(s, s.Jobs), b)
	})
	return out, nodes
}

func TestAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(120) {
		s := weighted(1+int(seed%6), seed)
		s.KeepOrder = seed/6%2 == 0
		optimum := math.Inf(1)
		for jobs := range solvertest.Orders(len(s.Jobs)) {
			optimum = min(optimum, costOf(s, jobs))
		}
		out, nodes := run(t, s, 0)
		if !out.Proved || out.Cost != optimum || out.Bound != optimum || costOf(s, out.Order) != optimum {
			t.Fatalf("seed %d: got %+v, want a proof of %v", seed, out, optimum)
		}
		if cut, _ := run(t, s, nodes-1); nodes > 1 && (cut.Proved || cut.Bound > optimum || costOf(s, cut.Order) != cut.Cost) {
			t.Fatalf("seed %d: one node short, got %+v; the optimum is %v", seed, cut, optimum)
		}
	}
}

func TestHooksSeeTheUnplacedJobs(t *testing.T) {
	for _, keep := range []bool{false, true} {
		s, placed := weighted(5, 1), make([]bool, 5)
		s.KeepOrder, s.Dominated = keep, nil
		s.Toggle = func(job int) { placed[job] = !placed[job] }
		s.Bound = func(_ state, rest []int) float64 {
			want := slices.DeleteFunc(order.Identity(5), func(j int) bool { return placed[j] })
			if !slices.Equal(slices.Sorted(slices.Values(rest)), want) || keep && !slices.IsSorted(rest) {
				t.Fatalf("KeepOrder %v: rest is %v, want %v", keep, rest, want)
			}
			return 0
		}
		if _, nodes := run(t, s, 0); nodes != 5+20+60+120+120 {
			t.Errorf("KeepOrder %v: %d nodes, want the whole tree's 325", keep, nodes)
		}
	}
}
