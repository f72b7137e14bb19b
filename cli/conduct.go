package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/schedlab/schedlab/coordinator"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/store"
)

// A crew runs workers for a coordinator until the experiment is done or ctx ends.
type crew func(ctx context.Context, c *coordinator.Coordinator, log hclog.Logger, output io.Writer) error

// conduct runs an experiment with a progress display, and then prints its tables.
func (a *app) conduct(ctx context.Context, config coordinator.Config, liveAddress string, workers crew) error {
	display := newDisplay(a)
	config.Log = display.log
	for _, note := range commandNotes(config) {
		display.log.Info(note)
	}
	livePage, err := a.reserveLivePage(liveAddress, config)
	if err != nil {
		return err
	}
	page := "" // the path of the HTML report, once it is written
	defer func() { livePage.close(page) }()
	c, err := coordinator.Start(config)
	if err != nil {
		display.close()
		return err
	}
	start := c.Progress()
	display.log.Info(fmt.Sprintf("%s: %s, of which %s are stored already in %s", config.Plan.Name, literal.Plural(start.Tasks, "task"), literal.Count(start.Done), config.Dir))
	began := time.Now()
	livePage.serve(c, began)
	display.follow(c, began)
	err = serve(ctx, c, func(ctx context.Context) error {
		if start.Done == start.Tasks {
			return nil
		}
		return workers(ctx, c, display.log, display)
	})
	livePage.finish(err)
	display.close()

	end := c.Progress()
	if err != nil {
		return fmt.Errorf("%w\n%s of %s are stored in %s; the same command resumes", err, literal.Count(end.Done), literal.Plural(end.Tasks, "task"), config.Dir)
	}
	debug.FreeOSMemory() // the coordinator's tables make way for the report's
	err = a.withResults(config.Dir, func(reader *store.Reader, results *report.Results) error {
		if start.Done > 0 {
			if err := a.spotCheck(reader, results); err != nil {
				return err
			}
		}
		if path, err := a.leaveReport(config.Dir, reader, results); err != nil {
			display.log.Warn(fmt.Sprintf("cannot write %s: %v; '%s report %s -o FILE.html' writes it elsewhere", path, err, a.name, config.Dir))
		} else {
			page = path
		}
		// A reader such as head may leave early, and the warnings below must still be given.
		signal.Ignore(syscall.SIGPIPE)
		err := writeTo("", func(w io.Writer) error { return results.Write(w, "text", widthOf(""), sheet.Declared) })
		if errors.Is(err, syscall.EPIPE) {
			return nil
		}
		return err
	})
	for _, note := range editNotes(config) {
		display.log.Warn(note)
	}
	for _, blocked := range end.Blocked {
		display.log.Warn(fmt.Sprintf("left out %s of %s: %s; the same command then fills them in", literal.Plural(blocked.Tasks, "task"), blocked.Label, blocked.Reason))
	}
	if end.Failed > 0 {
		display.log.Warn(fmt.Sprintf("%s failed; '%s status %s' gives the causes, and --retry-failed runs them again", literal.Plural(end.Failed, "task"), a.name, config.Dir))
	}
	if page != "" {
		display.log.Info("the full report is " + page)
	}
	if err == nil && end.Failed > 0 && end.Failed == end.Done {
		return errors.New("every task failed")
	}
	return err
}

// serve runs a coordinator beside its workers. When ctx ends, the workers stop first,
// so that the coordinator is still there to store their last results.
func serve(ctx context.Context, c *coordinator.Coordinator, workers func(context.Context) error) error {
	coordinatorCtx, stopCoordinator := context.WithCancelCause(context.WithoutCancel(ctx))
	defer stopCoordinator(nil)
	workersCtx, stopWorkers := context.WithCancel(ctx)
	defer stopWorkers()
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		if err := workers(workersCtx); err != nil && workersCtx.Err() == nil {
			stopCoordinator(err)
		}
		<-workersCtx.Done()
		stopCoordinator(context.Cause(ctx))
	}()
	err := c.Run(coordinatorCtx)
	stopWorkers()
	<-stopped
	return err
}
