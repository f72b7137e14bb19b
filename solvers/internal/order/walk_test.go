package order

import (
	"math"
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

// A shop has decimal times and releases. With ageing, durations also depend on the
// position and on the work done, so that a move seldom rejoins the old times.
type shop struct {
	p, r    []float64
	ageing  float64
	appends int
}

func (s *shop) Append(before solvers.Prefix, j int) (start, end, cost float64) {
	s.appends++
	start = max(before.Time, s.r[j])
	end = start + s.p[j]*(1+s.ageing*(before.Work+float64(before.Jobs)))
	return start, end, float64(1+j%3) * end
}

func newShop(n, spread int, ageing float64, rng *solvers.Rand) (*shop, *Evaluator) {
	s := &shop{ageing: ageing}
	for range n {
		s.p, s.r = append(s.p, float64(rng.Between(1, 99))/10), append(s.r, float64(rng.Between(0, spread*n)))
	}
	return s, NewEvaluator(&solvers.Instance{Columns: map[string][]float64{"p": s.p}}, s)
}

func TestWalkAgreesWithFullEvaluation(t *testing.T) {
	rng := solvers.NewRand(1)
	for trial := range 200 {
		n := 1 + trial%25
		_, eval := newShop(n, rng.IntN(3)*4, float64(rng.IntN(2))/100, rng)
		current, kept := Identity(n), Identity(n)
		w := eval.Walk(current, Neighbourhood{Swaps: 0.5, Reach: rng.Between(1, n)})
		for range 100 {
			m, moved := w.Draw(rng), slices.Clone(current)
			if m.Swap {
				moved[m.From], moved[m.To] = moved[m.To], moved[m.From]
			} else {
				moved = slices.Insert(slices.Delete(moved, m.From, m.From+1), m.To, current[m.From])
			}
			want, limit := eval.Cost(moved)-eval.Cost(current), float64(rng.Between(-20, 20))+0.05
			if got := w.Delta(m, math.Inf(1)); math.Abs(got-want) > 1e-7 {
				t.Fatalf("%+v on %v: delta %v, want %v", m, current, got, want)
			}
			if got := w.Delta(m, limit); math.Abs(got-want) > 1e-7 && (got <= limit || want <= limit) {
				t.Fatalf("%+v on %v: delta %v under limit %v, want %v", m, current, got, limit, want)
			}
			if rng.IntN(2) == 0 {
				w.Apply(m)
				current = moved
			}
			if rng.IntN(4) == 0 {
				w.Keep()
				kept = current
			}
			if math.Abs(w.Cost()-eval.Cost(current)) > 1e-7 || !slices.Equal(w.Kept(), kept) {
				t.Fatalf("cost %v and kept %v, want %v and %v", w.Cost(), w.Kept(), eval.Cost(current), kept)
			}
		}
	}
}

func TestAMoveTouchesOnlyTheJobsWithinReach(t *testing.T) {
	const n, reach = 20000, 10
	rng := solvers.NewRand(1)
	s, eval := newShop(n, 0, 0, rng)
	w := eval.Walk(Identity(n), Neighbourhood{Swaps: 0.5, Reach: reach})
	for range 20000 {
		s.appends = 0
		m := w.Draw(rng)
		w.Delta(m, math.Inf(1))
		if w.Apply(m); m.From == m.To || s.appends > 2*(reach+1) {
			t.Fatalf("%+v took %d appends", m, s.appends)
		}
	}
}

func TestByBreaksTiesByIndex(t *testing.T) {
	keys := []float64{2, 1, 2, 1}
	if got := By(4, func(j int) float64 { return keys[j] }); !slices.Equal(got, []int{1, 3, 0, 2}) {
		t.Errorf("order %v", got)
	}
}

func BenchmarkMove(b *testing.B) {
	rng := solvers.NewRand(1)
	_, eval := newShop(150_000, 0, 0, rng)
	w := eval.Walk(Identity(eval.Len()), Neighbourhood{Swaps: 0.5, Reach: 100})
	for b.Loop() {
		if m := w.Draw(rng); w.Delta(m, 0) < 0 {
			w.Apply(m)
			w.Keep()
		}
	}
}
