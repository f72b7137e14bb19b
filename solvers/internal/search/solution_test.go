package search

import (
	"math"
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

// A script is a solution whose moves are given changes of cost, drawn in a cycle.
type script struct {
	moves      []scripted
	drawn      int
	taken      []float64
	cost, kept float64
}

type scripted struct {
	delta float64
	job   int
}

func (s *script) Cost() float64                       { return s.cost }
func (s *script) Delta(m scripted, _ float64) float64 { return m.delta }
func (s *script) Keep()                               { s.kept = s.cost }

func (s *script) Draw(*solvers.Rand) scripted {
	s.drawn++
	return s.moves[(s.drawn-1)%len(s.moves)]
}

func (s *script) Apply(m scripted) {
	s.cost += m.delta
	s.taken = append(s.taken, m.delta)
}

func deltas(values ...float64) (moves []scripted) {
	for _, delta := range values {
		moves = append(moves, scripted{delta: delta})
	}
	return moves
}

type method interface {
	Run(Solution[scripted], *solvers.Rand, *solvers.Budget)
}

func play(t *testing.T, m method, moves []scripted, limits solvers.Limits) (*script, int64) {
	s := &script{moves: moves}
	nodes, _ := limits.Spend(t.Context(), func(b *solvers.Budget) { m.Run(s, solvers.NewRand(1), b) })
	return s, nodes
}

func jobOf(m scripted) (a, b int) { return m.job, m.job }

func TestWhichMovesAreTaken(t *testing.T) {
	for name, c := range map[string]struct {
		method method
		moves  []scripted
		taken  []float64
		kept   float64
	}{
		"descent":  {Descent[scripted]{Steps: 4}, deltas(1, -2, 0, -1), []float64{-2, -1}, -3},
		"sideways": {Descent[scripted]{Steps: 3, Sideways: true}, deltas(1, -2, 0), []float64{-2, 0}, -2},
		"threshold": {Threshold[scripted]{Start: 4, Factor: 0.5, Steps: 6, Phases: 2},
			deltas(-9, 4, 3, 3, 2, 1), []float64{-9, 3, 1}, -9},
		"reheat": {Threshold[scripted]{Start: 4, Factor: 0.5, Steps: 4, Phases: 2, Reheats: 1},
			deltas(3, 3, 3.5, 3.5), []float64{3, 3.5}, 0},
		"tabu": {Tabu[scripted]{Steps: 8, Candidates: 2, Tenure: 2, Jobs: 3, Moved: jobOf},
			[]scripted{
				{0, 1}, {3, 0}, // uphill, since sideways is not allowed
				{-1, 0}, {2, 1}, // job 0 is tabu
				{-6, 0}, {1, 2}, // but aspiration frees it
				{1, 0}, {1, 1}, // all are tabu
			}, []float64{3, 2, -6}, -1},
		"tabu expires": {Tabu[scripted]{Steps: 4, Candidates: 1, Tenure: 2, Jobs: 1, Moved: jobOf},
			deltas(1, 2, 3, 4), []float64{1, 4}, 0},
	} {
		s, nodes := play(t, c.method, c.moves, solvers.Limits{})
		if !slices.Equal(s.taken, c.taken) || s.kept != c.kept || nodes != int64(len(c.moves)) {
			t.Errorf("%s: took %v and kept %v in %d nodes, want %v and %v", name, s.taken, s.kept, nodes, c.taken, c.kept)
		}
		if s, _ := play(t, c.method, c.moves, solvers.Limits{Nodes: 1}); s.drawn != 1 {
			t.Errorf("%s: tried %d moves under a limit of 1", name, s.drawn)
		}
	}
}

func TestAnnealingFollowsMetropolis(t *testing.T) {
	const steps = 20000
	s, _ := play(t, Annealing[scripted]{Start: 2, Factor: 1, Steps: steps, Phases: 7}, deltas(3), solvers.Limits{})
	if got, want := float64(len(s.taken))/steps, math.Exp(-1.5); math.Abs(got-want) > 0.01 {
		t.Errorf("took %.3f of the moves, want %.3f", got, want)
	}
}
