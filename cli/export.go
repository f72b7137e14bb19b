package cli

import (
	"encoding/json"
	"io"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/store"
)

func (a *app) exportCommand() *cobra.Command {
	var format, output string
	var full, newBests bool
	command := &cobra.Command{
		Use:   "export DIR",
		Short: "Write one row for each result",
		Long:  "Export writes the results of the folder's latest spec, one row a task, in a fixed order.",
		Example: `  schedlab export results/wu --format csv -o wu.csv
  schedlab export results/wu --format jsonl --full`,
		Args:              needs(folderArgument),
		ValidArgsFunction: arguments(anyFolder),
		RunE: func(command *cobra.Command, args []string) error {
			defer exitOnInterrupt(command.Context())()
			if full = full || newBests; newBests && format == "" && output == "" {
				format = "jsonl"
			}
			format, err := a.formatOf(format, output, report.ExportFormats())
			if err != nil {
				return err
			}
			if full && format != "jsonl" {
				return usagef("--full adds instances and schedules, which do not fit in %s; add --format jsonl", format)
			}
			return a.withResults(args[0], func(reader *store.Reader, results *report.Results) error {
				a.noteGaps(results)
				var input func(cell, instance int) (json.RawMessage, error)
				if full {
					source, err := a.instancesOf(reader, results.Plan())
					if err != nil {
						return err
					}
					input = source.json
				}
				return writeTo(output, func(w io.Writer) error { return results.Export(w, format, input, newBests) })
			})
		},
	}
	formatFlags(command, &format, &output, report.ExportFormats())
	command.Flags().BoolVar(&full, "full", false, "add each row's instance, schedule and trace (jsonl only)")
	command.Flags().BoolVar(&newBests, "new-best", false, "write only the results that beat a best-known value, as --full does")
	return command
}
