package parallel

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/paths"
	"github.com/schedlab/schedlab/solvers/internal/units"
)

// A timeIndexed model is an instance in whole units of time, counted from the first release.
type timeIndexed struct {
	paths.Search
	*model
	// wspt gives the model's number of each job of the search.
	wspt             []int
	timeUnit, origin float64
}

// A rounding turns a job into whole units.
type rounding func(p, w, r float64) job

func roundNearest(p, w, r float64) job { return job{max(math.Round(p), 1), w, math.Round(r)} }

// roundDown makes no schedule cost more. A job of less than a unit loses its weight, and so
// can go last.
func roundDown(p, w, r float64) job {
	if p < 1 {
		return job{p: 1}
	}
	return job{math.Floor(p), w, math.Floor(r)}
}

// newTimeIndexed returns nil if the times are too many to index.
func (x *relaxation) newTimeIndexed(unit float64, round rounding) *timeIndexed {
	const maxUnits = 1e9 // so that their sum fits an int
	n := len(x.jobs)
	t := &timeIndexed{model: x.model, timeUnit: unit, origin: x.jobs[x.released[0]].r}
	rounded, weights := make([]paths.Job, n), make([]float64, n)
	for j, job := range x.jobs {
		if job = round(job.p/unit, job.w, (job.r-t.origin)/unit); !(max(job.p, job.r) <= maxUnits) {
			return nil
		}
		rounded[j], weights[j] = paths.Job{P: int(job.p), R: int(job.r), W: job.w}, job.w
	}
	t.Jobs, t.Machines = rounded, x.machines
	if _, fits := t.Size(); !fits {
		return nil
	}
	t.wspt = order.By(n, func(j int) float64 { return -rounded[j].W / float64(rounded[j].P) })
	t.Jobs, t.Grain = make([]paths.Job, n), units.Divisor(weights)
	for rank, j := range t.wspt {
		t.Jobs[rank] = rounded[j]
	}
	return t
}

// run searches from a schedule. Its bound holds if no time was rounded up.
func (t *timeIndexed) run(start assignment, rng *solvers.Rand, budget *solvers.Budget) (assignment, float64) {
	const temperature, stepsPerJob = 0.1, 100
	t.Order = t.ranks(start)
	t.Improve = func(ranks []int) []int {
		a := t.assign(ranks)
		budget.Aside(solvers.Limits{}, func(b *solvers.Budget) { a = t.annealed(a, temperature, stepsPerJob, rng, b) })
		return t.ranks(a)
	}
	t.Found = func(ranks []int) { t.reporter.Report(t.cost(t.assign(ranks))) }
	ranks, bound := t.Run(budget)
	bound *= t.timeUnit
	for _, job := range t.Jobs {
		bound += t.origin * job.W
	}
	return t.assign(ranks), bound
}

// ranks lists the jobs of the search in order of start.
func (t *timeIndexed) ranks(a assignment) []int {
	starts := make([]float64, len(t.jobs))
	for _, slot := range t.schedule(a) {
		starts[slot.Job] = slot.Start
	}
	return order.By(len(t.jobs), func(rank int) float64 { return starts[t.wspt[rank]] })
}

func (t *timeIndexed) assign(ranks []int) assignment {
	i := -1
	return t.listSchedule(func(float64) int { i++; return t.wspt[ranks[i]] })
}

// searchTimeIndexed runs the Lagrangian relaxation of package paths, on exact or rounded times.
func (s *incumbent) searchTimeIndexed(rng *solvers.Rand, budget *solvers.Budget) {
	const (
		fewJobs, mostNodes = 40, 1 << 20
		coarse, fine       = 128, 1024 // units in the longest job
	)
	if s.Done(budget) {
		return
	}
	n := len(s.jobs)
	times, longest := make([]float64, 0, 2*n), 0.0
	for _, job := range s.jobs {
		times, longest = append(times, job.p, job.r), max(longest, job.p)
	}
	exact, size := s.newTimeIndexed(units.Divisor(times), roundNearest), mostNodes
	if exact != nil {
		size, _ = exact.Size()
	}
	if n <= fewJobs { // the branch and bound may be done sooner than the subgradient ascent
		budget.Part(solvers.Limits{Nodes: int64(1 + min(size, mostNodes)/8)}, s.branchAndBound)
	}
	stage := func(t *timeIndexed, bounds bool, limits solvers.Limits) {
		if t == nil || s.Done(budget) {
			return
		}
		if t != exact { // by its rounded costs, the search may discard what the annealing finds
			t.model = new(*t.model)
			t.reporter = nil
		}
		budget.Part(limits, func(b *solvers.Budget) {
			found, bound := t.run(s.Best, rng, b)
			if s.offer(found); bounds {
				s.Raise(min(bound, s.Upper))
			}
		})
	}
	// Very fine times get a schedule from coarse ones, and at need a bound from shorter ones.
	short := solvers.Limits{Nodes: int64(1000 * min(n, 400))}
	if exact == nil || longest > fine*exact.timeUnit {
		stage(s.newTimeIndexed(longest/coarse, roundNearest), false, short)
	}
	if exact == nil && !budget.Stopped() {
		stage(s.newTimeIndexed(longest/fine, roundDown), true, short)
	}
	stage(exact, true, solvers.Limits{})
}
