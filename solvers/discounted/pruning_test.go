package discounted

import (
	"math"
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/solvertest"
)

// Every node of the whole tree is checked, with the costs of the rest by themselves.
func TestBoundsAndDominanceHoldAtEveryNode(t *testing.T) {
	for _, in := range varied(t, 18, 6) {
		whole := newModel(in)
		m := whole.only(slices.DeleteFunc(whole.srd(), func(j int) bool { return whole.w[j] == 0 }))
		k := newRanking(m, m.wdspt())
		split, rules := newSplitting(k), newDominance(k)
		var cheapest func(now float64, rest []int) float64
		cheapest = func(now float64, rest []int) float64 {
			if len(rest) == 0 {
				return 0
			}
			before := solvers.Prefix{Time: now}
			allowed := slices.Clone(rules.candidates(before, rest))
			best, bestAllowed := math.Inf(1), math.Inf(1)
			for i, j := range rest {
				_, end, cost := m.Append(before, j)
				cost += cheapest(end, slices.Concat(rest[:i], rest[i+1:]))
				if best = min(best, cost); slices.Contains(allowed, j) {
					bestAllowed = min(bestAllowed, cost)
				}
			}
			ranked := slices.SortedFunc(slices.Values(rest), m.byDensity())
			// A remembered tail is a difference, so it is exact only beside the whole reward.
			rounding := 1e-12*math.Abs(best) + 1e-300
			if !m.direct {
				rounding += 1e-15 * m.weight
			}
			for name, value := range map[string]float64{
				"splitting": split.bound(before, rest), "paper's bound": m.nodeBound(state{time: now}, ranked), "dominance": bestAllowed,
			} {
				if !(value <= best+rounding) {
					t.Fatalf("%s gives %v, above %v, for %v at %v in %v", name, value, best, rest, now, in)
				}
			}
			return best
		}
		cheapest(0, order.Identity(len(m.p)))
	}
}

func TestSpecialCasesAreOptimal(t *testing.T) {
	p := Problem()
	for _, in := range solvertest.Small(t, p, 12, 6,
		solvers.Values{"spread": "0"}, solvers.Values{"spread": "0", "p": "3"}, solvers.Values{"spread": "0", "p": "3", "w": "2"},
	) {
		in.Columns["r"] = slices.Repeat([]float64{7}, in.Len())
		optimum, _ := enumerate(t, in)
		if got := solvertest.Solve(t, p, in, solvers.Request{Solver: "bb"}); got.Nodes != 0 || !near(*got.Objective, optimum) {
			t.Errorf("got %v in %d nodes, want %v in none, for %v", *got.Objective, got.Nodes, optimum, in)
		}
	}
}

func TestUpperBoundTurnsToWDSPTOnceAllAreReleased(t *testing.T) {
	m := newModel(instance(0.1, []float64{2, 9, 5, 1}, []float64{1, 1, 1, 9}, []float64{0, 1, 2, 3}))
	if got := m.upperBound(); !slices.Equal(got, []int{0, 1, 3, 2}) {
		t.Errorf("got %v", got)
	}
}

func TestCostStopsEarlyWithoutChangingABit(t *testing.T) {
	rng := solvers.NewRand(1)
	for _, in := range append(varied(t, 6, 6), solvertest.Small(t, Problem(), 20, 1, solvers.Values{"n": "300"})...) {
		m, jobs := newModel(in), order.Identity(in.Len())
		rng.Shuffle(jobs)
		score, _ := check(in, m.schedule(jobs))
		if got, want := m.cost(jobs), m.evaluator().Cost(jobs); !near(m.Objective(got), score.Objective) || math.Abs(got-want) > 1e-15*math.Abs(want) {
			t.Errorf("cost %v, in full %v; the checker's objective is %v", got, want, score.Objective)
		}
	}
}

// A steep discount sets most jobs aside, and bb, which sets none aside, must agree.
func TestSettingJobsAsideKeepsTheReward(t *testing.T) {
	p := Problem()
	for _, in := range solvertest.Small(t, p, 20, 1, solvers.Values{"n": "16", "alpha": "0.9", "spread": "1"}) {
		a, b := solvertest.Solve(t, p, in, solvers.Request{Solver: "bb"}), solvertest.Solve(t, p, in, solvers.Request{Solver: "exact"})
		if b.Status != solvers.Optimal || !near(a.Measures["reward"], b.Measures["reward"]) {
			t.Errorf("bb earns %v, and exact %v with status %s", a.Measures["reward"], b.Measures["reward"], b.Status)
		}
	}
}
