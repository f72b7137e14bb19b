// Package blocks is iterated local search for one machine with setups that depend on the job
// before. Moving one job breaks up runs of short setups, so it moves whole blocks.
//
// A move changes three or four setups, and shifts each block between them by one amount. Only moves that
// bring in short setups are tried. The costs' slopes then estimate the change in constant time; for convex
// costs and no releases that is a lower bound. Only the few moves that pass are evaluated.
package blocks

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers/formula/internal/analysis"
	"github.com/schedlab/schedlab/solvers/formula/internal/model"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

const (
	// nearest is how many jobs of short setup are tried after each job.
	nearest = 12
	// longest is the most jobs in a block of a perturbation, and short that in blocks apart in a descent.
	longest, short = 10, 2
	// temperature is a multiple of the mean by which a new local optimum is worse than the current one.
	temperature = 0.02
)

// A Search holds an order with its times.
type Search struct {
	*model.Model
	frame model.Frame
	// setups has a row for each job before, and a last for none; its last column is 0.
	setups              []float64
	durations, releases []float64
	curves              []curve
	// followers lists the jobs to try after each, and the end of the order.
	followers [][]int

	// order has the number of jobs before the first and after the last, and positions is its inverse.
	order, positions []int
	sums             []sums
	scratch          []int
	// active lists the jobs whose setup has changed since a move from them was sought.
	active []int
	listed []bool
}

// sums holds a position's times, and the sums of the costs, of their parts above the least, and of their slopes up to it.
type sums struct{ start, end, cost, avoidable, slope float64 }

// New returns nil unless the problem is of that kind, with fixed durations and releases, costs of
// each job's own end, and no conditions.
func New(f *analysis.Facts) *Search {
	const own = model.Job | model.Start | model.End
	m, n := f.Model, f.Jobs
	if m.Machines > 1 || n < 8 || len(m.Sums) > 0 || !m.Duration.Fixed() || !m.Release.Fixed() || m.Cost.Uses&^own != 0 || !m.Violation.Is(0) || !f.Costs.IsFinite() {
		return nil
	}
	between := m.Setups()
	if between == nil {
		return nil
	}
	s := &Search{Model: m, durations: m.Values(m.Duration), releases: m.Values(m.Release), positions: make([]int, n+1), sums: make([]sums, n+1), listed: make([]bool, n+1)}
	for prev, row := range between {
		s.setups = append(append(s.setups, row...), 0)
		// Among equal setups the jobs take turns, so that all are on some list.
		near := order.By(n, func(i int) float64 { return row[(prev+i)%n] })
		for i := range near {
			near[i] = (prev + near[i]) % n
		}
		near = slices.DeleteFunc(near, func(job int) bool { return job == prev })
		s.followers = append(s.followers, append(slices.Clone(near[:min(nearest, len(near))]), n))
	}
	for job := range n {
		s.curves = append(s.curves, s.curveOf(f, job))
	}
	s.positions[n] = n + 1
	return s
}

func (s *Search) setup(prev, job int) float64 { return s.setups[prev*(s.Jobs+1)+job] }

func (s *Search) start(free float64, prev, job int) float64 {
	if free += s.setup(prev, job); free < s.releases[job] {
		return s.releases[job]
	}
	return free
}

func (s *Search) total() float64 { return s.sums[s.Jobs].cost }

// refresh brings the times up to date from a position on.
func (s *Search) refresh(from int) {
	x := s.sums[from-1]
	for i := from; i <= s.Jobs; i++ {
		job := s.order[i]
		x.start = s.start(x.end, s.order[i-1], job)
		x.end = x.start + s.durations[job]
		cost := s.cost(job, x.end)
		x.cost, x.avoidable, x.slope = x.cost+cost, x.avoidable+cost-s.curves[job].least, x.slope+s.slope(job, x.end)
		s.sums[i], s.positions[job] = x, i
	}
}

// estimate returns the change in the cost of the positions [from, to) if they shift.
func (s *Search) estimate(from, to int, shift float64) float64 {
	before, last := &s.sums[from-1], &s.sums[to-1]
	change, most := shift*(last.slope-before.slope), before.avoidable-last.avoidable
	if change < most {
		return most
	}
	return change
}

// shifted is estimate job by job. It may return early once the change has reached the room.
func (s *Search) shifted(from, to int, shift, room float64) float64 {
	change := s.sums[from-1].avoidable - s.sums[to-1].avoidable
	for i := to - 1; i >= from && change < room; i-- {
		job := s.order[i]
		change += s.cost(job, s.sums[i].end+shift) - s.curves[job].least
	}
	return change
}

// try lets the blocks [a, b) and [c, d) change places, if that lowers the cost. They may touch.
func (s *Search) try(a, b, c, d int) bool {
	o, x, n := s.order, s.sums, s.Jobs
	sooner := x[a-1].end + s.setup(o[a-1], o[c]) - x[c].start
	free, last := x[d-1].end+sooner, o[d-1]
	var between, forBetween, after, forAfter float64
	if b < c {
		between = free + s.setup(last, o[b]) - x[b].start
		forBetween, free, last = s.estimate(b, c, between), x[c-1].end+between, o[c-1]
	}
	later := free + s.setup(last, o[a]) - x[a].start
	if d <= n {
		after = x[b-1].end + later + s.setup(o[b-1], o[d]) - x[d].start
		forAfter = s.estimate(d, n+1, after)
	}
	// The margin keeps rounding from passing for a gain.
	margin, forSooner := 1e-11*math.Abs(s.total()), s.estimate(c, d, sooner)
	room := -margin - forSooner - forBetween - forAfter
	if !(s.estimate(a, b, later) < room) {
		return false
	}
	// The block that comes later is the most underestimated.
	if room -= s.shifted(a, b, later, room); !(room > 0) {
		return false
	}
	if room += forSooner - s.shifted(c, d, sooner, room+forSooner); !(room > 0) {
		return false
	}
	s.scratch = append(append(append(append(s.scratch[:0], o[c:d]...), o[b:c]...), o[a:b]...), o[d:n+1]...)
	free, last, room = x[a-1].end, o[a-1], x[n].avoidable-x[a-1].avoidable-margin
	for _, job := range s.scratch {
		free, last = s.start(free, last, job)+s.durations[job], job
		if room -= s.cost(job, free) - s.curves[job].least; !(room > 0) {
			return false
		}
	}
	s.exchange(a, b, c, d)
	return true
}

func (s *Search) exchange(a, b, c, d int) {
	o := s.order
	for _, position := range [...]int{a, b, c, d} {
		s.activate(o[position])
	}
	s.scratch = append(append(append(s.scratch[:0], o[c:d]...), o[b:c]...), o[a:b]...)
	copy(o[a:], s.scratch)
	s.refresh(a)
}

func (s *Search) activate(job int) {
	if !s.listed[job] {
		s.active, s.listed[job] = append(s.active, job), true
	}
}
