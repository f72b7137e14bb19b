package solvers

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/schedlab/schedlab/solvers/internal/usage"
)

// cpuPeriod is how long a reading of CPU time, which takes a system call, is carried on by the wall clock.
const cpuPeriod = 250 * time.Microsecond

// A clock measures a run in wall time, or in the CPU time of the process and its ended children.
type clock struct {
	cpu      bool
	start    time.Time
	startCPU time.Duration
	children atomic.Int64
	// The last reading of CPU time was so far behind the wall time, and is good until the wall time stale.
	behind, stale time.Duration
}

func newClock(cpu bool) *clock {
	c := &clock{cpu: cpu}
	if cpu {
		c.startCPU = usage.CPU()
	}
	c.start = time.Now()
	return c
}

// now is cheap, and for the solver's goroutine alone.
func (c *clock) now() time.Duration {
	wall := time.Since(c.start)
	if c.cpu && wall >= c.stale {
		c.behind, c.stale = wall-c.readCPU(), wall+cpuPeriod
	}
	return wall - c.behind
}

func (c *clock) readCPU() time.Duration {
	return usage.CPU() - c.startCPU + time.Duration(c.children.Load())
}

func (c *clock) addChild(cpu time.Duration) {
	c.children.Add(int64(cpu))
	c.stale = 0
}

// until returns a context that ends when the clock shows the deadline, with the cause [context.DeadlineExceeded].
func (c *clock) until(ctx context.Context, deadline time.Duration) (context.Context, context.CancelFunc) {
	if !c.cpu {
		return context.WithDeadline(ctx, c.start.Add(deadline))
	}
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		for left := deadline - c.readCPU(); left > 0; left = deadline - c.readCPU() {
			select {
			case <-ctx.Done():
				return
			case <-time.After(max(left/4, cpuPeriod)): // with the garbage collector's threads, CPU time can run ahead
			}
		}
		cancel(context.DeadlineExceeded)
	}()
	return ctx, func() { cancel(nil) }
}
