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
	// Grace, if positive, is how long the program has between an interrupt and the kill,
	// in which to write its best answer. At a deadline there is no time left for that.
	Grace time.Duration
}

// An Exit says how a program ended and what it used.
type Exit struct {
	State *os.ProcessState
	// Stopped says that we interrupted or killed it, and OutOfMemory that the reason was
	// Command.Memory and not the context.
	Stopped, OutOfMemory bool
	CPU                  time.Duration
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
	if err := cmd.Start(); err != nil {
		return Exit{}, err
	}
	inherited := usage.Peak()
	exit, err := c.watch(ctx, cmd)
	kill(cmd.Process)

	exit.State = cmd.ProcessState
	if exit.State == nil {
		return exit, err
	}
	exit.CPU = exit.State.UserTime() + exit.State.SystemTime()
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

// watch waits for a started program, and stops it if need be.
func (c Command) watch(ctx context.Context, cmd *exec.Cmd) (exit Exit, err error) {
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()

	var overdue <-chan time.Time
	stop := func(grace time.Duration) {
		if grace <= 0 || !interrupt(cmd.Process) {
			kill(cmd.Process)
		} else if overdue == nil {
			overdue = time.After(grace)
		}
		exit.Stopped = true
	}
	cancelled := ctx.Done()
	for pause := firstLook; ; pause = min(pause+pause/4, lastLook) {
		select {
		case err := <-ended:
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
			if c.Memory > 0 && exit.PeakBytes > c.Memory && !exit.Stopped {
				exit.OutOfMemory = true
				stop(c.Grace)
			}
		}
	}
}
