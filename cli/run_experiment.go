package cli

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/schedlab/schedlab/coordinator"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/monitor"
	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/store"
)

// A workerPool runs workers for a coordinator until the experiment is done or ctx ends.
type workerPool func(ctx context.Context, c *coordinator.Coordinator, log hclog.Logger, output io.Writer) error

// runExperiment runs an experiment with a progress display, and then prints its tables.
func (a *app) runExperiment(ctx context.Context, config coordinator.Config, liveAddress string, workers workerPool) error {
	display := monitor.NewDisplay(a.logger)
	config.Log = display.Log
	for _, note := range commandNotes(config) {
		display.Log.Info(note)
	}
	livePage, err := monitor.ReservePage(liveAddress, monitor.Config{Plan: config.Plan, Dir: config.Dir, Skip: config.Skip, Log: config.Log, Load: a.withResults})
	if err != nil {
		return err
	}
	page := "" // the path of the HTML report, once it is written
	defer func() { livePage.Close(page) }()
	c, err := coordinator.Start(config)
	if err != nil {
		display.Close()
		return err
	}
	start := c.Progress()
	display.Log.Info(fmt.Sprintf("%s: %s, of which %s are stored already in %s", config.Plan.Name, literal.Plural(start.Tasks, "task"), literal.Count(start.Done), config.Dir))
	began := time.Now()
	livePage.Serve(monitored{c}, began)
	display.Follow(monitored{c}, began)
	err = serve(ctx, c, func(ctx context.Context) error {
		if start.Done == start.Tasks {
			return nil
		}
		return workers(ctx, c, display.Log, display)
	})
	livePage.Finish(err)
	display.Close()

	end := c.Progress()
	if err != nil {
		return fmt.Errorf("%w\n%s of %s are stored in %s; the same command resumes", err, literal.Count(end.Done), literal.Plural(end.Tasks, "task"), config.Dir)
	}
	// These come before the report, so that its summary is the last that a terminal shows.
	edits := editNotes(config)
	for _, note := range edits {
		display.Log.Warn(note)
	}
	for _, blocked := range end.Blocked {
		display.Log.Warn(fmt.Sprintf("left out %s of %s: %s; the same command then fills them in", literal.Plural(blocked.Tasks, "task"), blocked.Label, blocked.Reason))
	}
	if end.Failed > 0 {
		display.Log.Warn(fmt.Sprintf("%s failed; '%s status %s' gives the causes, and --retry-failed runs them again", literal.Plural(end.Failed, "task"), a.name, config.Dir))
	}
	debug.FreeOSMemory() // the coordinator's tables make way for the report's
	err = a.withResults(config.Dir, func(reader *store.Reader, results *report.Results) error {
		if start.Done > 0 {
			if err := a.verifySample(reader, results); err != nil {
				return err
			}
		}
		if path, err := a.saveReport(config.Dir, reader, results); err != nil {
			display.Log.Warn(fmt.Sprintf("cannot write %s: %v; '%s report %s -o FILE.html' writes it elsewhere", path, err, a.name, config.Dir))
		} else {
			page = path
			display.Log.Info("the full report is " + page)
		}
		// A reader such as head may leave early, and the exit status must still be that of the run.
		signal.Ignore(syscall.SIGPIPE)
		results.Page, results.Edits = a.pageOf(config.Dir), edits
		err := writeTo("", func(w io.Writer) error {
			return results.Write(w, "text", widthOf(""), sheet.Declared, sheet.Findings, sheet.Overview)
		})
		if errors.Is(err, syscall.EPIPE) {
			return nil
		}
		return err
	})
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

// verifySample notices stored results that a user's edit of their own problem has made stale.
func (a *app) verifySample(reader *store.Reader, results *report.Results) error {
	source, err := a.instancesOf(reader, results.Plan())
	if err != nil {
		return err
	}
	found, err := results.VerifySample(source.problem, source.instance)
	if err != nil || found.Wrong == 0 {
		return err
	}
	return fmt.Errorf("stored results do not fit problem %s as this build defines it:\n%s\n"+
		"If its model or generator has changed, raise its Revision or choose another folder with --out", source.problem.ID, found.Texts[0])
}

// saveReport replaces a folder's HTML report in one step, so that no browser shows half
// of it. It returns the report's path.
func (a *app) saveReport(dir string, reader *store.Reader, results *report.Results) (string, error) {
	path := filepath.Join(dir, "report.html")
	// A file from os.CreateTemp would be unreadable to those who share the folder.
	file, err := os.OpenFile(filepath.Join(dir, ".report-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return path, err
	}
	err = results.WriteHTML(file, a.settingOf(dir, reader, results.Plan()), sheet.Parts()...)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // err is the cause
	}
	return path, err
}
