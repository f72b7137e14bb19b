package cli

import (
	_ "embed"
	"fmt"
	"strings"

	"github.com/jedib0t/go-pretty/v6/text"
	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/build"
)

// proseWidth fits the narrowest terminal in common use.
const proseWidth = 80

//go:embed help_spec.yaml
var specHelp string

func (a *app) helpCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "help [COMMAND | spec]",
		Short:   "Show a command's flags and examples, or a spec's keys",
		Example: "  schedlab help run\n  schedlab help spec",
		Args:    takes(1),
		ValidArgsFunction: arguments(func(command *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
			return matching(append(commandNames(command.Root()), "spec"), typed), cobra.ShellCompDirectiveNoFileComp
		}),
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 1 && strings.TrimSuffix(strings.ToLower(args[0]), "s") == "spec" {
				_, err := fmt.Print(strings.ReplaceAll(specHelp, "schedlab", a.name))
				return err
			}
			topic, rest, err := command.Root().Find(args)
			if err != nil || len(rest) > 0 {
				return usage(a.unknownCommand(command.Root(), args[0]))
			}
			topic.InitDefaultHelpFlag()
			return topic.Help()
		},
	}
}

// group adds commands under a heading of the top help.
func group(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
	for _, command := range commands {
		command.GroupID = title
		root.AddCommand(command)
	}
}

// fitHelp fits every command's help to the terminal, and to the name of a user's own program.
func (a *app) fitHelp(root *cobra.Command) {
	// The ID reads the whole binary, so it is made only when it is asked for.
	cobra.AddTemplateFunc("buildID", build.ID)
	root.SetVersionTemplate("{{.Name}} {{buildID}}\n")
	root.SetUsageTemplate(strings.NewReplacer(
		".FlagUsages", fmt.Sprintf(".FlagUsagesWrapped %d", widthOf("")),
		"{{if .Runnable}}", "{{if .HasParent}}", // the program alone only prints its help
	).Replace(root.UsageTemplate()))
	for _, command := range append([]*cobra.Command{root}, root.Commands()...) {
		command.Example = strings.ReplaceAll(command.Example, "schedlab", a.name)
		command.Long = reflow(strings.ReplaceAll(command.Long, "schedlab", a.name))
	}
}

func reflow(prose string) string {
	var lines []string
	for paragraph := range strings.SplitSeq(prose, "\n\n") {
		for line := range strings.SplitSeq(text.WrapSoft(strings.Join(strings.Fields(paragraph), " "), proseWidth-1), "\n") {
			lines = append(lines, strings.TrimSpace(line))
		}
		lines = append(lines, "")
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

func commandNames(root *cobra.Command) (names []string) {
	for _, command := range root.Commands() {
		if !command.Hidden {
			names = append(names, command.Name())
		}
	}
	return names
}
