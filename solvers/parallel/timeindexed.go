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
	// offset is what the origin takes from each schedule's cost.
	offset float64
}

// A rounding turns a job into whole units.
type rounding func(p, w, r float64) job

// roundNearest keeps a job's density too, and so the WSPT order, unless the job is very short.
func roundNearest(p, w, r float64) job {
	whole := max(math.Round(p), 1)
	return job{whole, w * min(whole/p, 2), math.Round(r)}
}

// roundExact is for times that are whole but for the error of a division.
func roundExact(p, w, r float64) job { return job{math.Round(p), w, math.Round(r)} }

// roundDown makes no schedule cost more. A job of less than a unit loses its weight, and so
// can go last.
func roundDown(p, w, r float64) job {
	if p < 1 {
		return job{p: 1}
	}
	return job{math.Floor(p), w, math.Floor(r)}
}

// count returns the instance in a unit of which the horizon has at most 2⁵³.
func (x *relaxation) count(unit float64, round rounding) *timeIndexed {
	n := len(x.jobs)
	t := &timeIndexed{model: x.model, timeUnit: unit, origin: x.jobs[x.released[0]].r}
	rounded, weights := make([]paths.Job, n), make([]float64, n)
	for j, job := range x.jobs {
		job = round(job.p/unit, job.w, (job.r-t.origin)/unit)
		rounded[j], weights[j] = paths.Job{P: int(job.p), R: int(job.r), W: job.w}, job.w
		t.offset += t.origin * job.w
	}
	t.wspt = order.By(n, func(j int) float64 { return -rounded[j].W / float64(rounded[j].P) })
	t.Jobs, t.Machines, t.Grain = make([]paths.Job, n), x.machines, units.Divisor(weights)
	for rank, j := range t.wspt {
		t.Jobs[rank] = rounded[j]
	}
	return t
}

// given converts a cost in whole units.
func (t *timeIndexed) given(cost float64) float64 { return cost*t.timeUnit + t.offset }

// prepare makes the search start from the incumbent, and offer it whatever it finds.
func (t *timeIndexed) prepare(s *incumbent, rng *solvers.Rand, budget *solvers.Budget) {
	const temperature, stepsPerJob = 0.1, 100
	t.Order = t.ranks(s.Best)
	t.Found = func(ranks []int) { s.offer(t.assign(ranks)) }
	t.Improve = func(ranks []int) []int {
		a := t.assign(ranks)
		budget.Aside(solvers.Limits{}, func(b *solvers.Budget) { a = t.annealed(a, temperature, stepsPerJob, rng, b) })
		s.offer(a)
		return t.ranks(a)
	}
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

// searchTimeIndexed runs the branch and bound of package paths, if the times are few enough to index.
// It returns a bound, which holds if no time was rounded up.
func (s *incumbent) searchTimeIndexed(t *timeIndexed, rng *solvers.Rand, budget *solvers.Budget) float64 {
	if _, fits := t.Size(); !fits || s.Done(budget) {
		return s.Lower
	}
	t.prepare(s, rng, budget)
	_, bound := t.Run(budget)
	return min(t.given(bound), s.Upper)
}

// relax solves the Lagrangian dual on a grid. It returns a bound, which holds if no time was rounded up,
// and multipliers for the jobs in finer units, or nil at a limit.
func (s *incumbent) relax(grid, fine *timeIndexed, rng *solvers.Rand, budget *solvers.Budget) (bound float64, multipliers []float64) {
	grid.prepare(s, rng, budget)
	bound, coarse := grid.Relax(grid == fine, budget)
	if coarse == nil {
		return s.Lower, nil
	}
	// A multiplier is the job's cost, plus its duration times the price of a machine at that time. The
	// rounded job has the same middle.
	byJob, middles := make([]float64, len(coarse)), make([]float64, len(coarse))
	for _, slot := range s.schedule(s.Best) {
		middles[slot.Job] = (slot.Start+slot.End)/2 - grid.origin
	}
	for rank, j := range grid.wspt {
		job, rounded := s.jobs[j], grid.Jobs[rank]
		p := float64(rounded.P) * grid.timeUnit
		price := (coarse[rank]*grid.timeUnit - rounded.W*(middles[j]+p/2)) / p
		byJob[j] = job.w*(middles[j]+job.p/2) + price*job.p
	}
	for _, j := range fine.wspt {
		multipliers = append(multipliers, byJob[j]/fine.timeUnit)
	}
	return min(grid.given(bound), s.Upper), multipliers
}
