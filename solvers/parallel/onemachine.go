package parallel

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/timeindexed"
	"github.com/schedlab/schedlab/solvers/internal/units"
)

// searchOneMachine runs the search of package timeindexed, which knows more dominance rules than those for
// several machines, if the times are whole. A job costs its weighted waiting time.
func (s *incumbent) searchOneMachine(rng *solvers.Rand, budget *solvers.Budget) {
	const mostCells, bytesPerCell, temperature, stepsPerJob = 1e7, 32, 0.1, 20
	if s.Done(budget) {
		return
	}
	// The search breaks ties by the jobs' numbers, and the incumbent's order is best for that.
	jobs, horizon := s.Best[0], s.lastRelease
	for _, job := range s.jobs {
		if horizon += job.p; !units.Whole(job.p, job.r) {
			return
		}
	}
	if float64(len(jobs))*horizon > min(mostCells, float64(budget.Memory()/bytesPerCell)) {
		return
	}
	search, end := timeindexed.Search{Horizon: int(horizon), Idle: true, Upper: s.waitingCost(jobs)}, 0
	if s.whole {
		search.Grain = 1
	}
	for i, j := range jobs {
		p, r := int(s.jobs[j].p), int(s.jobs[j].r)
		costs := slices.Repeat([]float64{math.Inf(1)}, search.Horizon+1)
		for wait := range costs[r+p:] {
			costs[r+p+wait] = s.jobs[j].w * float64(wait)
		}
		if end = max(end, r) + p; budget.Stopped() {
			return
		}
		search.Jobs = append(search.Jobs, timeindexed.Job{Shortest: p, Finishing: costs})
		search.Start = append(search.Start, timeindexed.Placement{Job: i, Start: end - p, End: end})
	}
	search.Improve = func(order []int) float64 {
		a := assignment{make([]int, len(order))}
		for i, number := range order {
			a[0][i] = jobs[number]
		}
		s.offer(a)
		budget.Aside(solvers.Limits{}, func(b *solvers.Budget) { s.offer(s.annealed(a, temperature, stepsPerJob, rng, b)) })
		return s.waitingCost(s.Best[0])
	}
	bound := search.Run(budget)
	s.Raise(min(s.fixed+bound, s.Upper))
}

// waitingCost returns the weighted waiting time of one machine's jobs. It is the cost less the fixed part,
// without the rounding error of that difference.
func (m *model) waitingCost(jobs []int) (total float64) {
	t := 0.0
	for _, j := range jobs {
		job := m.jobs[j]
		total += job.w * (job.start(t) - job.r)
		t = job.start(t) + job.p
	}
	return total
}
