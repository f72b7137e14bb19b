package parallel

import (
	"math"
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/solvertest"
)

func (t *tree) unplaced() []int {
	return slices.DeleteFunc(slices.Clone(t.wspt), func(j int) bool { return t.placed[j] })
}

// At each node of a random path, the bound is valid and some branch keeps the optimum.
func TestBoundAndBranchesKeepTheOptimum(t *testing.T) {
	rng := solvers.NewRand(1)
	for _, in := range varied(t, 70, 7) {
		tr := &tree{incumbent: newIncumbent(in, nil), set: make([]byte, 1)}
		free, after := make([]float64, tr.machines), make([]float64, tr.machines)
		for range tr.jobs {
			want, got := cheapest(tr.model, free, tr.unplaced()), math.Inf(1)
			if bound := tr.roundUp(tr.bound(free)); solvers.Better(want, bound) {
				t.Fatalf("%v from %v: bound %v above the optimum %v", in, free, bound, want)
			}
			branches := tr.candidates(nil, free)
			for _, b := range branches {
				cost := tr.place(after, free, b)
				tr.toggle(b.job)
				got = min(got, cost+cheapest(tr.model, after, tr.unplaced()))
				tr.toggle(b.job)
			}
			if !solvertest.Equal(got, want) {
				t.Fatalf("%v from %v: the branches reach %v, not %v", in, free, got, want)
			}
			b := branches[rng.IntN(len(branches))]
			tr.place(after, free, b)
			tr.toggle(b.job)
			free, after = after, free
		}
	}
}

func TestBoundIsAtLeastEastmanEvenIsaacs(t *testing.T) {
	for _, in := range varied(t, 30, 30) {
		s := newIncumbent(in, nil)
		var end, single, alone float64
		for _, j := range s.wspt {
			end += s.jobs[j].p
			single, alone = single+s.jobs[j].w*end, alone+s.jobs[j].w*s.jobs[j].p
		}
		m := float64(s.machines)
		if want := single/m + (m-1)/(2*m)*alone; solvers.Better(s.Lower, want) {
			t.Errorf("%v: bound %v, want at least %v", in, s.Lower, want)
		}
	}
}

func TestMemoDropsOnlyWorseStates(t *testing.T) {
	rng, dropped := solvers.NewRand(1), 0
	for _, in := range varied(t, 100, 5) {
		tr, memo := &tree{incumbent: newIncumbent(in, nil)}, newMemo(maxMemo)
		state := func() (free []float64, cost, total float64) {
			for range tr.machines {
				free = append(free, rng.Float64()*tr.jobs[0].p)
			}
			slices.Sort(free)
			cost = rng.Float64() * tr.unit
			return free, cost, cost + cheapest(tr.model, free, tr.unplaced())
		}
		free, cost, stored := state()
		memo.add(nil, free, cost)
		if free, cost, total := state(); memo.dominates(nil, free, cost, tr.weightLeft()) {
			if dropped++; solvers.Better(total, stored) {
				t.Errorf("%v: a state worth %v is dropped for one worth %v", in, total, stored)
			}
		}
	}
	if dropped == 0 {
		t.Error("no state was dropped")
	}
}

// A poor incumbent leaves the search to find the optimum, and not only to confirm it.
func TestBranchAndBoundFindsTheOptimum(t *testing.T) {
	for i, in := range varied(t, 32, 8) {
		want := optimum(in)
		for _, limits := range []solvers.Limits{{}, {Nodes: int64(1 + i%40)}} {
			s := newIncumbent(in, nil).worsen()
			limits.Spend(t.Context(), s.branchAndBound)
			if solvers.Better(want, s.Lower) || solvers.Better(s.Upper, want) || limits.Nodes == 0 && !s.Proved() {
				t.Fatalf("%v: %v to %v under %v, but the optimum is %v", in, s.Lower, s.Upper, limits, want)
			}
		}
	}
}
