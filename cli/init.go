package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/starter"
	"github.com/schedlab/schedlab/solvers"
)

func (a *app) initCommand() *cobra.Command {
	var output string
	command := &cobra.Command{
		Use:   "init [PROBLEM]",
		Short: "Write a commented spec to start from",
		Long: `Init writes a small spec that runs as it is, with the problem's grid keys and solvers
in its comments. Without PROBLEM, it takes the last that list shows.`,
		Example: `  schedlab init parallel -o study.yaml
  schedlab run study.yaml`,
		Args:              takes(1),
		ValidArgsFunction: arguments(words(a.problemIDs()...)),
		RunE: func(_ *cobra.Command, args []string) error {
			problem, err := a.starterProblem(args)
			if err != nil {
				return usage(err)
			}
			spec := starter.Spec(a.name, problem)
			if output == "" || output == "-" {
				return writeTo("", func(w io.Writer) error {
					_, err := w.Write(spec)
					return err
				})
			}
			switch err = writeNew(output, spec); {
			case errors.Is(err, fs.ErrExist):
				return usagef("%s exists, and is not overwritten; choose another name", output)
			case err == nil:
				a.note(fmt.Sprintf("wrote %s; '%s run %[1]s' runs it", output, a.name))
			}
			return err
		},
	}
	command.Flags().StringVarP(&output, "out", "o", "", "write to this new `file` (default standard output)")
	return command
}

func (a *app) starterProblem(args []string) (*solvers.Problem, error) {
	switch {
	case len(args) > 0 && isSpecFile(args[0]):
		return nil, fmt.Errorf("init takes a problem; to write the spec to a file, use -o %s", args[0])
	case len(args) > 0:
		return a.problemNamed(args[0])
	case len(a.problems) == 0:
		return nil, errors.New("this program has no problems")
	}
	// Ours end with the textbook problem, and a user's program adds its own after them.
	return a.problems[len(a.problems)-1], nil
}
