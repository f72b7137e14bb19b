// Package continuous solves P|r|ΣwC by a dynamic program whose work does not depend on the size of the times.
// docs/parallel-exact.md has the formulas.
//
// Its completion bound is the Lagrangian relaxation of package paths, with the shortest paths held as
// piecewise linear functions of time in place of tables.
//
// As there, each dominance rule holds for all optimal schedules once each weight is raised by a vanishing
// amount that makes the WSPT order strict. So the rules cannot cut off each other's schedules.
package continuous

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers/internal/jobset"
	"github.com/schedlab/schedlab/solvers/internal/paths"
)

const (
	// MaxJobs is the most for which the functions are worth their time: they have over n³ pieces in all.
	MaxJobs = 300
	// MaxTime is the most for the last release, the sum of the durations and the longest together.
	// Up to it, sums of times are exact.
	MaxTime = 1 << 53

	none = -1
)

type job struct{ p, r, w float64 }

// An instance is the jobs in WSPT order, and the periods between their releases.
type instance struct {
	jobs          []job
	machines      int
	work, longest float64
	// cuts has the time at which each period begins, and then +Inf. The tail is the period from the
	// last release. One more follows, in which no job of an optimal schedule starts.
	cuts []float64
	tail int
	// ends has, for each period and job, the period in which the job ends if it starts first thing.
	ends []int16
	// shared divides the periods into runs that are so short that they share a completion bound.
	shared []int
}

func newInstance(jobs []paths.Job, machines int) *instance {
	s := &instance{machines: machines}
	for _, j := range jobs {
		job := job{float64(j.P), float64(j.R), j.W}
		s.jobs, s.cuts = append(s.jobs, job), append(s.cuts, job.r)
		s.work, s.longest = s.work+job.p, max(s.longest, job.p)
	}
	slices.Sort(s.cuts)
	s.cuts = slices.Compact(s.cuts)
	s.tail = len(s.cuts) - 1
	// Every machine is busy from the last release until the last start.
	s.cuts = append(s.cuts, s.cuts[s.tail]+math.Ceil(s.work/float64(machines)), math.Inf(1))
	for period, from := range s.cuts[:s.tail+2] {
		for _, job := range s.jobs {
			s.ends = append(s.ends, s.period(from+job.p, int16(period)))
		}
	}
	const perStart = 3 // runs in the mean time between two starts, at most
	spacing := s.work / float64(perStart*len(jobs)*machines)
	for period, from := range s.cuts[:s.tail] {
		if period == 0 || from >= s.cuts[s.shared[len(s.shared)-1]]+spacing {
			s.shared = append(s.shared, period)
		}
	}
	s.shared = append(s.shared, s.tail, s.tail+2)
	return s
}

// root returns the layer of the state that has placed no job.
func (s *instance) root() *layer {
	l := s.newLayer()
	left := jobset.New(len(s.jobs))
	for j := range s.jobs {
		left.Add(j)
	}
	l.add(state{bound: math.Inf(-1)}, left, slices.Repeat([]machine{s.unused()}, s.machines))
	return l
}

func (s *instance) newLayer() *layer { return &layer{words: jobset.Words(len(s.jobs)), m: s.machines} }

// period returns the period of a time, given one that is no later.
func (s *instance) period(t float64, from int16) int16 {
	for s.cuts[from+1] <= t {
		from++
	}
	return from
}

// A machine is free from a time in some period. Its next job comes after last in WSPT order, or was
// released after the period since, in which last started. Any other would be better before last.
type machine struct {
	free                float64
	period, last, since int16
}

func (s *instance) takes(m machine, j int) bool {
	return j > int(m.last) || s.jobs[j].r > s.cuts[m.since]
}

func (s *instance) unused() machine { return machine{free: s.cuts[0], last: none} }

// run returns a machine after one more job.
func (s *instance) run(m machine, j int) machine {
	if r := s.jobs[j].r; r > m.free {
		m.free, m.period = r, s.period(r, m.period)
	}
	end := m.free + s.jobs[j].p
	return machine{end, s.period(end, s.ends[int(m.period)*len(s.jobs)+j]), int16(j), m.period}
}
