package timeindexed

import (
	"math"
	"slices"
)

// A point is a placement in the lattice. Its end is known from where it is kept.
type point struct {
	cost       float64
	start, job int32
}

// A lattice lists placements by their ends: those at time t are points[first[t]:first[t+1]].
type lattice struct {
	points []point
	first  []int32
	// forward[t] labels the paths from 0 to t, and backward[t] those from t to the horizon.
	forward, backward []label
	// through is, after pruneLattice, the length of the shortest path through each point.
	through []float64
	// working marks the points of the working set.
	working []bool
}

// bytesPerPoint counts a point, its value and its mark, and a share of the working set.
const bytesPerPoint = 32

// newLattice returns nil at a limit.
func (e *engine) newLattice() *lattice {
	jobs := e.Jobs
	if !e.Idle {
		jobs = jobs[:e.idle]
	}
	// each visits the placements that end at t and are worth having.
	each := func(t int, visit func(point)) {
		for j := range jobs {
			job := &jobs[j]
			if job.Ends != nil && !job.Ends[t] || math.IsInf(job.Finishing[t], 1) {
				continue
			}
			for extra, running := range job.Running[:max(0, min(len(job.Running), t-job.Shortest+1))] {
				if cost := job.Finishing[t] + running; cost <= e.Upper && !e.idleDominated(job, extra, t) {
					visit(point{cost, int32(t - job.Shortest - extra), int32(j)})
				}
			}
		}
	}
	count := 0
	e.held += 120 * int64(e.Horizon)
	for t := 1; t <= e.Horizon; t++ {
		each(t, func(point) { count++ })
		if e.budget.Stopped() || count > math.MaxInt32/2 || !e.affords(bytesPerPoint*int64(count)) {
			return nil
		}
	}
	e.held += bytesPerPoint * int64(count)
	l := emptyLattice(e.Horizon)
	l.points = make([]point, 0, count)
	for t := 1; t <= e.Horizon; t++ {
		if e.budget.Stopped() {
			return nil
		}
		each(t, func(p point) { l.points = append(l.points, p) })
		l.first[t+1] = int32(len(l.points))
	}
	return l
}

func emptyLattice(horizon int) *lattice {
	return &lattice{first: make([]int32, horizon+2), forward: make([]label, horizon+1), backward: make([]label, horizon+1)}
}

func (l *lattice) at(t int) []point { return l.points[l.first[t]:l.first[t+1]] }

// shortest finds a shortest path and returns its length, which is +Inf if there is none.
// It reports false if the budget stops it.
func (e *engine) shortest(l *lattice) (length float64, ok bool) {
	if !e.budget.Node() {
		return 0, false
	}
	forward, multipliers := l.forward, e.multipliers
	forward[0] = empty
	for t := 1; t < len(forward); t++ {
		best := unreached
		for _, p := range l.at(t) {
			// The second value is needed so seldom that it pays to test the first alone.
			from, cost := &forward[p.start], p.cost-multipliers[p.job]
			if from.best+cost < best.second {
				best.offer(from.without(p.job)+cost, p.job)
			}
		}
		best.allowRepeat(e.idle)
		forward[t] = best
		if t%64 == 0 && e.budget.Stopped() {
			return 0, false
		}
	}
	e.path = e.path[:0]
	if length = forward[e.Horizon].best + e.multiplierSum(); math.IsInf(length, 1) {
		return length, true
	}
	for t, next := e.Horizon, int32(noJob); t > 0; {
		var last point
		least := math.Inf(1)
		for _, p := range l.at(t) {
			if value := forward[p.start].without(p.job) + (p.cost - multipliers[p.job]); value < least && (p.job != next || next == e.idle) {
				last, least = p, value
			}
		}
		if last.job != e.idle {
			e.path = append(e.path, Placement{int(last.job), int(last.start), t})
		}
		t, next = int(last.start), last.job
	}
	slices.Reverse(e.path)
	return length, true
}

// pruneLattice raises the lower bound by a shortest path, labels the lattice backwards, and
// applies reduced-cost fixing.
func (e *engine) pruneLattice(l *lattice) (length float64) {
	length, ok := e.shortest(l)
	if !ok {
		return math.Inf(-1)
	}
	e.raise(length)
	if !e.over() && e.violations(make([]float64, e.idle)) {
		e.conclude()
	}
	for t := range l.backward {
		l.backward[t] = unreached
	}
	l.backward[e.Horizon] = empty
	for t := e.Horizon; t > 0 && !e.over(); t-- {
		l.backward[t].allowRepeat(e.idle)
		for _, p := range l.at(t) {
			l.backward[p.start].offer(l.backward[t].without(p.job)+p.cost-e.multipliers[p.job], p.job)
		}
	}
	if !e.over() {
		e.fixByReducedCost(l)
	}
	return length
}

// fixByReducedCost deletes the points through which every path is longer than the cutoff.
func (e *engine) fixByReducedCost(l *lattice) {
	if l.through == nil {
		l.through, l.working = make([]float64, len(l.points)), make([]bool, len(l.points))
	}
	cutoff, multiplierSum, kept, from := e.cutoff(), e.multiplierSum(), int32(0), int32(0)
	for t := 1; t <= e.Horizon && !e.budget.Stopped(); t++ {
		for i := from; i < l.first[t+1]; i++ {
			p := l.points[i]
			value := l.forward[p.start].without(p.job) + p.cost - e.multipliers[p.job] + l.backward[t].without(p.job) + multiplierSum
			if value <= cutoff {
				l.points[kept], l.through[kept], l.working[kept] = p, value, l.working[i]
				kept++
			}
		}
		from, l.first[t+1] = l.first[t+1], kept
	}
	l.points, l.through, l.working = l.points[:kept], l.through[:kept], l.working[:kept]
}

// quantile returns a value that about so many points lie at or below, or +Inf if that
// is most of them.
func (l *lattice) quantile(count int) float64 {
	if count >= len(l.through)*2/3 {
		return math.Inf(1)
	}
	// The stride is prime, so that it does not fall in step with the jobs.
	stride := 1
	for _, prime := range [...]int{7, 31, 127, 509, 2039} {
		if count/prime >= 300 {
			stride = prime
		}
	}
	var sample []float64
	for i := 0; i < len(l.through); i += stride {
		sample = append(sample, l.through[i])
	}
	slices.Sort(sample)
	return sample[count/stride]
}
