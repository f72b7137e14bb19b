package earlytardy

import (
	"math"
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/solvertest"
)

// randomModel draws few distinct values, so that ties and special cases are common.
func randomModel(n int, unit float64, rng *solvers.Rand) *model {
	m, latest := &model{make([]float64, n), make([]float64, n)}, rng.Between(0, 4*n)
	for j := range n {
		m.p[j], m.d[j] = float64(rng.Between(1, 5))*unit, float64(rng.Between(-1, latest))*unit
	}
	return m
}

func (m *model) instance() *solvers.Instance {
	return &solvers.Instance{Columns: map[string][]float64{"p": m.p, "d": m.d}}
}

func (m *model) leastTardiness() float64 {
	least := math.Inf(1)
	for jobs := range solvertest.Orders(len(m.p)) {
		least = min(least, m.tardiness(jobs))
	}
	return least
}

func TestSpecialCasesAreOptimal(t *testing.T) {
	rng, met := solvers.NewRand(1), map[string]int{}
	for trial := range 3000 {
		m := randomModel(3+trial%3, 1, rng)
		if trial%50 == 0 {
			for _, slot := range m.schedule(m.spt()) {
				m.d[slot.Job] = slot.End
			}
		}
		for _, c := range m.specialCases(m.spt(), m.edd()) {
			if m.meets(c) {
				if met[c.name]++; m.tardiness(c.order) != m.leastTardiness() {
					t.Fatalf("%s fails on %v", c.name, m)
				}
			}
		}
	}
	if len(met) != 7 {
		t.Errorf("cases met: %v", met)
	}
}

func TestBoundsHoldAtAnyStart(t *testing.T) {
	rng, useful := solvers.NewRand(2), 0
	for trial := range 2000 {
		unit := []float64{1, 0.25, 1e6}[trial%3]
		m, start := randomModel(1+trial%5, unit, rng), float64(rng.IntN(6))*unit
		later := model{m.p, slices.Clone(m.d)}
		for j := range later.d {
			later.d[j] -= start
		}
		r := newRelaxation(m, 1000)
		lb1, lb2, least := r.lb1(start, m.spt()), m.lb2(start, m.spt()), later.leastTardiness()
		if max(lb1, lb2) > least {
			t.Fatalf("%v from %v: bounds %v and %v, optimum %v", m, start, lb1, lb2, least)
		}
		if lb1 > 0 {
			if useful++; !r.mayReach(lb1, start, m.spt()) {
				t.Fatalf("%v from %v: LB1 = %v would be skipped", m, start, lb1)
			}
		}
	}
	if useful < 100 {
		t.Errorf("LB1 was positive only %d times", useful)
	}
}

func TestDominanceDropsTheDearerOrderOfAPair(t *testing.T) {
	rng := solvers.NewRand(3)
	for range 2000 {
		m, at := randomModel(2, 1, rng), node{time: float64(rng.IntN(4))}
		gain := m.after(m.after(at, 0), 1).tardiness - m.after(m.after(at, 1), 0).tardiness
		dropped := m.dominated(at.time, 0, 1)
		if dropped == m.dominated(at.time, 1, 0) || gain != 0 && dropped != (gain > 0) {
			t.Fatalf("%v from %v: dropped is %v, the swap gains %v", m, at.time, dropped, gain)
		}
	}
}

func TestProofsAgreeWithEnumeration(t *testing.T) {
	p, rng := Problem(), solvers.NewRand(4)
	for trial := range 600 {
		m := randomModel(1+trial%6, []float64{1, 0.1, 1.0 / 3, 1e9 + 7, 1e-5}[trial%5], rng)
		for _, req := range []solvers.Request{{Solver: "bb"}, {Solver: "bb", Options: solvers.Values{"special_cases": "false"}}, {Solver: "exact"}} {
			solvertest.Proves(t, p, m.instance(), req, m.objective(m.leastTardiness()))
		}
	}
}

func TestUpperBoundOrder(t *testing.T) {
	// In EDD order jobs 0 and 1 are early, 2 is punctual, and 3 and 4 are tardy.
	m := model{[]float64{1, 2, 3, 5, 4}, []float64{2, 4, 6, 7, 8}}
	if got := m.upperBoundOrder(m.edd()); !slices.Equal(got, []int{1, 0, 2, 4, 3}) {
		t.Errorf("order %v", got)
	}
}
