package learning

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

// An effort says how much to spend on good schedules before trying for a proof.
type effort struct {
	movesPerJob int   // of descent
	widths      []int // of the label DP, run after run; 0 is no beam at all
}

func exact() solvers.Solver {
	return solvers.Solver{
		Name:     "exact",
		Summary:  "proves the optimum by a label DP over sets of jobs, with dominance rules and a lower bound",
		Revision: 2,
		Solve:    effort{movesPerJob: 20, widths: []int{16, 0}}.solve,
	}
}

func auto() solvers.Solver {
	return solvers.Solver{
		Name:     "auto",
		Summary:  "descent, then ever wider beam searches in the label DP, until a proof or the time limit",
		Revision: 2,
		Solve:    effort{movesPerJob: 200, widths: []int{1, 16, 128, 1024, 8192, 65536, 0}}.solve,
	}
}

func (e effort) solve(c solvers.Call) (solvers.Answer, error) {
	given := newModel(c.Instance)
	m, number := given.byRelease()
	m.reporter = c.Improved
	s := e.optimise(m, c.Rand, c.Budget)
	for i, j := range s.Best {
		s.Best[i] = number[j]
	}
	return s.Answer(order.NewEvaluator(c.Instance, given).Schedule(s.Best)), nil
}

// optimise takes a model whose jobs are numbered by release.
func (e effort) optimise(m *model, rng *solvers.Rand, budget *solvers.Budget) *anytime.Incumbent[[]int] {
	// The label DP closes the gap exactly, so a proof needs no tolerance.
	s := &anytime.Incumbent[[]int]{Best: order.Identity(len(m.p)), Upper: math.Inf(1), Tolerance: func(float64) float64 { return 0 }}
	s.Reporter = m.reporter
	pr := newPruning(m, budget)
	if pr == nil || budget.Stopped() {
		for j, r := range m.r {
			s.Lower += m.w[j] * r
		}
		return s
	}
	s.Lower, s.Best = pr.bound(solvers.Prefix{}, s.Best), pr.dispatch()
	budget.Aside(solvers.Limits{}, func(b *solvers.Budget) { s.Best = m.descend(s.Best, e.movesPerJob, rng, b) })
	if !budget.Stopped() {
		s.Upper = m.cost(s.Best)
	}
	for _, width := range e.widths {
		if s.Done(budget) {
			break
		}
		found := pr.search(s.Upper, width).Run(budget)
		s.Offer(found.Order, found.Cost)
		s.Raise(found.Bound)
	}
	return s
}

// descend improves an order by short moves: the releases leave little use for long ones.
func (m *model) descend(jobs []int, movesPerJob int, rng *solvers.Rand, budget *solvers.Budget) []int {
	if len(jobs) < 2 || budget.Stopped() {
		return jobs
	}
	work := &solvers.Instance{Columns: map[string][]float64{"p": m.p}}
	walk := order.NewEvaluator(work, m).Walk(jobs, order.Neighbourhood{Swaps: 0.25, Reach: 8})
	walk.Reporter = m.reporter
	m.reporter.Report(walk.Cost())
	search.Descent[order.Move]{Steps: movesPerJob * len(jobs)}.Run(walk, rng, budget)
	return walk.Kept()
}
