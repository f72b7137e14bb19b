// Package cli is schedlab's command line. A program hands [Main] its problems, and has
// every command for them.
package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/build"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/solvers"
)

// Exit statuses, besides 0 and those of signals.
const (
	exitFailure = 1
	exitUsage   = 2
)

// An exitError ends the program with a status of its own.
type exitError struct {
	error
	status int
}

func (e exitError) Unwrap() error { return e.error }

// usage marks an error as the fault of the user's words or files.
func usage(err error) error {
	if err == nil {
		return nil
	}
	return exitError{err, exitUsage}
}

func usagef(format string, args ...any) error { return usage(fmt.Errorf(format, args...)) }

// app is what the commands share.
type app struct {
	name     string // of the program
	problems []*solvers.Problem
	logLevel string
	level    hclog.Level
	started  bool // cobra has accepted the command line
}

// Main runs the command that the process's arguments name, and exits.
//
// It must be what the program's main function does whatever its arguments, because
// workers are started as further processes of the same binary.
func Main(problems ...*solvers.Problem) {
	a := &app{name: strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe"), problems: problems}
	if err := setting.CheckCatalogue(problems); err != nil {
		fmt.Fprintf(os.Stderr, "%s: %s\n", a.name, err)
		os.Exit(exitFailure)
	}
	command, err := a.root().ExecuteContextC(interruptible())
	if err == nil {
		os.Exit(0)
	}
	if message := err.Error(); message != "" {
		fmt.Fprintf(os.Stderr, "%s: %s\n", a.name, strings.TrimSpace(message))
	}
	if !a.started {
		fmt.Fprintf(os.Stderr, "See '%s --help'.\n", command.CommandPath())
		os.Exit(exitUsage)
	}
	if exit, ok := errors.AsType[exitError](err); ok {
		os.Exit(exit.status)
	}
	os.Exit(exitFailure)
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   a.name,
		Short: "Run the computational experiments of scheduling papers",
		Long: `schedlab draws instances over a grid, runs exact methods and heuristics on them,
checks and stores every result, and prints the tables.`,
		Example: `  schedlab run wu --quick          # a paper's tables, from a small grid
  schedlab run my-study.yaml       # your own experiment
  schedlab solve instance.json     # one instance`,
		Version:       build.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(command *cobra.Command, _ []string) error {
			if a.level = hclog.LevelFromString(a.logLevel); a.level == hclog.NoLevel {
				return fmt.Errorf("--log-level must be debug, info, warn or error, not %q", a.logLevel)
			}
			if err := command.ValidateRequiredFlags(); err != nil {
				return err
			}
			a.started = true
			return nil
		},
	}
	root.PersistentFlags().StringVar(&a.logLevel, "log-level", "info", "least `level` to log: debug, info, warn or error")
	root.AddCommand(a.runCommand(), a.coordinatorCommand(), a.workerCommand(), a.workerProcessCommand(), a.statusCommand(),
		a.reportCommand(), a.exportCommand(), a.replayCommand(), a.solveCommand(), a.checkCommand(),
		a.generateCommand(), a.initCommand(), a.listCommand())
	return root
}

// needs accepts exactly the arguments that it describes.
func needs(what ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < len(what):
			return fmt.Errorf("%s needs %s", command.Name(), what[len(args)])
		case len(args) > len(what):
			return fmt.Errorf("%s does not expect %q; its form is %s", command.Name(), args[len(what)], command.UseLine())
		}
		return nil
	}
}
