package cli

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/schedlab/schedlab/coordinator"
	"github.com/schedlab/schedlab/internal/launch"
	"github.com/schedlab/schedlab/internal/roster"
)

// maxProcesses bounds the worker processes of one command.
const maxProcesses = 1024

// localLaunch is the name of this machine's workers on the roster.
const localLaunch = "local"

// A launcher is a way to start workers on other machines.
type launcher interface {
	register(*cobra.Command)
	// prepare returns nil if the flags do not ask for this launcher. It may adjust the
	// coordinator's configuration, and returns errShown if there is nothing more to do.
	prepare(*app, *coordinator.Config, *roster.Roster) (workerPool, error)
}

var errShown = errors.New("shown, and not run")

func (a *app) runCommand() *cobra.Command {
	var experiment experimentFlags
	var workers int
	launchers := []launcher{&slurmFlags{}, &sshFlags{}}
	command := &cobra.Command{
		Use:   "run SPEC",
		Short: "Run an experiment and print its tables",
		Long: `Run starts a coordinator and worker processes, runs the spec's tasks, and prints
its tables. SPEC is a YAML file or the name of a paper.

Every result is stored as it arrives. The same command resumes after Ctrl-C or a
crash, and after a change to the spec it runs only what is new.`,
		Example: `  schedlab run wu --quick
  schedlab run wu --skip bb
  schedlab run my-study.yaml --out results/first --workers 4`,
		Args: needs(specArgument),
		RunE: func(command *cobra.Command, args []string) error {
			if err := experiment.load(a, args[0]); err != nil {
				return err
			}
			var pools []workerPool
			launched := new(roster.Roster)
			for _, l := range launchers {
				if remote, err := l.prepare(a, &experiment.config, launched); errors.Is(err, errShown) {
					return nil
				} else if err != nil {
					return err
				} else if remote != nil {
					pools = append(pools, remote)
				}
			}
			if len(pools) == 0 {
				if err := findPrograms(experiment.config); err != nil {
					return err
				}
			}
			// A login node is no place to compute, so there local workers must be asked for.
			if len(pools) == 0 || command.Flags().Changed("workers") && workers != 0 {
				if workers < 1 || workers > maxProcesses {
					return usagef("--workers must be from 1 to %d, not %d", maxProcesses, workers)
				}
				launched.Expect(localLaunch, time.Time{})
				pools = append(pools, a.localPool(workers, experiment.allowCommands))
			}
			if experiment.dryRun {
				return dryRun(experiment.config)
			}
			experiment.config.LeaveOut = true
			return a.runExperiment(roster.NewContext(command.Context(), launched), experiment.config, experiment.live, combinePools(pools))
		},
	}
	experiment.register(a, command)
	command.Flags().IntVar(&workers, "workers", launch.CPUs(), "`number` of worker processes on this machine; none with --slurm or --ssh, unless given")
	for _, l := range launchers {
		l.register(command)
	}
	return command
}

// combinePools returns a pool that fails as soon as one of its parts does.
func combinePools(pools []workerPool) workerPool {
	return func(ctx context.Context, c *coordinator.Coordinator, log hclog.Logger, output io.Writer) error {
		group, ctx := errgroup.WithContext(ctx)
		for _, part := range pools {
			group.Go(func() error { return part(ctx, c, log, output) })
		}
		return group.Wait()
	}
}

func (a *app) localPool(workers int, allowCommands bool) workerPool {
	return func(ctx context.Context, c *coordinator.Coordinator, log hclog.Logger, output io.Writer) error {
		level := a.level
		if level == hclog.Info {
			level = hclog.Warn // the coordinator logs the progress
		}
		return launch.Local{Name: localLaunch, JoinFile: c.JoinFile(), Jobs: workers, AllowCommands: allowCommands, Log: log, Level: level, Output: output}.Run(ctx)
	}
}
