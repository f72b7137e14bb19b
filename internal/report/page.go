package report

import (
	"bytes"
	"io"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/page"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/solvers"
)

// mostNamed is how many solvers, plots or builds a sentence names.
const mostNamed = 16

// A Setting is what the HTML report needs beyond the results.
type Setting struct {
	// Program and Dir are words for a shell, from which the report's commands are made.
	Program, Dir string
	// Paper says that the plan's name is enough to run its spec.
	Paper bool
	// Problem and Instances serve the Gantt charts, unless Lack says why there are none.
	Problem   *solvers.Problem
	Instances InstanceSource
	Lack      error
}

// WriteHTML writes the report as one file, with some parts of its tables. The reader must
// still be open.
func (r *Results) WriteHTML(w io.Writer, s Setting, parts ...sheet.Part) error {
	doc, err := r.Document(parts...)
	if err != nil {
		return err
	}
	p := &page.Report{Name: doc.Name, Problem: doc.Problem, Quick: doc.Quick, Alarm: doc.Alarm(), Tables: doc.Tables}
	progress := r.Progress()
	r.addSummary(p, progress)
	if err := r.addPlots(p); err != nil {
		return err
	}
	r.addCases(p, s)
	r.addRecord(p, s, progress)
	return p.Write(w)
}

func (r *Results) addPlots(p *page.Report) error {
	const mostPlots, plotBytes = 24, 300_000
	figures, err := r.Plots()
	if err != nil {
		return err
	}
	room := plotBytes
	var left []string
	for i, figure := range figures {
		var svg bytes.Buffer
		if i < mostPlots {
			if err := figure.WriteSVG(&svg); err != nil {
				return err
			}
		}
		if i >= mostPlots || svg.Len() > room {
			left = append(left, figure.Title)
			continue
		}
		room -= svg.Len()
		p.Plots = append(p.Plots, page.Plot{Title: figure.Title, Caption: figure.Caption, SVG: svg.Bytes()})
	}
	if left != nil {
		p.PlotNotes = []string{"Left out to keep this page small: " + literal.Some(left, mostNamed) + "."}
	}
	return nil
}
