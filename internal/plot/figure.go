// Package plot draws the report's figures as SVG and PDF. It knows nothing of solvers or results.
package plot

import (
	"io"
	"regexp"
	"strings"

	"github.com/schedlab/schedlab/internal/drawing"
)

// A Figure is one plot with its words.
type Figure struct {
	// Name is a file stem of lower-case letters, digits and hyphens, unique in its report.
	Name string
	// Title and Caption are plain text. They are not drawn, because a journal sets them itself.
	Title, Caption string

	Kind   Kind
	X, Y   Axis
	Series []Series
}

var notInStem = regexp.MustCompile(`[^a-z0-9]+`)

// Stem turns a user's text into a part of a [Figure]'s name.
func Stem(text string) string {
	const longest = 80
	stem := notInStem.ReplaceAllString(strings.ToLower(text), "-")
	return stem[:min(len(stem), longest)]
}

// WriteSVG writes one svg element, of which a page may hold many.
func (f Figure) WriteSVG(w io.Writer) error { return drawing.SVG(w, f.Title, f.draw) }

// WritePDF writes one page.
func (f Figure) WritePDF(w io.Writer) error { return drawing.PDF(w, f.Title, f.draw) }

// A Kind says how series are drawn.
type Kind int

// The kinds of figure.
const (
	Lines  Kind = iota // markers, joined in the order given
	Points             // markers alone
	Curves             // lines with a few markers, for points whose X ascends
	Steps              // curves that rise from 0 to each point's Y at its X, which must ascend
	Boxes              // a box for each series, along X
)

// An Axis chooses its range and ticks from the data.
type Axis struct {
	Label string
	// Linear forbids a logarithmic scale, which is otherwise taken when the range calls for it.
	Linear bool
	// Whole keeps the ticks on whole numbers, and along X puts them at the data if they fit.
	Whole bool
	// Include lists values that the axis reaches even if the data do not.
	Include []float64
	// Names, along X, makes the axis one of categories. A point's X is then an index in it.
	Names []string
}

// A Series is the data of one solver. All its numbers are finite.
type Series struct {
	Label string
	// Style numbers a colour, marker and dash, from 0.
	Style  int
	Points []Point
	// Box is nil for an empty row of [Boxes], and Remark stands at the row's right.
	Box    *Box
	Remark string
}

// A Point has a whisker from Low to High, if they differ.
type Point struct{ X, Y, Low, High float64 }

// scales fits both axes to the data.
func (f Figure) scales() (x, y scale) {
	xs, ys := newExtent(f.X.Include), newExtent(f.Y.Include)
	for _, s := range f.Series {
		if s.Box != nil {
			xs.add(s.Box.Low, s.Box.Q1, s.Box.Median, s.Box.Q3, s.Box.High, s.Box.Mean)
			xs.add(s.Box.Outliers...)
		}
		for _, p := range s.Points {
			xs.add(p.X)
			ys.add(p.Y)
			if p.Low != p.High {
				ys.reach(p.Low, p.High)
			}
		}
	}
	if f.X.Names != nil {
		return scale{from: -0.5, to: float64(len(f.X.Names)) - 0.5}, newScale(f.Y, ys)
	}
	return newScale(f.X, xs), newScale(f.Y, ys)
}

// ScaleNotes describes the axes that are not linear, for the caption.
func (f Figure) ScaleNotes() []string {
	var notes []string
	x, y := f.scales()
	for i, s := range []scale{x, y} {
		switch axis := "The " + [...]string{"horizontal", "vertical"}[i] + " axis is "; {
		case s.threshold > 0:
			notes = append(notes, axis+"linear from 0 to "+drawing.TickLabel(s.threshold)+", and logarithmic beyond.")
		case s.log:
			notes = append(notes, axis+"logarithmic.")
		}
	}
	return notes
}
