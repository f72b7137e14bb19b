package cli

import (
	"encoding/json"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/monitor"
	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/store"
)

func (a *app) statusCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:               "status DIR",
		Short:             "Show how far an experiment has got, and what failed",
		Long:              "Status counts each solver's tasks and results, during a run or after it.\nDuring a run it also gives the link of the live page.",
		Example:           "  schedlab status results/wu",
		Args:              needs(folderArgument),
		ValidArgsFunction: arguments(anyFolder),
		RunE: func(command *cobra.Command, args []string) error {
			defer exitOnInterrupt(command.Context())()
			monitor.ShowLink(a.logger(os.Stderr), args[0])
			return a.withResults(args[0], func(reader *store.Reader, results *report.Results) error {
				if asJSON {
					return writeTo("", func(w io.Writer) error { return json.NewEncoder(w).Encode(results.Progress()) })
				}
				return writeTo("", func(w io.Writer) error {
					if err := results.WriteStatus(w); err != nil {
						return err
					}
					return writeVersions(w, reader, results.Plan())
				})
			})
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print the counts as JSON")
	return command
}
