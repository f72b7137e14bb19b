package report

import (
	"fmt"
	"io"
)

// WriteStatus writes the progress of each solver, and the causes of failures, as text.
func (r *Results) WriteStatus(w io.Writer) error {
	_, err := fmt.Fprintln(w, r.heading(r.Progress()).Summary[0])
	return err
}
