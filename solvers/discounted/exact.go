package discounted

import (
	"cmp"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/labeldp"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

const (
	// Beams grow by this factor, and after the widest comes the whole DP.
	widening, widestBeam = 4, 1 << 20
	// descentMoves is the number of moves for each job in a round of descent.
	descentMoves = 100
	// bytesPerJob covers the arrays that the search needs besides the DP's tables.
	bytesPerJob = 320
)

func exact() solvers.Solver {
	return solvers.Solver{
		Name:     "exact",
		Summary:  "proves the optimum by ever wider beam searches in a label DP, with a job-splitting bound",
		Revision: 2,
		Solve:    func(c solvers.Call) (solvers.Answer, error) { return optimise(c, (*run).beamSearch), nil },
	}
}

func auto() solvers.Solver {
	return solvers.Solver{
		Name:     "auto",
		Summary:  "descent, then the beam searches of exact, until a proof or the time limit",
		Revision: 2,
		Solve: func(c solvers.Call) (solvers.Answer, error) {
			return optimise(c, func(s *run) {
				s.descend(c.Rand)
				s.beamSearch()
				for !s.Done(s.budget) { // the beam searches ran out of memory
					s.descend(c.Rand)
				}
			}), nil
		},
	}
}

// A run is the state that the stages of exact and auto share. Its bounds are costs.
type run struct {
	ranking
	anytime.Incumbent[[]int]
	budget *solvers.Budget
	// head is the jobs that can earn enough to matter, and number gives their numbers in
	// the whole. The others come last, and cost at least tailBound.
	head      ranking
	number    []int
	tailBound float64
}

// optimise looks at the budget between its steps, each of which is one pass over the jobs.
func optimise(c solvers.Call, improve func(*run)) solvers.Answer {
	m, budget := newModel(c.Instance), c.Budget
	jobs, weighted := m.byRelease(budget)
	var s *run
	if weighted > 0 && !budget.Stopped() && budget.Affords(bytesPerJob*int64(len(jobs))) {
		s = newRun(m.only(jobs[:weighted]), budget)
	}
	if s == nil {
		return solvers.Answer{Schedule: m.schedule(jobs), Bound: new(m.quickBound()), Optimal: weighted == 0}
	}
	s.Reporter = anytime.Converting(c.Improved, m.Objective)
	if s.Reporter.Report(s.Upper); !s.Done(s.budget) {
		s.chooseHead()
		improve(s)
	}
	for i, j := range s.Best {
		s.Best[i] = jobs[j]
	}
	copy(jobs, s.Best)
	return solvers.Answer{Schedule: m.schedule(jobs), Bound: new(m.Objective(s.Lower)), Optimal: s.Proved()}
}

// byRelease returns the jobs with weight by release and then the others, and the number of the first.
func (m *model) byRelease(budget *solvers.Budget) (jobs []int, weighted int) {
	jobs = make([]int, 0, len(m.w))
	var weightless []int
	for j, w := range m.w {
		if w > 0 {
			jobs = append(jobs, j)
		} else {
			weightless = append(weightless, j)
		}
	}
	for _, part := range [][]int{jobs, weightless} {
		sortWithin(budget, part, func(a, b int) int { return cmp.Or(cmp.Compare(m.r[a], m.r[b]), a-b) })
	}
	return append(jobs, weightless...), len(jobs)
}

// sortWithin sorts, unless the budget stops it: all jobs then compare equal, which ends the sort soon.
func sortWithin(budget *solvers.Budget, jobs []int, compare func(a, b int) int) {
	slices.SortFunc(jobs, func(a, b int) int {
		if budget.Stopped() {
			return 0
		}
		return compare(a, b)
	})
}

// quickBound lets each job run alone, and uses 1 − e^(−x) ≥ x/(1 + x). It is an objective.
func (m *model) quickBound() float64 {
	sum := 0.0
	for j, w := range m.w {
		x := m.alpha * (m.r[j] + m.p[j])
		sum += w * x / (1 + x)
	}
	return sum
}

// newRun starts from the dispatch rule and the splitting bound. It takes jobs with
// weight, numbered by release, and returns nil if the budget stops it.
func newRun(m *model, budget *solvers.Budget) *run {
	byRank := order.Identity(len(m.p))
	if sortWithin(budget, byRank, m.byDensity()); budget.Stopped() {
		return nil
	}
	s := &run{ranking: newRanking(m, byRank), budget: budget}
	s.Tolerance = m.allowedGap
	if s.Best = s.dispatch(); budget.Stopped() {
		return nil
	}
	if s.Upper = m.cost(s.Best); budget.Stopped() {
		return nil
	}
	s.Lower = newSplitting(s.ranking).bound(solvers.Prefix{}, order.Identity(len(m.p)))
	return s
}

func (s *run) offer(jobs []int) { s.Offer(jobs, s.cost(jobs)) }

// chooseHead sets aside jobs that, all together, can earn no more than a quarter of the
// allowed gap. That has one peak, so it is least at the bound or at the incumbent.
func (s *run) chooseHead() {
	n := len(s.p)
	negligible := min(s.allowedGap(s.Lower), s.allowedGap(s.Upper)) / float64(4*n)
	place := make([]int, n)
	for j := range n {
		if cost := s.alone(j); s.reward(cost, s.w[j]) < negligible {
			s.tailBound += cost
			place[j] = -1
		} else {
			place[j] = len(s.number)
			s.number = append(s.number, j)
		}
	}
	byRank := make([]int, 0, len(s.number))
	for _, j := range s.byRank {
		if place[j] >= 0 {
			byRank = append(byRank, place[j])
		}
	}
	s.head = newRanking(s.only(s.number), byRank)
}

// offerHead offers an order of the head, followed by the other jobs as the best order has them.
func (s *run) offerHead(head []int) {
	jobs, placed := make([]int, 0, len(s.Best)), make([]bool, len(s.Best))
	for _, j := range head {
		jobs, placed[s.number[j]] = append(jobs, s.number[j]), true
	}
	for _, j := range s.Best {
		if !placed[j] {
			jobs = append(jobs, j)
		}
	}
	s.offer(jobs)
}

// beamSearch runs ever wider beam searches. The whole DP would not do in their place: against an
// incumbent that is off by δ, it keeps every order of the jobs that earn less than δ.
func (s *run) beamSearch() {
	if s.Done(s.budget) {
		return
	}
	dp := labeldp.Search{Model: s.head.model, Jobs: len(s.number), Bound: newSplitting(s.head).bound, Next: newDominance(s.head).candidates}
	for width := 1; width <= widening*widestBeam && !s.Done(s.budget); width *= widening {
		if dp.Width = width; width > widestBeam {
			dp.Width = 0
		}
		dp.Incumbent = new(s.Upper - s.allowedGap(s.Upper)/2 - s.tailBound)
		found := dp.Run(s.budget)
		if found.Order != nil {
			s.offerHead(found.Order)
		}
		s.Raise(found.Bound + s.tailBound)
	}
}

// descend improves the best order by short moves, at sizes where even a narrow beam is slow.
func (s *run) descend(rng *solvers.Rand) {
	if s.Done(s.budget) {
		return
	}
	var head []int
	for _, j := range s.Best {
		if i, found := slices.BinarySearch(s.number, j); found {
			head = append(head, i)
		}
	}
	walk := s.head.evaluator().Walk(head, order.Neighbourhood{Swaps: 0.25, Reach: 8})
	search.Descent[order.Move]{Steps: descentMoves * len(head)}.Run(walk, rng, s.budget)
	s.offerHead(walk.Kept())
}
