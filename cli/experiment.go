package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/coordinator"
	"github.com/schedlab/schedlab/experiments"
	"github.com/schedlab/schedlab/internal/nearest"
)

const specArgument = "a spec: a YAML file, or a paper's name (see 'schedlab list')"

const shortestLease = 100 * time.Millisecond

// experimentFlags are the flags that run and coordinator share.
type experimentFlags struct {
	config        coordinator.Config
	quick, dryRun bool
	allowCommands bool
}

func (f *experimentFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.config.Dir, "out", "", "results `folder` (default results/NAME, after the spec)")
	flags.BoolVar(&f.quick, "quick", false, "apply the spec's quick overrides")
	flags.StringSliceVar(&f.config.Skip, "skip", nil, "leave this `solver`'s tasks pending; may be repeated")
	flags.BoolVar(&f.config.RetryFailed, "retry-failed", false, "run the tasks that are stored as failed again")
	flags.StringSliceVar(&f.config.Rerun, "rerun", nil, "run all this `solver`'s tasks again; may be repeated")
	flags.BoolVar(&f.allowCommands, allowCommandsFlag, false, "run the programs that the spec names as solvers")
	flags.BoolVar(&f.dryRun, "dry-run", false, "check the spec and show its size, without running it")
	flags.StringVar(&f.config.Listen, "listen", "", "`address` to listen on (default a free port on loopback)")
	flags.StringVar(&f.config.Advertise, "advertise", "", "`host`, or host:port, that workers are told (default the one listened on)")
	flags.StringVar(&f.config.Metrics, "metrics", "", "serve Prometheus metrics at this `address`, such as 127.0.0.1:9100")
	flags.DurationVar(&f.config.Lease, "lease", 30*time.Second, "how long a worker may stay silent and keep its tasks")
}

// load reads the spec and completes the coordinator's configuration.
func (f *experimentFlags) load(a *app, spec string) error {
	if f.config.Lease < shortestLease {
		return usagef("--lease must be at least %s", shortestLease)
	}
	if _, err := net.ResolveTCPAddr("tcp", f.config.Listen); err != nil {
		return usagef("--listen: %w; give host:port, or :port for every interface", err)
	}
	plan, err := experiments.Load(spec, a.problems, f.quick)
	if err != nil {
		return usage(err)
	}
	for _, note := range plan.Notes {
		a.logNote(note.Text, note.Warning)
	}
	f.config.Plan = plan
	f.config.Dir = cmp.Or(f.config.Dir, filepath.Join("results", plan.Name))
	if f.config.Rerun, err = labelsOf(plan, "rerun", f.config.Rerun); err != nil {
		return err
	}
	if f.config.Skip, err = labelsOf(plan, "skip", f.config.Skip); err != nil || f.allowCommands || f.dryRun {
		return err
	}
	return refuseCommands(f.config)
}

// labelsOf resolves words to entries. A word is a label, or else a solver's name, which
// stands for all its entries.
func labelsOf(plan *experiments.Plan, flag string, words []string) (labels []string, err error) {
	all := make([]string, len(plan.Entries))
	for e, entry := range plan.Entries {
		all[e] = entry.Label
	}
	for _, word := range words {
		if i := slices.IndexFunc(all, func(label string) bool { return strings.EqualFold(label, word) }); i >= 0 {
			labels = append(labels, all[i])
			continue
		}
		before := len(labels)
		for _, entry := range plan.Entries {
			if strings.EqualFold(entry.Solver, word) {
				labels = append(labels, entry.Label)
			}
		}
		if len(labels) == before {
			return nil, usagef("--%s %s: the spec has no such solver; %s", flag, word, nearest.Hint(word, all))
		}
	}
	return labels, nil
}

// A crew runs workers for a coordinator until the experiment is done or ctx ends.
type crew func(ctx context.Context, c *coordinator.Coordinator, log hclog.Logger, output io.Writer) error

// conduct runs an experiment with a progress display, and then prints its tables.
func (a *app) conduct(ctx context.Context, config coordinator.Config, workers crew) error {
	display := newDisplay(a)
	config.Log = display.log
	for _, note := range commandNotes(config) {
		display.log.Info(note)
	}
	c, err := coordinator.Start(config)
	if err != nil {
		display.close()
		return err
	}
	start := c.Progress()
	display.log.Info(fmt.Sprintf("%s: %s, of which %s are stored already in %s", config.Plan.Name, count(start.Tasks, "task"), commas(start.Done), config.Dir))
	display.follow(c)
	err = serve(ctx, c, func(ctx context.Context) error {
		if start.Done == start.Tasks {
			return nil
		}
		return workers(ctx, c, display.log, display)
	})
	display.close()

	end := c.Progress()
	if err != nil {
		return fmt.Errorf("%w\n%s of %s are stored in %s; the same command resumes", err, commas(end.Done), count(end.Tasks, "task"), config.Dir)
	}
	debug.FreeOSMemory() // the coordinator's tables make way for the report's
	err = a.writeReport(config.Dir, "text", "")
	for _, note := range editNotes(config) {
		display.log.Warn(note)
	}
	for _, blocked := range end.Blocked {
		display.log.Warn(fmt.Sprintf("left out %s of %s: %s; the same command then fills them in", count(blocked.Tasks, "task"), blocked.Label, blocked.Reason))
	}
	if end.Failed > 0 {
		display.log.Warn(fmt.Sprintf("%s failed; '%s status %s' gives the causes, and --retry-failed runs them again", count(end.Failed, "task"), a.name, config.Dir))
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
