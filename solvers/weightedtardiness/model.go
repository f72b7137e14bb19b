package weightedtardiness

import (
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/units"
)

type job struct{ p, w, d float64 }

// A model is also a sequence.Bounder and a sequence.Brancher.
type model struct {
	jobs []job

	wspt    []int  // the jobs by falling w/p; made by the first Bound
	latest  []int  // the jobs by falling due date; made by the first backward
	waiting []bool // all false between calls of Bound
	urgent  []int  // scratch for Next
	next    []int
}

func newModel(in *solvers.Instance) *model {
	p, w, d := in.Columns["p"], in.Columns["w"], in.Columns["d"]
	m := &model{jobs: make([]job, len(p))}
	for j := range m.jobs {
		m.jobs[j] = job{p[j], w[j], d[j]}
	}
	return m
}

// Append starts the job at once: idle time never lowers a tardiness.
func (m *model) Append(before solvers.Prefix, j int) (start, end, cost float64) {
	job := &m.jobs[j]
	end = before.Time + job.p
	if end > job.d {
		cost = job.w * lateness(end, job.d)
	}
	return before.Time, end, cost
}

// lateness is end − due, but zero if the job is late by rounding error alone.
func lateness(end, due float64) float64 {
	late := end - due
	if late > 0 && late < units.LastBits*end {
		return 0
	}
	return late
}
