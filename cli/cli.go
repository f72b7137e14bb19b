// Package cli is schedlab's command line. A program hands [Main] its problems, and has
// every command for them.
package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/experiments"
	"github.com/schedlab/schedlab/internal/build"
	"github.com/schedlab/schedlab/internal/resolve"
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
	root := a.root()
	command, err := root.ExecuteContextC(interruptible())
	// After a misspelt command its flags are unknown too, but they are not the mistake.
	if args := root.Flags().Args(); err != nil && command == root && len(args) > 0 {
		err = a.unknownCommand(root, args[0])
	}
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
	cobra.EnableCommandSorting = false
	cobra.EnableCaseInsensitive = true
	root := &cobra.Command{
		Use:   a.name,
		Short: "Run the computational experiments of scheduling papers",
		Long: `schedlab draws instances over a grid, runs exact methods and heuristics on them,
checks and stores every result, and prints the tables.`,
		Example: `  schedlab run wu --quick          # a paper's tables, from a small grid
  schedlab run my-study.yaml       # your own experiment
  schedlab solve instance.json     # one instance`,
		Args: func(root *cobra.Command, args []string) error {
			if len(args) > 0 {
				return a.unknownCommand(root, args[0])
			}
			return nil
		},
		RunE:          func(root *cobra.Command, _ []string) error { return root.Help() },
		Version:       build.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(*cobra.Command, []string) error {
			if a.level = hclog.LevelFromString(a.logLevel); a.level == hclog.NoLevel {
				return fmt.Errorf("--log-level must be debug, info, warn or error, not %q", a.logLevel)
			}
			a.started = true
			return nil
		},
	}
	root.PersistentFlags().StringVar(&a.logLevel, "log-level", "info", "least `level` to log: debug, info, warn or error")
	completeFlag(root, "log-level", words("debug", "info", "warn", "error"))
	help := a.helpCommand()
	group(root, "Run an experiment", a.initCommand(), a.runCommand(), a.coordinatorCommand(), a.workerCommand())
	group(root, "Read its results", a.statusCommand(), a.reportCommand(), a.exportCommand(), a.replayCommand(), a.mergeCommand(), a.archiveCommand())
	group(root, "Work with instances and schedules", a.solveCommand(), a.checkCommand(), a.generateCommand())
	group(root, "Find your way", a.listCommand(), a.completionCommand(), help)
	root.AddCommand(a.workerProcessCommand())
	root.SetHelpCommand(help)
	root.SetFlagErrorFunc(flagError)
	a.fitHelp(root)
	return root
}

func (a *app) problemIDs() []string {
	ids := make([]string, len(a.problems))
	for i, p := range a.problems {
		ids[i] = p.ID
	}
	return ids
}

// problemNamed takes a paper's name for its problem.
func (a *app) problemNamed(word string) (resolve.Problem, error) {
	for _, paper := range experiments.Papers() {
		if strings.EqualFold(paper.Name, word) && !slices.Contains(a.problemIDs(), paper.Name) {
			word = paper.Problem
		}
	}
	return resolve.Word(a.problems, word, "")
}
