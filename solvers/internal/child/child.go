// Package child runs another program for a solver: it stops the program with all that
// it has started, and measures it.
package child

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/schedlab/schedlab/solvers/internal/usage"
)

const (
	// The pause between two looks at the program's memory grows from the first to the
	// second, so that a short run is seen too.
	firstLook, lastLook = time.Millisecond, 20 * time.Millisecond
	// drain bounds the wait for output that a descendant holds open.
	drain = 100 * time.Millisecond
	// reapWait bounds the wait for killed descendants.
	reapWait = 2 * time.Second
	// memoryAllowance is how far past its memory limit a family may go during its grace.
	memoryAllowance = 256 << 20
)

// A Command is a program with its surroundings. No shell is involved.
type Command struct {
	Path string
	Args []string
	Dir  string
	// A nil stream is the null device.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Memory, if positive, stops the program once its resident bytes pass it. It works
	// on Linux only.
	Memory int64
	// CPU, if positive, stops the program once it has used that much CPU time, by the Meter.
	CPU time.Duration
	// Meter, if set, follows the program.
	Meter *Meter
	// Grace, if positive, is how long the program has between an interrupt and the kill,
	// in which to write its best answer. At a deadline there is no time left for that.
	Grace time.Duration
	// Family is for a program that may start others, and is interrupted by SIGTERM in place
	// of SIGINT. On Linux its whole group is measured, has the grace, and is killed if this
	// process dies; and this process adopts its descendants' orphans from then on.
	Family bool
}

// An Exit says how a program ended and what it used.
type Exit struct {
	State *os.ProcessState
	// Stopped says that we interrupted or killed it, and OutOfMemory that the reason was
	// Command.Memory and not the context.
	Stopped, OutOfMemory bool
	// OutOfCPU says that the reason was Command.CPU, and Idle that the program was far from using it.
	OutOfCPU, Idle bool
	CPU            time.Duration
	// PeakBytes is the peak resident memory, or 0 if that is unknown.
	PeakBytes int64
}

// Run runs the command until it ends or ctx does. The program has a process group of its
// own, which does not outlast the call; on Linux it is also killed if this process dies.
// The error is for a program that could not start, or a stream that failed.
func Run(ctx context.Context, c Command) (Exit, error) {
	// Linux sends the signal for a parent's death when the starting thread ends, and Go
	// may end a thread that another goroutine has locked. So keep this one.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	cmd := exec.Command(c.Path, c.Args...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = c.Dir, c.Stdin, c.Stdout, c.Stderr
	cmd.SysProcAttr, cmd.WaitDelay = attributes(), drain
	// Until the group is tied to our life, it gets no input to start other processes on.
	tied := make(chan struct{})
	if c.Family {
		adoptOrphans()
		if c.Stdin != nil {
			cmd.Stdin = gatedReader{c.Stdin, tied}
		}
	}
	err := cmd.Start()
	if err != nil {
		return Exit{}, err
	}
	if c.Meter == nil {
		c.Meter = new(Meter)
	}
	c.Meter.begin(cmd.Process.Pid)
	var group *family
	if c.Family {
		group, err = newFamily(cmd.Process.Pid)
		if close(tied); err != nil {
			kill(cmd.Process)
			return Exit{}, errors.Join(err, cmd.Wait())
		}
		defer group.close()
	}
	inherited := usage.Peak()
	exit, err := c.watch(ctx, cmd, group)
	kill(cmd.Process)
	if group != nil {
		exit.CPU += group.reap(time.Now().Add(reapWait))
	}

	exit.State = cmd.ProcessState
	if exit.State == nil {
		return exit, err
	}
	exit.CPU += exit.State.UserTime() + exit.State.SystemTime()
	// The kernel's final figure misses nothing, but it starts from the parent's peak. It
	// is the program's own only if it lies above that.
	if final := finalPeak(exit.State); final > inherited {
		exit.PeakBytes = max(exit.PeakBytes, final)
	}
	if _, ended := errors.AsType[*exec.ExitError](err); ended || errors.Is(err, exec.ErrWaitDelay) {
		err = nil
	}
	return exit, err
}

// gatedReader gives nothing until its gate is closed.
type gatedReader struct {
	reader io.Reader
	gate   <-chan struct{}
}

func (h gatedReader) Read(p []byte) (int, error) {
	<-h.gate
	return h.reader.Read(p)
}

// watch waits for a started program, and stops it if need be. The group may be nil.
func (c Command) watch(ctx context.Context, cmd *exec.Cmd, group *family) (exit Exit, err error) {
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()

	var overdue <-chan time.Time
	var graceEnds time.Time
	stop := func(grace time.Duration) {
		if grace <= 0 || !interrupt(cmd.Process, c.Family) {
			kill(cmd.Process)
		} else if overdue == nil {
			overdue, graceEnds = time.After(grace), time.Now().Add(grace)
		}
		exit.Stopped = true
	}
	cancelled := ctx.Done()
	// waited adds up the pauses, and so leaves out any time for which this process was frozen.
	var waited time.Duration
	for pause := firstLook; ; pause = min(pause+pause/4, lastLook) {
		select {
		case err := <-ended:
			if group != nil {
				// A wrapper script dies at the signal, while the solver that it started still prints.
				exit.CPU = group.reap(graceEnds)
			}
			return exit, err
		case <-overdue:
			kill(cmd.Process)
		case <-cancelled:
			if cancelled = nil; errors.Is(ctx.Err(), context.DeadlineExceeded) {
				stop(0)
			} else {
				stop(c.Grace)
			}
		case <-time.After(pause):
			exit.PeakBytes = max(exit.PeakBytes, usage.PeakOf(cmd.Process.Pid))
			if group != nil {
				exit.PeakBytes = max(exit.PeakBytes, group.peak())
				c.Meter.follow(group.members)
			}
			if waited += pause; c.CPU > 0 && !exit.Stopped {
				used := c.Meter.Read()
				exit.Idle = used < c.CPU && (waited-idleAllowance-c.CPU)/leastShare > used
				if exit.OutOfCPU = exit.Idle || used >= c.CPU && used != Ended; exit.OutOfCPU {
					stop(c.Grace)
				} else {
					pause = max(min(pause, (c.CPU-used)/2), firstLook)
				}
			}
			switch over := exit.PeakBytes - c.Memory; {
			case c.Memory <= 0 || over <= 0:
			case !exit.Stopped:
				exit.OutOfMemory = true
				stop(c.Grace)
			case group != nil && over > memoryAllowance:
				stop(0)
			}
		}
	}
}
