package timeindexed

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers/internal/order"
)

// noJob is the job of a label that forbids no neighbour.
const noJob = -1

// A label holds the best value at some point, and the best among those that have
// another job for a neighbour. That is all it takes to forbid one neighbour.
type label struct {
	best, second float64
	job          int32
}

// unreached labels no path, and empty the path of no placement.
var unreached, empty = label{math.Inf(1), math.Inf(1), noJob}, label{0, 0, noJob}

// without returns the best value whose neighbour is not that job.
func (l *label) without(job int32) float64 {
	if l.job == job {
		return l.second
	}
	return l.best
}

func (l *label) offer(value float64, job int32) {
	if value < l.second {
		switch {
		case value < l.best && job != l.job:
			l.best, l.second, l.job = value, l.best, job
		case value < l.best:
			l.best = value
		case job != l.job:
			l.second = value
		}
	}
}

// allowRepeat lets idle time repeat, which no job may.
func (l *label) allowRepeat(idle int32) {
	if l.job == idle {
		l.second = l.best
	}
}

// violations fills in how often each job is missing from the path, which is a
// subgradient, and reports whether the path is a schedule.
func (e *engine) violations(subgradient []float64) (schedule bool) {
	for j := range subgradient {
		subgradient[j] = 1
	}
	for _, p := range e.path {
		subgradient[p.Job]--
	}
	return !slices.ContainsFunc(subgradient, func(g float64) bool { return g != 0 })
}

// pathCost returns the path's cost without multipliers, which is exact.
func (e *engine) pathCost() (cost float64) {
	for _, p := range e.path {
		cost += e.cost(int32(p.Job), int32(p.Start), int32(p.End))
	}
	return cost
}

func (e *engine) cost(job, start, end int32) float64 {
	j := &e.Jobs[job]
	return j.Finishing[end] + j.Running[int(end-start)-j.Shortest]
}

// suggest turns the path into an order for the heuristic. A job goes to the mean of its
// times on the path or, if it is not on it, to where it last was.
func (e *engine) suggest() {
	n := int(e.idle)
	times, counts := make([]float64, n), make([]float64, n)
	for _, p := range e.path {
		times[p.Job] += float64(p.Start + p.End)
		counts[p.Job]++
	}
	jobs := order.By(n, func(j int) float64 {
		if counts[j] > 0 {
			e.lastSeen[j] = times[j] / counts[j]
		}
		return e.lastSeen[j]
	})
	hash := uint64(0)
	for _, j := range jobs {
		hash = (hash ^ hash>>29 + uint64(j) + 1) * 0x9e3779b97f4a7c15
	}
	// A schedule is always offered, so that no proof rests on a hash.
	if !e.offered[hash] || !slices.ContainsFunc(counts, func(c float64) bool { return c != 1 }) {
		e.offered[hash] = true
		e.Upper = min(e.Upper, e.Improve(jobs))
	}
}

// conclude takes a shortest path that is a schedule, and so optimal.
func (e *engine) conclude() {
	e.suggest()
	if cost := e.pathCost(); cost <= e.tentative {
		e.bound, e.finished = max(e.bound, min(cost, e.Upper)), true
	}
}

// guessMultipliers sets each job's multiplier to its cost in the starting schedule, plus
// what its duration costs the jobs that it delays.
func (e *engine) guessMultipliers() {
	e.lastSeen = make([]float64, e.idle)
	delay, next := 0.0, e.Horizon
	for _, p := range slices.Backward(e.Start) {
		job := &e.Jobs[p.Job]
		end := min(max(p.End, 0), e.Horizon)
		slope := finite((job.Finishing[min(end+1, e.Horizon)] - job.Finishing[max(end-1, 0)]) / 2)
		if e.Idle && (end < next || delay < 0) {
			delay = 0
		}
		running := job.Running[min(max(p.End-p.Start-job.Shortest, 0), len(job.Running)-1)]
		rate := delay + slope/2
		if e.Idle {
			rate = max(rate, 0)
		}
		e.multipliers[p.Job] = finite(job.Finishing[end]+running) + float64(p.End-p.Start)*rate
		e.lastSeen[p.Job] = float64(p.Start + p.End)
		delay, next = delay+slope, p.Start
	}
}

func finite(x float64) float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return 0
	}
	return x
}
