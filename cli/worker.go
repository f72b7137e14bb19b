package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/launch"
	"github.com/schedlab/schedlab/internal/wire"
	"github.com/schedlab/schedlab/worker"
)

// restartTime lets a coordinator that was started together with a worker take back the
// last run's "done".
const restartTime = time.Second

func (a *app) workerCommand() *cobra.Command {
	var local launch.Local
	command := &cobra.Command{
		Use:   "worker --join FILE",
		Short: "Work for a coordinator until its experiment is done",
		Long: `Worker runs a coordinator's tasks, one at a time in each of its processes. It may
start before the coordinator, and outlasts a coordinator that restarts: it reads the
join file again whenever it connects. Ctrl-C and SIGTERM hand its tasks back.`,
		Example: `  schedlab worker --join results/mine/join.json
  schedlab worker --join join.json --jobs 8`,
		Args:              needs(),
		ValidArgsFunction: arguments(),
		RunE: func(command *cobra.Command, _ []string) error {
			if local.JoinFile == "" {
				return usagef("worker needs --join and the coordinator's join file, such as results/wu/join.json")
			}
			if local.Jobs < 1 || local.Jobs > maxProcesses {
				return usagef("--jobs must be from 1 to %d, not %d", maxProcesses, local.Jobs)
			}
			local.Log, local.Level, local.Output = a.logger(os.Stderr), a.level, os.Stderr
			if local.JoinFile == launch.JoinFromInput {
				return local.RunRemote(command.Context(), os.Stdin)
			}
			if info, err := os.Stat(local.JoinFile); err == nil && info.IsDir() {
				local.JoinFile = filepath.Join(local.JoinFile, wire.JoinName)
			}
			if join, err := wire.ReadJoin(local.JoinFile); errors.Is(err, wire.ErrBadJoin) {
				return usage(err)
			} else if join.Done {
				time.Sleep(restartTime)
			}
			local.Log.Info("working", "join", local.JoinFile, "processes", local.Jobs)
			if local.Warning = launch.IdleCPUs(local.Jobs); local.Warning != "" {
				local.Log.Warn(local.Warning)
			}
			if err := local.Run(command.Context()); err != nil {
				return err
			}
			local.Log.Info("the experiment is done")
			return nil
		},
	}
	flags := command.Flags()
	flags.StringVar(&local.JoinFile, "join", "", "the coordinator's join.json, or a copy of that `file`")
	flags.IntVar(&local.Jobs, "jobs", launch.CPUs(), "`number` of worker processes")
	flags.DurationVar(&local.Patience, "patience", 0, "give up after this long without a coordinator (default never)")
	flags.BoolVar(&local.AllowCommands, allowCommandsFlag, false, "run the programs that the coordinator's spec names as solvers")
	return command
}

// workerProcessCommand is one of the processes that launch.Local supervises.
func (a *app) workerProcessCommand() *cobra.Command {
	config := worker.Config{Problems: a.problems}
	command := &cobra.Command{
		Use:    launch.ProcessCommand,
		Hidden: true,
		Args:   needs(),
		RunE: func(command *cobra.Command, _ []string) error {
			ctx, orphaned := context.WithCancel(command.Context())
			defer orphaned()
			go func() {
				_, _ = io.Copy(io.Discard, os.Stdin) // however it ends, the supervisor has let go
				orphaned()
			}()
			config.Log = a.logger(os.Stderr)
			err := worker.Run(ctx, config)
			switch {
			case err == nil:
				return exitError{errors.New(""), launch.ExitDone}
			case errors.Is(err, worker.ErrRunaway):
				config.Log.Warn("a worker process is replaced", "cause", err)
			case ctx.Err() == nil:
				fmt.Fprintln(os.Stderr, launch.RefusalPrefix+err.Error())
				return exitError{errors.New(""), launch.ExitRefused}
			}
			return exitError{errors.New(""), launch.ExitReplace}
		},
	}
	flags := command.Flags()
	flags.StringVar(&config.JoinFile, "join", "", "")
	flags.DurationVar(&config.Patience, "patience", 0, "")
	flags.Int64Var(&config.Memory, "memory", 0, "")
	flags.Int64Var(&config.MaxMemory, "max-memory", 0, "")
	flags.BoolVar(&config.AllowCommands, allowCommandsFlag, false, "")
	flags.StringVar(&config.Name, "name", "", "")
	flags.StringVar(&config.Predecessor, "predecessor", "", "")
	flags.StringVar(&config.Cause, "cause", "", "")
	return command
}
