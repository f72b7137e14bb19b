package parallel

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/parallel/internal/paths"
)

// searchPaths runs the method that indexes time, if the times have a unit that allows it.
// Time then counts from the first release.
func (s *incumbent) searchPaths(rng *solvers.Rand, budget *solvers.Budget) {
	const maxUnits = 1e9 // so that their sum fits an int
	if s.proved() || budget.Stopped() {
		return
	}
	n := len(s.jobs)
	times, weights, weight := make([]float64, 0, 2*n), make([]float64, n), 0.0
	for j, job := range s.jobs {
		times, weights[j], weight = append(times, job.p, job.r), job.w, weight+job.w
	}
	unit, origin := divisor(times), s.jobs[s.released[0]].r
	if unit == 0 {
		return
	}
	search := paths.Search{Jobs: make([]paths.Job, n), Machines: s.machines, Grain: divisor(weights)}
	for i, j := range s.wspt {
		p, r := math.Round(s.jobs[j].p/unit), math.Round((s.jobs[j].r-origin)/unit)
		if max(p, r) > maxUnits {
			return
		}
		search.Jobs[i] = paths.Job{P: int(p), R: int(r), W: s.jobs[j].w}
	}
	if !search.Fits() {
		return
	}
	search.Order = s.ranksByStart(s.best)
	search.Improve = func(ranks []int) []int {
		const heat, stepsPerJob = 0.1, 100
		a := s.listRanks(ranks)
		budget.Aside(solvers.Limits{}, func(b *solvers.Budget) { a = s.annealed(a, heat, stepsPerJob, rng, b) })
		return s.ranksByStart(a)
	}
	ranks, bound := search.Run(budget)
	s.offer(s.listRanks(ranks))
	s.lower = max(s.lower, min(unit*bound+origin*weight, s.upper))
}

// ranksByStart lists the jobs in order of start, each by its place in the WSPT order.
func (x *relaxation) ranksByStart(a assignment) []int {
	starts := make([]float64, len(x.jobs))
	for _, slot := range x.schedule(a) {
		starts[slot.Job] = slot.Start
	}
	return order.By(len(x.jobs), func(rank int) float64 { return starts[x.wspt[rank]] })
}

func (x *relaxation) listRanks(ranks []int) assignment {
	i := -1
	return x.deal(func(float64) int { i++; return x.wspt[ranks[i]] })
}

// divisor returns the greatest common divisor of short decimal fractions, or 0 if there
// is none. It forgives the last bits, as of 3 × 0.1.
func divisor(values []float64) float64 {
	const finest, largest, lastBits = 1e6, 1e13, 1e-15
scales:
	for scale := 1.0; scale <= finest; scale *= 10 {
		var common int64
		for _, x := range values {
			whole := math.Round(x * scale)
			if whole > largest || math.Abs(x*scale-whole) > lastBits*whole {
				continue scales
			}
			for rest := int64(whole); rest != 0; {
				common, rest = rest, common%rest
			}
		}
		return float64(common) / scale
	}
	return 0
}
