package cli

import (
	"context"
	"io"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/coordinator"
	"github.com/schedlab/schedlab/internal/launch"
)

// maxProcesses bounds the worker processes of one command.
const maxProcesses = 1024

func (a *app) runCommand() *cobra.Command {
	var experiment experimentFlags
	var workers int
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
			if workers < 1 || workers > maxProcesses {
				return usagef("--workers must be from 1 to %d, not %d", maxProcesses, workers)
			}
			if err := experiment.load(a, args[0]); err != nil {
				return err
			}
			if experiment.dryRun {
				return dryRun(experiment.config)
			}
			experiment.config.LeaveOut = true
			return a.conduct(command.Context(), experiment.config, a.localCrew(workers))
		},
	}
	experiment.register(command)
	command.Flags().IntVar(&workers, "workers", launch.CPUs(), "`number` of worker processes on this machine")
	return command
}

func (a *app) localCrew(workers int) crew {
	return func(ctx context.Context, c *coordinator.Coordinator, log hclog.Logger, output io.Writer) error {
		level := a.level
		if level == hclog.Info {
			level = hclog.Warn // the coordinator tells the story
		}
		return launch.Local{JoinFile: c.JoinFile(), Jobs: workers, Log: log, Level: level, Output: output}.Run(ctx)
	}
}
