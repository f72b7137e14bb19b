package paths

import (
	"math"

	"github.com/schedlab/schedlab/solvers/internal/dual"
)

// For each unit of time, a full pass offers the working set admitted nodes, and fewNodes are not worth sifting.
const admitted, fewNodes = 3, 10

// A sifted network takes most steps of an ascent on a working set of its nodes.
type sifted struct {
	*arcNetwork
	dual.Sifting
	// work is the working set's network, and last the one that was last solved.
	work, last *arcNetwork
	working    []bool // by start × jobs + job
	// slack is how much longer than the shortest a path may be for its nodes to be admitted.
	slack float64
}

// forAscent sifts, unless the ascent is short or the network small. Only the multipliers of a full pass are kept.
func (w *arcNetwork) forAscent(t *tree, steps int) (network, func([]float64)) {
	if steps <= len(t.jobs) || len(w.nodes) < fewNodes*w.horizon {
		return w, func([]float64) {}
	}
	s := &sifted{arcNetwork: w, working: make([]bool, w.horizon*len(t.jobs))}
	s.Upper = func() float64 { return t.upper }
	s.Working = func(x []float64) (float64, bool) { s.last = s.work; return s.work.bound(x) }
	s.Full = func(x []float64) (float64, bool) {
		s.last = w
		bound, ok := w.bound(x)
		if ok && bound <= t.cutoff() {
			ok = s.extend(x, t.cutoff()-bound)
		}
		return bound, ok
	}
	return s, func(multipliers []float64) { copy(multipliers, s.Best) }
}

// extend admits the nodes near the shortest path, of those within the gap.
func (s *sifted) extend(multipliers []float64, gap float64) bool {
	wanted, n := admitted*s.horizon, len(s.instance.jobs)
	if s.slack == 0 {
		s.slack = gap / 100
	}
	near, ok := s.reduce(multipliers, min(s.slack, gap)+roundoff(multipliers))
	if !ok {
		return false
	}
	nodes := near.(arcDomain).nodes
	s.slack = min(s.slack, gap) * min(math.Pow(float64(wanted)/float64(len(nodes)+1), 0.7), 4)
	for _, p := range nodes {
		s.working[int(p.start)*n+int(p.job)] = true
	}
	s.work = s.keep(func(p placement) bool { return s.working[int(p.start)*n+int(p.job)] }).networkOf(s.instance, s.budget)
	return true
}

func (s *sifted) bound(multipliers []float64) (float64, bool) { return s.Step(multipliers) }

func (s *sifted) shortest(path []placement, multipliers []float64) []placement {
	return s.last.shortest(path, multipliers)
}
