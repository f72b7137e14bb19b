package external

import (
	"slices"
	"time"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/trace"
)

// A progress follows the schedules that a program prints. Their objectives are the checker's.
type progress struct {
	problem  *solvers.Problem
	instance *solvers.Instance
	recorder trace.Recorder
	// waiting holds schedules of so many jobs in all. They are checked after the run, if they fit, since
	// that would hold the program up.
	waiting []printed
	jobs    int
	// last is when the last schedule came.
	last time.Duration
}

type printed struct {
	at       time.Duration
	nodes    int64
	order    []int
	schedule solvers.Schedule
}

const maxWaitingJobs = 500_000

func (p *progress) note(at time.Duration, c *claims) {
	if p.jobs > maxWaitingJobs {
		p.check()
	}
	p.waiting = append(p.waiting, printed{at, c.nodes, c.order, slices.Clone(c.schedule)})
	p.jobs, p.last = p.jobs+1+len(c.order)+len(c.schedule), at
}

// check ignores a schedule that the checker refuses: only the last one must pass.
func (p *progress) check() {
	for _, w := range p.waiting {
		var err error
		if w.order != nil {
			if w.schedule, err = p.problem.ScheduleOf(p.instance, w.order); err != nil {
				continue
			}
		}
		if score, err := p.problem.Verify(p.instance, w.schedule); err == nil && p.recorder.Improves(score.Objective) {
			p.recorder.Add(w.at, w.nodes, score.Objective)
		}
	}
	p.waiting, p.jobs = nil, 0
}

// finish gives a result its time to the best and its trace. The program ended at that time.
func (p *progress) finish(result *solvers.Result, end time.Duration) {
	if result.Objective == nil {
		return
	}
	p.check()
	points := p.recorder.Finish(min(p.last, end), result.Nodes, *result.Objective)
	result.SecondsToBest = new(points[len(points)-1].Seconds)
	for i := 0; p.recorder.All && i < len(points); i++ {
		result.Trace = append(result.Trace, solvers.Improvement(points[i]))
	}
}
