package cli

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/experiments"
	"github.com/schedlab/schedlab/internal/nearest"
	"github.com/schedlab/schedlab/internal/resolve"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

func (a *app) completionCommand() *cobra.Command {
	shells := []string{"bash", "zsh", "fish", "powershell"}
	return &cobra.Command{
		Use:   "completion SHELL",
		Short: "Write a script that makes Tab complete commands and names",
		Long: `Completion writes a script for bash, zsh, fish or powershell. With it, Tab completes
commands, flags, papers, specs, folders, problems, solvers and formats.

Put your shell's line in its start-up file. Bash needs the package bash-completion,
and zsh needs compinit.`,
		Example: `  source <(schedlab completion bash)    # ~/.bashrc
  source <(schedlab completion zsh)     # ~/.zshrc
  schedlab completion fish | source     # ~/.config/fish/config.fish
  schedlab completion powershell | Out-String | Invoke-Expression    # $PROFILE`,
		Args:              needs("a shell: " + strings.Join(shells, ", ")),
		ValidArgsFunction: arguments(words(shells...)),
		RunE: func(command *cobra.Command, args []string) error {
			return writeTo("", func(w io.Writer) error {
				switch root := command.Root(); strings.ToLower(args[0]) {
				case "bash":
					return root.GenBashCompletionV2(w, true)
				case "zsh":
					return root.GenZshCompletion(w)
				case "fish":
					return root.GenFishCompletion(w, true)
				case "powershell":
					return root.GenPowerShellCompletionWithDesc(w)
				}
				return usagef("unknown shell %q; %s", args[0], nearest.Hint(args[0], shells))
			})
		},
	}
}

// arguments completes each argument in its own way, and offers nothing after the last.
func arguments(each ...cobra.CompletionFunc) cobra.CompletionFunc {
	return func(command *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) >= len(each) {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return each[len(args)](command, args, typed)
	}
}

func completeFlag(command *cobra.Command, flag string, complete cobra.CompletionFunc) {
	if err := command.RegisterFlagCompletionFunc(flag, complete); err != nil {
		panic(err) // no such flag, which any run of the program shows
	}
}

func matching(names []string, typed string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.HasPrefix(name, typed) })
}

// names completes from a list that depends on the command line so far.
func names(list func(command *cobra.Command, args []string) []string) cobra.CompletionFunc {
	return func(command *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		found := matching(list(command, args), typed)
		if len(found) > 0 && strings.HasSuffix(found[0], "=") {
			return found, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
		}
		return found, cobra.ShellCompDirectiveNoFileComp
	}
}

func words(choices ...string) cobra.CompletionFunc {
	return names(func(*cobra.Command, []string) []string { return choices })
}

var (
	anyFile   = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
	anyFolder = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
)

// specs offers papers and other words together with YAML files.
func (a *app) specs(others ...string) cobra.CompletionFunc {
	return func(command *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		all := slices.Clone(others)
		for _, paper := range experiments.Papers() {
			if slices.Contains(a.problemIDs(), paper.Problem) {
				all = append(all, paper.Name)
			}
		}
		return wordsAndFiles(all, func(string) bool { return true })(command, args, typed)
	}
}

func (a *app) problemWords() cobra.CompletionFunc {
	return wordsAndFiles(a.problemIDs(), resolve.IsFile)
}

// wordsAndFiles offers words together with some YAML files, which no shell's own filter
// can do. If none fits, the shell offers its files, so folders and ~ still work.
func wordsAndFiles(words []string, wanted func(path string) bool) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		all := slices.Clone(words)
		dir, _ := filepath.Split(typed)
		entries, _ := os.ReadDir(filepath.Clean(dir)) // a folder that cannot be read has none to offer
		for _, entry := range entries {
			if isSpecFile(entry.Name()) && !strings.HasPrefix(entry.Name(), ".") && wanted(dir+entry.Name()) {
				all = append(all, dir+entry.Name())
			}
		}
		return matching(all, typed), cobra.ShellCompDirectiveDefault
	}
}

// ofProblem completes from the problem that --problem names, or else from every problem.
func (a *app) ofProblem(list func(*solvers.Problem) []string) cobra.CompletionFunc {
	return names(func(command *cobra.Command, _ []string) (all []string) {
		if problem, err := resolve.Word(a.problems, command.Flag("problem").Value.String(), ""); err == nil {
			return list(problem.Problem)
		}
		for _, problem := range a.problems {
			all = append(all, list(problem)...)
		}
		slices.Sort(all)
		return slices.Compact(all)
	})
}

// ofPlan completes from the spec or the results folder that the first argument names.
func (a *app) ofPlan(list func(*study.Plan) []string) cobra.CompletionFunc {
	return names(func(_ *cobra.Command, args []string) []string {
		if len(args) == 0 {
			return nil
		}
		if plan, err := experiments.Load(args[0], a.problems, false); err == nil {
			return list(plan)
		}
		if plan := lastPlan(args[0]); plan != nil {
			return list(plan)
		}
		return nil
	})
}

func gridKeys(plan *study.Plan) (keys []string) {
	for _, key := range plan.Keys {
		keys = append(keys, key+"=")
	}
	return keys
}

func optionKeys(options []solvers.Option) (keys []string) {
	for _, option := range options {
		keys = append(keys, option.Name+"=")
	}
	return keys
}
