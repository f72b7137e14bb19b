package optimise

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
	"github.com/schedlab/schedlab/solvers/controllable/internal/reorder"
	"github.com/schedlab/schedlab/solvers/controllable/internal/timing"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

// mostTimed is the most jobs whose order is timed exactly, which takes quadratic time.
const mostTimed = 2000

// An incumbent is the state that the stages of the solvers share.
type incumbent struct {
	anytime.Incumbent[solvers.Schedule]
	in *machining.Instance // trimmed
	// cheapest is each job's least running cost.
	cheapest []float64
	// wspt lists the jobs by falling cost of tardiness for their shortest durations.
	wspt   []int
	rng    *solvers.Rand
	search *reorder.Search
	timer  *timing.Timer
}

// newIncumbent has a schedule and a bound in O(n log n), whatever the budget.
func newIncumbent(in *machining.Instance, rng *solvers.Rand, budget *solvers.Budget, reporter anytime.Reporter) *incumbent {
	in = timing.Trim(in)
	n := len(in.Jobs)
	s := &incumbent{in: in, cheapest: make([]float64, n), rng: rng}
	if n <= mostTimed {
		s.timer = timing.NewTimer(in, budget.Stopped)
	}
	for j := range in.Jobs {
		s.cheapest[j] = in.Jobs[j].Running(s.longest(j))
	}
	s.Fixed = in.Fixed()
	s.Lower, s.Reporter = s.Fixed, reporter
	s.offer(s.plan(s.byDueDate()).Schedule(in))
	if budget.Stopped() {
		return s
	}
	s.wspt = order.By(n, func(j int) float64 { return -in.Jobs[j].Tardy / in.Jobs[j].PMin })
	bound, _ := s.smithBound(s.wspt, 0)
	s.Raise(bound)
	s.blend(budget)
	return s
}

func (s *incumbent) longest(j int) float64 { return s.in.Duration(j, s.in.Jobs[j].Steps) }

func (s *incumbent) byDueDate() []int {
	return order.By(len(s.in.Jobs), func(j int) float64 { return s.in.Jobs[j].D })
}

// smithBound bounds the cost of some jobs, in WSPT order, if none starts before t. Lateness
// is at most tardiness, and the rule of Smith (1956) minimises it for any choice of the jobs.
// The bound holds for another t too, if it changes by the slope.
func (s *incumbent) smithBound(wspt []int, t float64) (bound, slope float64) {
	for _, j := range wspt {
		bound += s.cheapest[j]
		if job := &s.in.Jobs[j]; t+job.PMin > job.D {
			t += job.PMin
			bound, slope = bound+job.Tardy*(t-job.D), slope+job.Tardy
		}
	}
	return bound, slope
}

// blend tries orders between that of the due dates, which suits those far apart, and the
// V shape, which suits those close together.
func (s *incumbent) blend(budget *solvers.Budget) {
	if s.Done(budget) {
		return
	}
	jobs := s.in.Jobs
	lengths, places, due := make([]float64, len(jobs)), make([]float64, len(jobs)), 0.0
	for j := range jobs {
		lengths[j] = jobs[j].PMin
		due += jobs[j].D / float64(len(jobs))
	}
	t := 0.0
	for _, j := range reorder.NewVShape(jobs, lengths, due).Order() {
		t += lengths[j]
		places[j] = t
	}
	for _, weight := range [...]float64{1, 4, 0.25} {
		if s.Done(budget) {
			return
		}
		s.offer(s.plan(order.By(len(jobs), func(j int) float64 { return jobs[j].D + weight*places[j] })).Schedule(s.in))
	}
}

// plan times an order at the shortest durations.
func (s *incumbent) plan(jobs []int) timing.Plan {
	p := timing.NewPlan(jobs)
	for i, j := range jobs {
		p.Lengths[i] = s.in.Jobs[j].PMin
	}
	p.Shift(s.in)
	return p
}

// bestPlan returns the incumbent as a plan.
func (s *incumbent) bestPlan() timing.Plan {
	p := timing.NewPlan(make([]int, len(s.Best)))
	for i, slot := range s.Best {
		job := &s.in.Jobs[slot.Job]
		steps := min(max(math.Round((slot.End-slot.Start-job.PMin)/s.in.Step), 0), float64(job.Steps))
		p.Order[i], p.Ends[i], p.Lengths[i] = slot.Job, slot.End, s.in.Duration(slot.Job, int(steps))
	}
	return p
}

func (s *incumbent) offer(schedule solvers.Schedule) {
	if cost := s.in.Cost(schedule); cost < s.Upper || s.Best == nil {
		s.Best, s.Upper = schedule, cost
		s.Reporter.Report(cost)
	}
}

// offerOrder times an order exactly, and returns a bound on the cost of that order.
func (s *incumbent) offerOrder(jobs []int) float64 {
	if s.timer == nil {
		return 0
	}
	timed := s.timer.Solve(jobs, s.Upper)
	s.Offer(timed.Schedule, timed.Cost)
	return timed.Bound
}

// localSearch iterates from a plan, with so many perturbations for each job.
func (s *incumbent) localSearch(p timing.Plan, perturbations float64, budget *solvers.Budget) {
	if s.Done(budget) {
		return
	}
	if s.search == nil {
		s.search = reorder.New(s.in, s.rng)
	}
	s.search.Improve(p, s.Upper, perturbations, budget)
	s.offer(p.Schedule(s.in))
	s.offerOrder(p.Order)
}

// improve is one round of the heuristics, with so many perturbations for each job.
func (s *incumbent) improve(perturbations float64, budget *solvers.Budget) {
	jobs := s.in.Jobs
	if s.Done(budget) {
		return
	}
	if len(jobs) <= mostTimed && !slices.ContainsFunc(jobs, func(j machining.Job) bool { return j.D != jobs[0].D }) {
		p, lengths := s.bestPlan(), make([]float64, len(jobs))
		for i, j := range p.Order {
			lengths[j] = p.Lengths[i]
		}
		shape := reorder.NewVShape(jobs, lengths, jobs[0].D)
		shape.Anneal(int(30*perturbations)*len(jobs), s.rng, budget)
		p = s.plan(shape.Order())
		s.offer(p.Schedule(s.in))
		s.localSearch(p, 0, budget)
	}
	s.localSearch(s.bestPlan(), perturbations, budget)
}

func (s *incumbent) answer() solvers.Answer {
	return solvers.Answer{Schedule: s.Best, Bound: new(min(s.Lower, s.Upper)), Optimal: s.Proved()}
}
