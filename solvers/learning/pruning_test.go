package learning

import (
	"math"
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/solvertest"
)

// eachPrefix visits the prefixes of one random order of each of many instances, whose
// jobs are numbered by release.
func eachPrefix(t *testing.T, visit func(m *model, s state, placed, rest []int)) {
	t.Helper()
	rng := solvers.NewRand(1)
	for _, in := range varied(t, 90, 6) {
		m, _ := newModel(in).byRelease()
		jobs, s := order.Identity(len(m.p)), state{factor: 1}
		rng.Shuffle(jobs)
		for k, j := range jobs {
			visit(m, s, jobs[:k], slices.Sorted(slices.Values(jobs[k:])))
			s = m.after(s, j)
		}
	}
}

func TestPropertiesKeepTheBetterOrder(t *testing.T) {
	applied := 0
	eachPrefix(t, func(m *model, s state, _, rest []int) {
		for _, i := range rest {
			for _, j := range rest {
				if i == j || !m.precedes(s, i, j, false) {
					continue
				}
				applied++
				ij, ji := m.after(m.after(s, i), j), m.after(m.after(s, j), i)
				if solvers.Better(ji.cost, ij.cost) || solvers.Earlier(ji.time, ij.time) || m.precedes(s, j, i, false) {
					t.Fatalf("%+v: from %+v, %d before %d gives %+v, and the reverse %+v", m, s, i, j, ij, ji)
				}
			}
		}
	})
	if applied == 0 {
		t.Error("no property ever applied")
	}
}

func TestPrintedPropertiesCutOffTheOptimum(t *testing.T) {
	for name, c := range map[string]struct {
		in      *solvers.Instance
		optimum []int // its last two jobs are in the order that the property forbids
	}{
		"Property 2":                 {instance(1.1, []float64{8, 19}, []float64{3, 8}, []float64{0, 0}), []int{0, 1}},
		"Property 2, long job first": {instance(1.1, []float64{20, 6}, []float64{8, 2}, []float64{0, 0}), []int{1, 0}},
		"Property 4":                 {instance(1.1, []float64{100, 1, 62}, []float64{48, 40, 27}, []float64{116, 16, 122}), []int{1, 2, 0}},
	} {
		m, n := newModel(c.in), len(c.optimum)
		s := state{factor: 1}
		if best := cheapest(m, s, c.optimum); !solvertest.Equal(best, m.cost(c.optimum)) {
			t.Fatalf("%s: %v is not optimal", name, c.optimum)
		}
		for _, j := range c.optimum[:n-2] {
			s = m.after(s, j)
		}
		if i, j := c.optimum[n-1], c.optimum[n-2]; !m.precedes(s, i, j, true) || m.precedes(s, i, j, false) {
			t.Errorf("%s: only the printed rule should forbid the optimum", name)
		}
		printed := solvers.Request{Solver: "bb", Options: solvers.Values{"printed_rules": "true"}}
		if result := solvertest.Solve(t, Problem(), c.in, printed); result.Status != solvers.Feasible {
			t.Errorf("%s: the printed rules gave status %s", name, result.Status)
		}
	}
}

func TestPaperBoundHolds(t *testing.T) {
	eachPrefix(t, func(m *model, s state, placed, rest []int) {
		of := func(which string) float64 {
			b := newPaperBound(m, which)
			for _, j := range placed {
				b.toggle(j)
			}
			return b.of(s)
		}
		bound, lb1, lb2 := of(bothBounds), of(firstBound), of(secondBound)
		release, weight := math.Inf(1), 0.0
		for _, j := range rest {
			release, weight = min(release, m.r[j]), weight+m.w[j]
		}
		// Eq. 11 and 15 differ only in the start.
		if bound != max(lb1, lb2) || !solvertest.Equal(lb1+weight*release, lb2+weight*s.time) {
			t.Fatalf("%+v after %v: LB1 %v, LB2 %v, and their maximum %v", m, placed, lb1, lb2, bound)
		}
		if best := cheapest(m, s, rest); solvers.Better(best, bound) || len(rest) == 1 && !solvertest.Equal(best, bound) {
			t.Fatalf("%+v after %v: bound %v, optimum %v", m, placed, bound, best)
		}
	})
}

func TestDominanceRulesAndBoundHold(t *testing.T) {
	eachPrefix(t, func(m *model, s state, placed, rest []int) {
		var pr *pruning
		unlimited(func(b *solvers.Budget) { pr = newPruning(m, b) })
		before, best := solvers.Prefix{Time: s.time, Jobs: len(placed), Work: s.work}, cheapest(m, s, rest)
		if bound := s.cost + pr.bound(before, rest); solvers.Better(best, bound) {
			t.Fatalf("%+v after %v: bound %v, optimum %v", m, placed, bound, best)
		}

		allowed := math.Inf(1)
		for _, j := range pr.next(before, rest) {
			others := slices.DeleteFunc(slices.Clone(rest), func(k int) bool { return k == j })
			allowed = min(allowed, cheapest(m, m.after(s, j), others))
		}
		if !solvertest.Equal(allowed, best) {
			t.Fatalf("%+v after %v: the allowed jobs give %v, not %v", m, placed, allowed, best)
		}

		late := s
		late.time += m.p[rest[0]]
		if most := best + pr.delay(before, late.time, rest); solvers.Better(most, cheapest(m, late, rest)) {
			t.Fatalf("%+v after %v: a delay costs more than %v", m, placed, most-best)
		}
		before.Time = late.time
		if least := best + pr.advance(before, s.time, rest); solvers.Better(cheapest(m, late, rest), least) {
			t.Fatalf("%+v after %v: an advance saves less than %v", m, placed, least-best)
		}
	})
}
