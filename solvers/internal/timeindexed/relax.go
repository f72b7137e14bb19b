package timeindexed

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers/internal/dual"
)

const (
	// progress is the share of the gap that n steps must close for an ascent to go on.
	progress = 0.08
	// recruits is how many points a sweep offers the working set, for each unit of time.
	recruits = 4
	// trust is the share of the gap by which a working set may overstate the bound before
	// sweeps grow more frequent.
	trust = 0.3
)

// relax finds good multipliers for the lattice, and leaves it swept with the best.
func (e *engine) relax(l *lattice) {
	n := int(e.idle)
	s := &sifting{engine: e, whole: l, work: emptyLattice(e.Horizon), record: math.Inf(-1), period: 1, centre: slices.Clone(e.price)}
	steps := 40*n + 200
	ascent := dual.Ascent{Steps: steps, Patience: n + 40, Progress: progress}
	// From good prices, a short climb often leaves few enough points for a network, whose
	// dominance rules then do more than further steps would.
	if e.Prices != nil {
		ascent.Steps = n
	}
	for gain := 1.0; gain > 0.2; {
		before := s.record
		e.ascend(ascent, s.shortest, false)
		if e.over() {
			return
		}
		copy(e.price, s.centre)
		// An ascent may stall early. While much of the lattice is left, it pays to start
		// again with more patience.
		if e.sweep(l); len(l.points) <= e.firstNetwork {
			return
		}
		s.age, s.hoped = 0, math.Inf(-1)
		gain, ascent.Steps, ascent.Progress = (s.record-before)/(e.Upper-s.record), steps, progress/4
	}
}

// Few points ever lie on a shortest path, so most steps of the ascent are taken on a
// working set of the most promising. Its paths bound nothing: only a sweep of the whole
// lattice does. Each sweep adds the points that have become attractive, and sweeps grow
// rare as the working set proves true.
type sifting struct {
	*engine
	whole, work *lattice
	// centre holds the multipliers of the record, the best length in a sweep.
	centre []float64
	record float64
	// candidate holds those of the best length on the working set since the last sweep.
	candidate           []float64
	hoped               float64
	period, age, sweeps int
}

// shortest leaves a path for the current multipliers, and returns the record.
func (s *sifting) shortest() (float64, bool) {
	// Deflected steps need true lengths.
	if s.sweeps == 0 || !dual.Dilates(int(s.idle)) {
		return s.refresh(), !s.over()
	}
	if s.age >= s.period {
		current := slices.Clone(s.price)
		copy(s.price, s.candidate)
		hoped := s.hoped
		if length := s.refresh(); hoped-length > trust*(s.Upper-s.record) {
			s.period = max(s.period*2/3, 4)
		} else {
			s.period = min(2*s.period, len(s.price)/2+8)
		}
		copy(s.price, current)
		if s.over() {
			return 0, false
		}
	}
	length, ok := s.engine.shortest(s.work)
	if s.age++; length > s.hoped {
		s.hoped, s.candidate = length, append(s.candidate[:0], s.price...)
	}
	return s.record, ok && !math.IsInf(length, 1)
}

func (s *sifting) refresh() (length float64) {
	if length = s.sweep(s.whole); s.over() {
		return length
	}
	if length > s.record {
		s.record = length
		copy(s.centre, s.price)
	}
	if s.sweeps++; s.sweeps%4 == 0 {
		s.suggest()
	}
	// The slack keeps the shortest path whole when very many points tie with it.
	s.whole.enlist(s.work, max(length+2*s.slack(), s.whole.quantile(recruits*s.Horizon)))
	s.age, s.hoped = 0, math.Inf(-1)
	return length
}

// enlist adds the points that are valued up to the limit to the working set, and copies the set
// to work.
func (l *lattice) enlist(work *lattice, limit float64) {
	work.points = work.points[:0]
	for t := 1; t < len(l.ahead); t++ {
		for i := l.first[t]; i < l.first[t+1]; i++ {
			if l.working[i] = l.working[i] || l.through[i] <= limit; l.working[i] {
				work.points = append(work.points, l.points[i])
			}
		}
		work.first[t+1] = int32(len(work.points))
	}
}

// ascend improves the multipliers, and returns the best length. Valid says that the
// paths run through all that is left, so that their lengths are bounds.
func (e *engine) ascend(ascent dual.Ascent, shortest func() (float64, bool), valid bool) float64 {
	n := int(e.idle)
	if e.hurried {
		ascent.Steps = 1
	}
	for _, job := range e.Jobs[:n] {
		ascent.Scale = append(ascent.Scale, math.Sqrt(float64(job.Shortest))) // a long job has a high price
	}
	ascent.Target = func() float64 { return e.cutoff() + 2*e.slack() + e.Grain/2 }
	ascent.Evaluate = func(x, subgradient []float64) (float64, bool) {
		copy(e.price, x)
		length, ok := shortest()
		if ok && valid {
			e.raise(length)
		}
		if !ok || math.IsInf(length, 1) {
			return 0, false
		}
		if schedule := e.violations(subgradient); schedule && valid {
			e.conclude()
		} else if schedule {
			e.suggest()
		}
		return length, !e.finished
	}
	x := slices.Clone(e.price[:n])
	length := ascent.Run(x)
	copy(e.price, x)
	return length
}
