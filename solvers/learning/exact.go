package learning

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/labeldp"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

type incumbent = anytime.Incumbent[[]int]

// An effort says how much to spend on good schedules before trying for a proof.
type effort struct {
	movesPerJob int   // of descent
	widths      []int // of the label DP, run after run; 0 is no beam at all
}

func exact() solvers.Solver {
	return solvers.Solver{
		Name:     "exact",
		Summary:  "proves the optimum by a label DP over sets of jobs, with dominance rules and a lower bound",
		Revision: 3,
		Solve:    effort{movesPerJob: 20, widths: []int{16, 0}}.solve,
	}
}

func auto() solvers.Solver {
	return solvers.Solver{
		Name:     "auto",
		Summary:  "descent, then ever wider beam searches in the label DP, until a proof or the time limit",
		Revision: 3,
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
func (e effort) optimise(m *model, rng *solvers.Rand, budget *solvers.Budget) *incumbent {
	// The label DP closes the gap exactly, so a proof needs no tolerance.
	s := &incumbent{Best: order.Identity(len(m.p)), Upper: math.Inf(1), Tolerance: func(float64) float64 { return 0 }}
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
	left, limited := patience(len(m.p), s)
	for _, width := range e.widths {
		if s.Done(budget) || limited && left <= 0 {
			break
		}
		budget.Part(solvers.Limits{Nodes: left}, func(b *solvers.Budget) {
			run(pr.search(s.Upper, width), s, b)
			if limited {
				left, _ = b.NodesLeft()
			}
		})
	}
	if limited {
		pr.tighten(s, budget)
	}
	return s
}

func run(dp labeldp.Search, s *incumbent, budget *solvers.Budget) {
	found := dp.Run(budget)
	s.Offer(found.Order, found.Cost)
	s.Raise(found.Bound)
}

// patience returns how many labels to make before turning to the Lagrangian bound, if ever. That takes
// as long as some multiple of n³ labels, and pays the sooner the more the first bound falls short.
func patience(n int, s *incumbent) (labels int64, limited bool) {
	const mostJobs, leastLabels = 250, 20_000
	if n > mostJobs || !(s.Lower < s.Upper) {
		return 0, false
	}
	return leastLabels + int64(float64(n*n*n)*min(0.05/(1-s.Lower/s.Upper), 32)), true
}

// stages are ever finer networks. Each starts from the multipliers of the one before, seeks better ones on a
// coarse time grid, takes its bound from a fine one, and runs the label DP with these widths.
var stages = []struct {
	rowsPerJob, coarseBits, fineBits int
	widths                           []int
}{
	{8, 1, 3, []int{256}},
	{64, 0, 4, []int{128, 2048, 16384, 131072}},
	{128, 1, 5, []int{2048, 524288}},
	{256, 2, 5, []int{8192}},
}

// tighten goes through the stages that fit in memory, and ends with no beam at all.
func (pr *pruning) tighten(s *incumbent, budget *solvers.Budget) {
	if s.Done(budget) {
		return
	}
	n, multipliers := len(pr.p), pr.marginalCosts(s.Best)
	search, base := pr.search, pr.total/float64(4*n)
	for _, stage := range stages {
		if s.Done(budget) {
			return
		}
		x, fine := newWorkAxis(pr.model, stage.rowsPerJob*n), newTimeGrid(base, stage.fineBits)
		if x.bytes(fine) > budget.Memory()/4 {
			break
		}
		// Any multipliers give a bound, so a time limit must leave room to use them.
		budget.Aside(solvers.Limits{Time: anytime.Share(budget, 0.7)}, func(b *solvers.Budget) {
			newNetwork(x, newTimeGrid(base, stage.coarseBits), s.Upper).ascend(multipliers, s.Upper, b)
		})
		l := newLagrangian(newNetwork(x, fine, s.Upper), multipliers, budget)
		if l == nil {
			return
		}
		search = func(upper float64, width int) labeldp.Search { return pr.searchWith(l, upper, width) }
		for _, width := range stage.widths {
			if !s.Done(budget) {
				run(search(s.Upper, width), s, budget)
			}
		}
	}
	if !s.Done(budget) {
		run(search(s.Upper, 0), s, budget)
	}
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
