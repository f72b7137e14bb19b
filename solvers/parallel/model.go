package parallel

import (
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/units"
)

type job struct{ p, w, r float64 }

// start returns when the job starts on a machine that is free from t.
func (j job) start(t float64) float64 {
	if j.r > t { // the built-in max, which looks for NaN, is slower
		return j.r
	}
	return t
}

// density is the weight for each unit of time. The WSPT rule of Smith (1956) runs the
// densest job first.
func (j job) density() float64 { return j.w / j.p }

// A model is an instance in the form that the solvers read.
type model struct {
	jobs []job
	// machines is at most the number of jobs, since any others would stand idle.
	machines    int
	lastRelease float64
	// whole says that all data are whole numbers, and so the optimum is one too.
	whole bool
	// fixed is the cost if no job waits.
	fixed float64
	// unit is the mean weight times the mean duration: the cost of holding one job up
	// by another. Thresholds are multiples of it, so that one default suits any units.
	unit float64
	// reporter is told of each assignment that a local search keeps.
	reporter anytime.Reporter
}

func newModel(in *solvers.Instance) *model {
	p, w, r, n := in.Columns["p"], in.Columns["w"], in.Columns["r"], in.Len()
	m := &model{jobs: make([]job, n), machines: int(min(in.Params["machines"], float64(n))), whole: true}
	var work, weight float64
	for j := range n {
		m.jobs[j] = job{p[j], w[j], r[j]}
		m.lastRelease = max(m.lastRelease, r[j])
		m.whole = m.whole && units.Whole(p[j], w[j], r[j])
		m.fixed += w[j] * (r[j] + p[j])
		work, weight = work+p[j], weight+w[j]
	}
	m.unit = work / float64(n) * weight / float64(n)
	return m
}

func (m *model) byRelease() []int {
	return order.By(len(m.jobs), func(j int) float64 { return m.jobs[j].r })
}

func (m *model) byWSPT() []int {
	return order.By(len(m.jobs), func(j int) float64 { return -m.jobs[j].density() })
}

// An assignment lists each machine's jobs in order. Each starts as early as it can.
type assignment [][]int

func (m *model) cost(a assignment) float64 {
	cost := 0.0
	for _, jobs := range a {
		t := 0.0
		for _, j := range jobs {
			t = m.jobs[j].start(t) + m.jobs[j].p
			cost += m.jobs[j].w * t
		}
	}
	return cost
}

// cheaper returns b if it costs less than a, and otherwise a.
func (m *model) cheaper(a, b assignment) assignment {
	if m.cost(b) < m.cost(a) {
		return b
	}
	return a
}

func (m *model) schedule(a assignment) solvers.Schedule {
	schedule := make(solvers.Schedule, 0, len(m.jobs))
	for k, jobs := range a {
		t := 0.0
		for _, j := range jobs {
			start := m.jobs[j].start(t)
			t = start + m.jobs[j].p
			schedule = append(schedule, solvers.Slot{Job: j, Machine: k, Start: start, End: t})
		}
	}
	return schedule
}
