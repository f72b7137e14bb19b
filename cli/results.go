package cli

import (
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/store"
)

const folderArgument = "a results folder, such as results/wu"

func withStore(dir string, use func(*store.Reader) error) error {
	reader, err := store.Open(dir)
	if err == nil {
		err = errors.Join(use(reader), reader.Close())
	}
	if errors.Is(err, store.ErrNoStore) {
		return usage(err)
	}
	return err
}

// withResults loads a results folder for use. Results that contradict each other make
// it fail afterwards, so that no script publishes them unawares.
func withResults(dir string, use func(*store.Reader, *report.Results) error) error {
	// Results are held without pointers, so collecting often is cheap and halves the peak.
	defer debug.SetGCPercent(debug.SetGCPercent(25))
	return withStore(dir, func(reader *store.Reader) error {
		results, err := report.Load(reader)
		if err != nil {
			return err
		}
		if err := use(reader, results); err != nil {
			return err
		}
		if faults := results.Faults(); faults > 0 {
			return fmt.Errorf("found %s between results, proofs and published optima; see the top of the report", literal.Plural(faults, "contradiction"))
		}
		return nil
	})
}
