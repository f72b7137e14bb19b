package parallel

import (
	"math"
	"time"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
)

// An incumbent is the state that the stages of exact and auto share.
type incumbent struct {
	*relaxation
	anytime.Incumbent[assignment]
}

// newIncumbent dispatches the jobs and bounds the root, in O(n log n).
func newIncumbent(in *solvers.Instance, reporter anytime.Reporter) *incumbent {
	s := &incumbent{relaxation: newRelaxation(newModel(in))}
	s.Reporter, s.reporter = reporter, reporter
	s.Upper, s.Fixed = math.Inf(1), s.fixed
	s.offer(s.dispatch(s.released))
	s.Lower = s.roundUp(s.bound(make([]float64, s.machines)))
	return s
}

func (s *incumbent) offer(a assignment) { s.Offer(a, s.cost(a)) }

func warmUpOption() solvers.Option {
	return count("warm_up", "annealing steps for each job and temperature before the proof", "100", solvers.AtLeast(0).AtMost(1e9))
}

func exact() solvers.Solver {
	return solvers.Solver{
		Name: "exact", Summary: "Lagrangian relaxation with beam search, or else a branch and bound", Revision: 5,
		Options: []solvers.Option{warmUpOption()},
		Solve: func(c solvers.Call) (solvers.Answer, error) {
			s := newIncumbent(c.Instance, c.Improved)
			c.Budget.Aside(solvers.Limits{}, func(b *solvers.Budget) { s.anneal(c.Options.Int("warm_up"), c.Rand, b) })
			s.searchLagrangian(c.Rand, c.Budget)
			s.branchAndBound(c.Budget) // it takes any data
			return s.Answer(s.schedule(s.Best)), nil
		},
	}
}

func auto() solvers.Solver {
	return solvers.Solver{
		Name: "auto", Summary: "dispatching, annealing, an attempt at a proof, then more annealing until the time is up", Revision: 5,
		Random: true, Options: []solvers.Option{warmUpOption()},
		Solve: func(c solvers.Call) (solvers.Answer, error) {
			const shortest, longest = 200, 6400 // steps for each job; rounds grow so that some fit any limit
			s := newIncumbent(c.Instance, c.Improved)
			c.Budget.Part(solvers.Limits{Time: anytime.Share(c.Budget, 0.2)}, func(b *solvers.Budget) { s.anneal(c.Options.Int("warm_up"), c.Rand, b) })
			c.Budget.Part(solvers.Limits{Time: anytime.Share(c.Budget, 0.9)}, func(b *solvers.Budget) { s.searchLagrangian(c.Rand, b) })
			c.Budget.Part(solvers.Limits{Time: proofTime(len(s.jobs), c.Budget)}, s.branchAndBound)
			for steps := shortest; !s.Done(c.Budget); steps = min(2*steps, longest) {
				s.anneal(steps, c.Rand, c.Budget)
			}
			return s.Answer(s.schedule(s.Best)), nil
		},
	}
}

// proofTime gives the branch and bound half of the time left, and less beyond the sizes
// that it tends to prove.
func proofTime(n int, budget *solvers.Budget) time.Duration {
	const promising = 40.0
	return anytime.Share(budget, min(1, promising/float64(n))/2)
}
