// Package plot draws the report's figures as SVG and PDF. It knows nothing of solvers or results.
package plot

import (
	"errors"
	"io"
)

// A Figure is one plot with its words.
type Figure struct {
	// Name is a file stem of lower-case letters, digits and hyphens, unique in its report.
	Name string
	// Title and Caption are plain text. They are not drawn, because a journal sets them itself.
	Title, Caption string
}

// WriteSVG writes one svg element with a viewBox. It has no prologue, ids or style sheet,
// so that a page may hold many.
func (f Figure) WriteSVG(io.Writer) error { return errors.ErrUnsupported }

// WritePDF writes one page, with its font embedded.
func (f Figure) WritePDF(io.Writer) error { return errors.ErrUnsupported }
