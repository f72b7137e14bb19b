// Package worker runs tasks for a coordinator: it connects, runs one solver at a time,
// checks each schedule, answers, and reconnects. The protocol is specified in proto/.
package worker

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/cenkalti/backoff/v4"
	"github.com/hashicorp/go-hclog"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/internal/wire"
	"github.com/schedlab/schedlab/solvers"
)

// Config says where a worker finds its coordinator, and what it can do.
type Config struct {
	// JoinFile is read before each attempt to connect. It need not exist yet.
	JoinFile string
	Problems []*solvers.Problem
	// Memory, if positive, lowers the limit of tasks that set none to so many bytes.
	Memory int64
	// MaxMemory, if positive, turns down tasks whose own limit is higher.
	MaxMemory int64
	// AllowCommands lets the coordinator have this process run any program.
	AllowCommands bool
	// Patience is how long to go without a coordinator before giving up; 0 is for ever.
	Patience time.Duration
	// Name identifies the process to the coordinator and must be unique. The default is
	// random.
	Name string
	// Predecessor is the Name of a crashed process that this one replaces, and Cause is
	// why it crashed.
	Predecessor, Cause string
	// Log may be nil.
	Log hclog.Logger
}

// ErrRunaway says that a solver broke its limits and cannot be stopped. Its task has
// been reported, and the process must exit.
var ErrRunaway = errors.New("a solver cannot be stopped")

// longestPause is the longest between two attempts to connect.
const longestPause = 2 * time.Second

type worker struct {
	config Config
	log    hclog.Logger
	hello  *pb.Hello
	queue  *taskQueue
}

// Run works until the experiment is done, and then returns nil. If ctx ends first, it
// reports what it has finished, hands back the rest, and returns ctx's cause.
//
// A result's CPU time and memory are the process's, and Run sets the garbage
// collector's limit, so it should have the process to itself. Even so, a task
// that is limited in CPU time never runs beside another worker's.
func Run(ctx context.Context, config Config) error {
	w := &worker{config: config, log: config.Log, queue: newTaskQueue()}
	if w.log == nil {
		w.log = hclog.NewNullLogger()
	}
	w.hello = &pb.Hello{Protocol: wire.Protocol, Level: wire.Level, Process: wire.Text(config.Name), Origin: origin()}
	w.hello.Launch, w.hello.Warning = wire.Text(os.Getenv(wire.LaunchVariable)), wire.Text(os.Getenv(wire.WarningVariable))
	if config.Name == "" {
		w.hello.Process = w.hello.Origin.GetHost() + "/" + rand.Text()[:8]
	}
	if config.Predecessor != "" {
		w.hello.Predecessor = &pb.Obituary{Process: wire.Text(config.Predecessor), Cause: wire.Text(config.Cause)}
	}

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	r := &runner{queue: w.queue, memory: config.Memory, log: w.log}
	go r.run(ctx)
	go r.watch(ctx, cancel)
	err := w.stayConnected(ctx)
	cancel(nil)
	r.program.Lock() // a program is ended, and its copy removed, before the process exits
	defer r.program.Unlock()
	return err
}

func (w *worker) stayConnected(ctx context.Context) error {
	// An elapsed time of 0 means for ever; the library's default gives up after 15 minutes.
	pauses := backoff.NewExponentialBackOff(backoff.WithInitialInterval(20*time.Millisecond),
		backoff.WithMaxInterval(longestPause), backoff.WithMaxElapsedTime(w.config.Patience))
	var told time.Time
	err := backoff.RetryNotify(func() error {
		connected, err := w.connect(ctx)
		if connected {
			pauses.Reset()
			told = time.Time{}
		}
		if status.Code(err) == wire.Full {
			// The coordinator is there, so the wait takes no patience.
			select {
			case <-ctx.Done():
			case <-time.After(longestPause):
			}
			pauses.Reset()
		}
		return markPermanent(err)
	}, backoff.WithContext(pauses, ctx), func(err error, _ time.Duration) {
		if time.Since(told) > time.Minute {
			told = time.Now()
			w.log.Info("waiting for the coordinator", "reason", status.Convert(err).Message())
		}
	})
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case refusal(err):
		return fmt.Errorf("the coordinator refused this worker: %s", status.Convert(err).Message())
	case unrecoverable(err):
		return err
	}
	return fmt.Errorf("gave up after %s without a coordinator: %s", w.config.Patience, status.Convert(err).Message())
}

func markPermanent(err error) error {
	if refusal(err) || unrecoverable(err) {
		return backoff.Permanent(err)
	}
	return err
}

func refusal(err error) bool {
	switch status.Code(err) {
	case codes.Unauthenticated, codes.FailedPrecondition, codes.InvalidArgument, codes.ResourceExhausted:
		return true
	}
	return false
}

func unrecoverable(err error) bool {
	return errors.Is(err, wire.ErrCertificate) || errors.Is(err, wire.ErrBadJoin) || errors.Is(err, errUnknownProblem) ||
		errors.Is(err, fs.ErrPermission)
}
