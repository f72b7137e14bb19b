// Package plots computes the data and captions of a report's plots, which package plot draws.
package plots

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/plot"
	"github.com/schedlab/schedlab/internal/report/metric"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/stats"
	"github.com/schedlab/schedlab/internal/report/table"
	"github.com/schedlab/schedlab/internal/study"
)

const (
	// Whiskers help only if there are few enough to tell apart, and enough instances behind them.
	maxWhiskered, minForWhiskers = 6, 20
)

// All returns the plots that the spec's tables ask for, then some others, and then those of every report.
// One that would show nothing is left out. The tables are computed only if one is drawn.
func All(r *results.Set, tables func() ([]sheet.Table, error), others []plot.Figure) ([]plot.Figure, error) {
	figures, err := tablePlots(r, tables)
	if err != nil {
		return nil, err
	}
	figures = append(figures, others...)
	errs, err := table.NewSizeTable(r, study.Error)
	if err != nil {
		return nil, err
	}
	times, err := table.NewSizeTable(r, study.Time)
	if err != nil {
		return nil, err
	}
	if varies(errs) {
		figures = append(figures, againstSize(r, errs, "error"), errorBoxes(r, errs), objectiveProfile(r, errs))
	}
	if varies(times) {
		figures = append(figures, againstSize(r, times, "time"), proofProfile(r, times), solvedAgainstTime(r, times))
	}
	figures = slices.DeleteFunc(figures, func(f plot.Figure) bool { return len(f.Series) == 0 })
	for i := range figures {
		f := &figures[i]
		f.Caption = strings.Join(append([]string{f.Caption}, f.ScaleNotes()...), " ")
		if r.Faults() > 0 {
			f.Caption = "Some results contradict each other: see the top of the report. " + f.Caption
		}
	}
	return figures, nil
}

// partNotes names the solvers that run on only some of the instances. A caption that counts
// each solver's instances itself does without.
func partNotes(r *results.Set, s *table.SizeTable) []sheet.Note {
	return metric.Tally(r, "", "Run on only some of the "+literal.Plural(len(s.Instances), "instance"), s.Block.Entries, func(entry int) int {
		return s.Counts[entry].Tasks / r.Plan().Entries[entry].Runs % len(s.Instances)
	})
}

// varies reports whether some figure is not 0.
func varies(s *table.SizeTable) bool {
	return slices.ContainsFunc(s.Figures, func(figures []float64) bool {
		return slices.ContainsFunc(figures, func(x float64) bool { return math.Abs(x) > 0 })
	})
}

// series starts an entry's series. Its style is its place in the plan, and so the same in every plot.
func series(r *results.Set, entry int) plot.Series {
	return plot.Series{Label: r.Plan().Entries[entry].Label, Style: entry}
}

func withoutNaN(figures []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(figures), math.IsNaN)
}

func caption(text string, notes ...[]sheet.Note) string {
	for _, note := range slices.Concat(notes...) {
		text += " " + note.Text
	}
	return text
}

// againstSize draws the mean at each n. The noun names the table's metric.
func againstSize(r *results.Set, s *table.SizeTable, noun string) plot.Figure {
	f := plot.Figure{
		Name: noun + "-by-n", Title: "Mean " + noun + " against n", Kind: plot.Lines,
		X: keyAxis(table.SizeKey), Y: plot.Axis{Label: "Mean " + strings.ToLower(s.Block.Name)},
	}
	// Times are too skewed for Student's interval, which would often reach below 0.
	whiskers := s.Block.Metric == study.Error && len(s.Block.Entries) <= maxWhiskered
	least, most, whiskered, drawn := math.MaxInt, 0, false, map[float64]bool{}
	for _, entry := range s.Block.Entries {
		series := series(r, entry)
		for _, size := range s.Sizes {
			figures := withoutNaN(s.Figures[entry][size.From:size.To])
			if len(figures) == 0 {
				continue
			}
			interval, _ := stats.MeanInterval(figures)
			p := plot.Point{X: size.N, Y: interval.Mean}
			if whiskers && len(figures) >= minForWhiskers && interval.HalfWidth > 0 {
				p.Low, p.High, whiskered = max(p.Y-interval.HalfWidth, min(0, slices.Min(figures))), p.Y+interval.HalfWidth, true
			}
			series.Points, drawn[size.N] = append(series.Points, p), true
			least, most = min(least, len(figures)), max(most, len(figures))
		}
		if len(series.Points) > 0 {
			f.Series = append(f.Series, series)
		}
	}
	if len(drawn) < 2 {
		return plot.Figure{}
	}
	text := "Each point is the mean over " + literal.Between(least, most, "instance") + "."
	if whiskered {
		text += fmt.Sprintf(" Whiskers are Student's 95%% confidence intervals, cut off at 0, on means of %d instances or more.", minForWhiskers)
	}
	if s.Block.Metric == study.Time {
		text += " Times are by the wall clock, with runs that a limit cut short and without those that failed."
	}
	f.Caption = caption(text, partNotes(r, s), s.Notes)
	return f
}

func keyAxis(key string) plot.Axis {
	if key == table.SizeKey {
		return plot.Axis{Label: "Number of jobs, n", Whole: true}
	}
	return plot.Axis{Label: key}
}

func errorBoxes(r *results.Set, s *table.SizeTable) plot.Figure {
	f := plot.Figure{Name: "error-boxes", Title: "Error by solver", Kind: plot.Boxes, X: plot.Axis{Label: s.Block.Name}}
	counts := make([]int, len(r.Plan().Entries))
	for _, entry := range s.Block.Entries {
		if figures := withoutNaN(s.Figures[entry]); len(figures) > 0 {
			slices.Sort(figures)
			series := series(r, entry)
			series.Box, counts[entry] = plot.NewBox(figures), len(figures)
			f.Series = append(f.Series, series)
		}
	}
	if slices.Max(counts) < 2 {
		return plot.Figure{}
	}
	f.Caption = caption("A box spans the quartiles, with a bar at the median; the marker is the mean. "+
		"Whiskers reach the farthest error within 1.5 box lengths, and dots are the errors beyond.",
		metric.Tally(r, "", "Instances in each box", s.Block.Entries, func(entry int) int { return counts[entry] }), s.Notes)
	return f
}
