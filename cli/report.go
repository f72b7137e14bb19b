package cli

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/store"
)

func (a *app) reportCommand() *cobra.Command {
	var format, output string
	command := &cobra.Command{
		Use:   "report DIR",
		Short: "Print an experiment's tables",
		Long:  "Report prints the tables of the folder's latest spec, during a run or after it.",
		Example: `  schedlab report results/wu
  schedlab report results/wu --format markdown -o tables.md`,
		Args: needs(folderArgument),
		RunE: func(command *cobra.Command, args []string) error {
			defer dieOnInterrupt(command.Context())()
			format, err := formatOf(format, output, report.Formats())
			if err != nil {
				return err
			}
			return a.writeReport(args[0], format, output)
		},
	}
	formatFlags(command, &format, &output, report.Formats())
	return command
}

func (a *app) writeReport(dir, format, output string) error {
	return withResults(dir, func(_ *store.Reader, results *report.Results) error {
		return writeTo(output, func(w io.Writer) error { return results.Write(w, format, widthOf(output)) })
	})
}

func formatFlags(command *cobra.Command, format, output *string, formats []string) {
	command.Flags().StringVar(format, "format", "", "one of "+strings.Join(formats, ", ")+" (default after the file's ending, else "+formats[0]+")")
	command.Flags().StringVarP(output, "output", "o", "", "write to this `file`, not to standard output")
}

// formatOf returns the format that was asked for, else the one that the file's ending
// names, else the first.
func formatOf(format, output string, formats []string) (string, error) {
	if format != "" {
		return choose("format", format, formats)
	}
	ending := strings.ToLower(strings.TrimPrefix(filepath.Ext(output), "."))
	if long, ok := map[string]string{"md": "markdown", "tex": "latex", "htm": "html"}[ending]; ok {
		ending = long
	}
	return formats[max(slices.Index(formats, ending), 0)], nil
}
