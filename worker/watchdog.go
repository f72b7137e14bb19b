package worker

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/schedlab/schedlab/solvers"
)

const (
	watchPeriod = 50 * time.Millisecond
	// grace is how long a solver may run on after it should have stopped, besides a
	// quarter of its time limit.
	grace = 5 * time.Second
	// A solver that hangs never reaches a limit on CPU time. It may take leastShare times that in
	// wall time, and idleGrace.
	leastShare, idleGrace = 100, 30 * time.Second
	// baseMemory is what the process may use besides its task's limit.
	baseMemory = 128 << 20
	// freeze is the gap between two polls by the watchdog that means that the process
	// was stopped, as by Ctrl-Z or a suspended Slurm job.
	freeze = 500 * time.Millisecond
)

// An attempt is the running task, as the watchdog sees it.
type attempt struct {
	assignment *assignment // nil between tasks
	cancelled  <-chan struct{}
	limits     solvers.Limits
	overrun    <-chan struct{} // closed once it has used too much CPU time
	seen       time.Time       // the last poll
	ran        time.Duration   // without freezes
	frozen     time.Duration
	overdue    time.Duration // since it was cancelled
}

func (a *attempt) poll(now time.Time) (step time.Duration) {
	if step = now.Sub(a.seen); step > freeze {
		a.frozen, step = a.frozen+step, 0
	}
	a.ran, a.seen = a.ran+step, now
	return step
}

// supervise runs an attempt under the watchdog, and returns what [runner.end] does.
func (r *runner) supervise(ctx context.Context, t *assignment, limits solvers.Limits, work func()) (busy time.Duration, frozen bool) {
	run := func(overrun <-chan struct{}) {
		start := r.begin(attempt{assignment: t, cancelled: ctx.Done(), limits: limits, overrun: overrun})
		work()
		busy, frozen = r.end(start)
	}
	if limits.CPUClock && limits.Time > 0 {
		most := solvers.Limits{CPUClock: true, Time: limits.Time + min(limits.Time/4+grace, math.MaxInt64-limits.Time)}
		most.Spend(context.WithoutCancel(ctx), func(b *solvers.Budget) { run(b.Context().Done()) })
	} else {
		run(nil)
	}
	return busy, frozen
}

// late reports whether the attempt has gone on too long past its time limit.
func (a *attempt) late() bool {
	select {
	case <-a.overrun:
		return true
	default:
	}
	if a.limits.CPUClock {
		return a.limits.Time > 0 && (a.ran-idleGrace)/leastShare > a.limits.Time
	}
	return a.limits.Time > 0 && a.ran-grace-a.limits.Time/4 > a.limits.Time
}

func (r *runner) begin(a attempt) time.Time {
	r.mu.Lock()
	defer r.mu.Unlock()
	a.seen = time.Now()
	r.current = a
	return a.seen
}

// end reports how long the attempt took, and whether freezes make up so much of that
// that its time, and what it found within its time limit, would mislead.
func (r *runner) end(start time.Time) (busy time.Duration, frozen bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	now := time.Now()
	r.current.poll(now)
	r.current.assignment = nil
	return now.Sub(start), r.current.frozen > r.current.ran/20
}

// watch reports a task that breaks its limits as crashed, and then ends the worker,
// because only the end of the process stops such a task.
func (r *runner) watch(ctx context.Context, stop context.CancelCauseFunc) {
	ticker := time.NewTicker(watchPeriod)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if t, cause := r.inspect(); cause != "" {
			r.queue.finish(t, crash(cause))
			stop(fmt.Errorf("%w: %s", ErrRunaway, cause))
			return
		}
	}
}

func (r *runner) inspect() (t *assignment, cause string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	a := &r.current
	if a.assignment == nil {
		return nil, ""
	}
	step := a.poll(time.Now())
	select {
	case <-a.cancelled:
		a.overdue += step
	default:
	}
	allowed := a.limits.Memory + a.limits.Memory/4 + baseMemory
	switch {
	case a.overdue > grace:
		return a.assignment, "it ignored its cancellation"
	case a.late():
		return a.assignment, fmt.Sprintf("it ignored its time limit of %s", a.limits.Time)
	case residentBytes() > allowed:
		debug.FreeOSMemory() // garbage is not the task's fault
		if residentBytes() > allowed {
			return a.assignment, fmt.Sprintf("it ran out of memory, with a limit of %s", humanize.Bytes(uint64(a.limits.Memory)))
		}
	}
	return nil, ""
}

func residentBytes() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
