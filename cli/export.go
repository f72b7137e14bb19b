package cli

import (
	"encoding/json"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/experiments"
	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/solvers"
)

func (a *app) exportCommand() *cobra.Command {
	var format, output string
	var full bool
	command := &cobra.Command{
		Use:   "export DIR",
		Short: "Write one row for each result",
		Long:  "Export writes the results of the folder's latest spec, one row a task, in a fixed order.",
		Example: `  schedlab export results/wu --format csv -o wu.csv
  schedlab export results/wu --format jsonl --full`,
		Args: needs(folderArgument),
		RunE: func(command *cobra.Command, args []string) error {
			defer dieOnInterrupt(command.Context())()
			format, err := formatOf(format, output, report.ExportFormats())
			if err != nil {
				return err
			}
			if full && format != "jsonl" {
				return usagef("--full adds instances and schedules, which do not fit in %s; add --format jsonl", format)
			}
			return withResults(args[0], func(reader *store.Reader, results *report.Results) error {
				if others := results.Progress().Others; others > 0 {
					a.logger(os.Stderr).Info("left out " + literal.Plural(others, "result") + " of earlier specs; run such a spec again to have its results")
				}
				var input func(cell, instance int) (json.RawMessage, error)
				if full {
					source, err := a.instancesOf(reader, results.Plan())
					if err != nil {
						return err
					}
					input = source.json
				}
				return writeTo(output, func(w io.Writer) error { return results.Export(w, format, input) })
			})
		},
	}
	formatFlags(command, &format, &output, report.ExportFormats())
	command.Flags().BoolVar(&full, "full", false, "add each row's instance and schedule (jsonl only)")
	return command
}

// storedInstances gives a stored plan's instances back, read or generated again.
type storedInstances struct {
	reader  *store.Reader
	plan    *experiments.Plan
	tasks   *experiments.Tasks
	problem *solvers.Problem
}

func (a *app) instancesOf(reader *store.Reader, plan *experiments.Plan) (*storedInstances, error) {
	problem, err := setting.Problem(a.problems, plan.Problem)
	if err != nil {
		return nil, usagef("%w; use the program that made these results", err)
	}
	return &storedInstances{reader, plan, plan.Tasks(), problem}, nil
}

func (s *storedInstances) instance(cell, instance int) (*solvers.Instance, error) {
	if given := s.plan.Cells[cell].Given; given != nil {
		return s.reader.Instance(given[instance].Digest)
	}
	return s.tasks.Instance(s.problem, cell, instance)
}

func (s *storedInstances) json(cell, instance int) (json.RawMessage, error) {
	in, err := s.instance(cell, instance)
	if err != nil {
		return nil, err
	}
	return jobfile.Marshal(s.problem, in)
}
