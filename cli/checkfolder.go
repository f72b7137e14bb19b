package cli

import (
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/store"
)

// checkFolder verifies the results of a folder's latest spec.
func (a *app) checkFolder(dir string) error {
	return a.withResults(dir, func(reader *store.Reader, results *report.Results) error {
		source, err := a.instancesOf(reader, results.Plan())
		if err != nil {
			return err
		}
		found, err := results.Verify(source.problem, source.instance)
		if err != nil {
			return err
		}
		if found.Wrong+results.Faults() > 0 {
			err = fmt.Errorf("%s has %s and %s", dir, literal.Plural(found.Wrong, "wrong schedule"), literal.Plural(results.Faults(), "contradiction"))
		}
		return errors.Join(err, writeTo("", func(w io.Writer) error { return writeVerification(w, results, found) }))
	})
}

// spotCheck notices stored results that a user's edit of their own problem has made stale.
func (a *app) spotCheck(reader *store.Reader, results *report.Results) error {
	source, err := a.instancesOf(reader, results.Plan())
	if err != nil {
		return err
	}
	found, err := results.VerifySample(source.problem, source.instance)
	if err != nil || found.Wrong == 0 {
		return err
	}
	return fmt.Errorf("stored results do not fit problem %s as this build defines it:\n%s\n"+
		"If its model or generator has changed, raise its Revision or choose another folder with --out", source.problem.ID, found.Texts[0])
}

func writeVerification(w io.Writer, results *report.Results, found report.Verification) error {
	for _, text := range found.Texts {
		fmt.Fprintln(w, text)
	}
	if more := found.Wrong + results.Faults() - len(found.Texts); more > 0 {
		fmt.Fprintf(w, "And %s more.\n", literal.Count(more))
	}
	if len(found.Texts) > 0 {
		fmt.Fprintln(w)
	}
	progress := results.Progress()
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "verified\t%s: feasible, with the stored objective and measures\n", literal.Plural(found.Schedules-found.Wrong, "schedule"))
	fmt.Fprintf(table, "wrong\t%s\n", literal.Count(found.Wrong))
	fmt.Fprintf(table, "contradictions\t%s of a bound or an optimum\n", literal.Count(results.Faults()))
	if without := progress.Tasks - found.Schedules; without > 0 {
		fmt.Fprintf(table, "no schedule\t%s: %s pending, %s failed, %s found none\n",
			literal.Plural(without, "task"), literal.Count(progress.Pending), literal.Count(progress.Failed), literal.Count(progress.None))
	}
	if progress.Others > 0 {
		fmt.Fprintf(table, "not checked\t%s of earlier specs\n", literal.Plural(progress.Others, "result"))
	}
	return table.Flush()
}
