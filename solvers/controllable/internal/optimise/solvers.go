// Package optimise holds the solvers "exact" and "auto" of the problem "controllable".
//
// Both improve a schedule by searching orders, and then try to prove it: by a branch and
// bound over orders, with bounds from a dynamic program over sets of last jobs, and by the
// time-indexed search if the data lie on a grid that is small enough.
package optimise

import (
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
)

// Exact returns the solver "exact".
func Exact() solvers.Solver {
	return solvers.Solver{
		Name: "exact", Summary: "dynamic programming over sets of jobs, and successive sublimation where time has a small grid", Revision: 5,
		Solve: func(c solvers.Call) (solvers.Answer, error) {
			s := newIncumbent(machining.New(c.Instance), c.Rand, c.Budget, c.Improved)
			c.Budget.Aside(solvers.Limits{Time: anytime.Share(c.Budget, 0.5)}, s.warmUp)
			s.prove(c.Budget)
			answer := s.answer()
			if !s.Done(c.Budget) {
				answer.Message = "no proof: the times have no grid that fits in memory, and there are too many jobs to do without one"
			}
			return answer, nil
		},
	}
}

// Auto returns the solver "auto".
func Auto() solvers.Solver {
	return solvers.Solver{
		Name: "auto", Summary: "iterated local search, an attempt at a proof, then more local search until the time is up", Revision: 5,
		Random: true,
		Solve: func(c solvers.Call) (solvers.Answer, error) {
			const fewest, most = 5, 320 // perturbations for each job; rounds grow so that some fit any limit
			s := newIncumbent(machining.New(c.Instance), c.Rand, c.Budget, c.Improved)
			if len(s.in.Jobs) <= mostTimed {
				c.Budget.Part(solvers.Limits{Time: anytime.Share(c.Budget, 0.4)}, s.warmUp)
				c.Budget.Part(solvers.Limits{Time: anytime.Share(c.Budget, 0.8)}, s.prove)
			}
			for perturbations := 0.0; !s.Done(c.Budget); perturbations = min(max(2*perturbations, fewest), most) {
				s.relaxCapacity(c.Budget)
				s.improve(perturbations, c.Budget)
			}
			return s.answer(), nil
		},
	}
}

// warmUp finds the incumbent for a proof. Small instances need few perturbations, and the largest
// cannot afford many.
func (s *incumbent) warmUp(budget *solvers.Budget) {
	n := float64(len(s.in.Jobs))
	s.improve(0, budget)
	s.improve(min(2*n, 60, 6000/n), budget)
}
