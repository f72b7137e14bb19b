package cli

import (
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/store"
)

// checkFolder verifies the results of a folder's latest spec.
func (a *app) checkFolder(dir string) error {
	return withResults(dir, func(reader *store.Reader, results *report.Results) error {
		source, err := a.instancesOf(reader, results.Plan())
		if err != nil {
			return err
		}
		found, err := results.Verify(source.problem, source.instance)
		if err != nil {
			return err
		}
		if found.Wrong+results.Faults() > 0 {
			err = fmt.Errorf("%s has %s and %s", dir, count(found.Wrong, "wrong schedule"), count(results.Faults(), "contradiction"))
		}
		return errors.Join(err, writeTo("", func(w io.Writer) error { return writeVerification(w, results, found) }))
	})
}

func writeVerification(w io.Writer, results *report.Results, found report.Verification) error {
	for _, text := range found.Texts {
		fmt.Fprintln(w, text)
	}
	if more := found.Wrong + results.Faults() - len(found.Texts); more > 0 {
		fmt.Fprintf(w, "And %s more.\n", commas(more))
	}
	if len(found.Texts) > 0 {
		fmt.Fprintln(w)
	}
	progress := results.Progress()
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "verified\t%s: feasible, with the stored objective and measures\n", count(found.Schedules-found.Wrong, "schedule"))
	fmt.Fprintf(table, "wrong\t%s\n", commas(found.Wrong))
	fmt.Fprintf(table, "contradictions\t%s of a bound or an optimum\n", commas(results.Faults()))
	if without := progress.Tasks - found.Schedules; without > 0 {
		fmt.Fprintf(table, "no schedule\t%s: %s pending, %s failed, %s found none\n",
			count(without, "task"), commas(progress.Pending), commas(progress.Failed), commas(progress.None))
	}
	if progress.Others > 0 {
		fmt.Fprintf(table, "not checked\t%s of earlier specs\n", count(progress.Others, "result"))
	}
	return table.Flush()
}
