package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/plot"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/stats"
	"github.com/schedlab/schedlab/internal/study"
)

const (
	sizeKey = "n"
	// Whiskers help only if there are few enough to tell apart, and enough instances behind them.
	maxWhiskered, minForWhiskers = 6, 20
)

// Plots returns the figures that the spec's tables ask for, and then those of every report.
// One that would show nothing is left out.
func (r *Results) Plots() ([]plot.Figure, error) {
	figures, err := r.tablePlots()
	if err != nil {
		return nil, err
	}
	errs, err := r.survey(study.Error)
	if err != nil {
		return nil, err
	}
	times, err := r.survey(study.Time)
	if err != nil {
		return nil, err
	}
	if errs.varies() {
		figures = append(figures, r.againstSize(errs, "error"), r.errorBoxes(errs), r.objectiveProfile(errs))
	}
	if times.varies() {
		figures = append(figures, r.againstSize(times, "time"), r.proofProfile(times), r.solvedAgainstTime(times))
	}
	figures = slices.DeleteFunc(figures, func(f plot.Figure) bool { return len(f.Series) == 0 })
	for i := range figures {
		f := &figures[i]
		f.Caption = strings.Join(append([]string{f.Caption}, f.ScaleNotes()...), " ")
		if r.faults > 0 {
			f.Caption = "Some results contradict each other: see the top of the report. " + f.Caption
		}
	}
	return figures, nil
}

// A survey is one metric on every instance, computed as a table with a row for each n is.
type survey struct {
	block     *block
	instances []instance
	sizes     []sizeSpan
	figures   [][]float64 // by entry, then by instance; NaN where there is none
	counts    []Counts    // by entry
	notes     []sheet.Note
}

// A sizeSpan is the survey's instances of one size.
type sizeSpan struct {
	n float64
	span
}

func (r *Results) survey(metric study.Metric) (*survey, error) {
	declared := study.Block{Metric: metric}
	for _, entry := range r.plan.Entries {
		declared.Solvers = append(declared.Solvers, entry.Label)
	}
	l, err := r.newLayout(&study.Table{Rows: []string{sizeKey}, Blocks: []study.Block{declared}})
	if err != nil || len(l.blocks) == 0 {
		return &survey{}, err
	}
	s := &survey{block: l.blocks[0], figures: make([][]float64, len(r.plan.Entries)), counts: make([]Counts, len(r.plan.Entries))}
	for _, g := range l.groups {
		from := len(s.instances)
		s.instances = append(s.instances, g.instances[0]...)
		if n, err := strconv.ParseFloat(g.values[0], 64); err == nil {
			s.sizes = append(s.sizes, sizeSpan{n, span{from, len(s.instances)}})
		}
		for entry, sample := range r.samples(s.block, g.instances[0], true) {
			s.figures[entry] = append(s.figures[entry], sample.figures...)
		}
	}
	for _, entry := range s.block.entries {
		for _, c := range l.cells {
			r.count(&s.counts[entry], entry, c)
		}
	}
	slices.SortFunc(s.sizes, func(a, b sizeSpan) int { return cmp.Compare(a.n, b.n) })
	s.notes = slices.Concat(r.blockNotes(l), r.resultNotes(l))
	return s, nil
}

// partNotes names the solvers that run on only some of the instances. A caption that counts
// each solver's instances itself does without.
func (r *Results) partNotes(s *survey) []sheet.Note {
	return r.tally("", "Run on only some of the "+literal.Plural(len(s.instances), "instance"), s.block.entries, func(entry int) int {
		return s.counts[entry].Tasks / r.plan.Entries[entry].Runs % len(s.instances)
	})
}

// varies reports whether some figure is not 0.
func (s *survey) varies() bool {
	return slices.ContainsFunc(s.figures, func(figures []float64) bool {
		return slices.ContainsFunc(figures, func(x float64) bool { return math.Abs(x) > 0 })
	})
}

// series starts an entry's series. Its style is its place in the plan, and so the same in every plot.
func (r *Results) series(entry int) plot.Series {
	return plot.Series{Label: r.plan.Entries[entry].Label, Style: entry}
}

func withoutGaps(figures []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(figures), math.IsNaN)
}

func caption(text string, notes ...[]sheet.Note) string {
	for _, note := range slices.Concat(notes...) {
		text += " " + note.Text
	}
	return text
}

// againstSize draws the mean at each n. The noun names the survey's metric.
func (r *Results) againstSize(s *survey, noun string) plot.Figure {
	f := plot.Figure{
		Name: noun + "-by-n", Title: "Mean " + noun + " against n", Kind: plot.Lines,
		X: keyAxis(sizeKey), Y: plot.Axis{Label: "Mean " + strings.ToLower(s.block.name)},
	}
	// Times are too skewed for Student's interval, which would often reach below 0.
	whiskers := s.block.Metric == study.Error && len(s.block.entries) <= maxWhiskered
	least, most, whiskered, drawn := math.MaxInt, 0, false, map[float64]bool{}
	for _, entry := range s.block.entries {
		series := r.series(entry)
		for _, size := range s.sizes {
			figures := withoutGaps(s.figures[entry][size.from:size.to])
			if len(figures) == 0 {
				continue
			}
			interval, _ := stats.MeanInterval(figures)
			p := plot.Point{X: size.n, Y: interval.Mean}
			if whiskers && len(figures) >= minForWhiskers && interval.HalfWidth > 0 {
				p.Low, p.High, whiskered = max(p.Y-interval.HalfWidth, min(0, slices.Min(figures))), p.Y+interval.HalfWidth, true
			}
			series.Points, drawn[size.n] = append(series.Points, p), true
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
	if s.block.Metric == study.Time {
		text += " Times are by the wall clock, with runs that a limit cut short and without those that failed."
	}
	f.Caption = caption(text, r.partNotes(s), s.notes)
	return f
}

func keyAxis(key string) plot.Axis {
	if key == sizeKey {
		return plot.Axis{Label: "Number of jobs, n", Whole: true}
	}
	return plot.Axis{Label: key}
}

func (r *Results) errorBoxes(s *survey) plot.Figure {
	f := plot.Figure{Name: "error-boxes", Title: "Error by solver", Kind: plot.Boxes, X: plot.Axis{Label: s.block.name}}
	counts := make([]int, len(r.plan.Entries))
	for _, entry := range s.block.entries {
		if figures := withoutGaps(s.figures[entry]); len(figures) > 0 {
			slices.Sort(figures)
			series := r.series(entry)
			series.Box, counts[entry] = plot.NewBox(figures), len(figures)
			f.Series = append(f.Series, series)
		}
	}
	if slices.Max(counts) < 2 {
		return plot.Figure{}
	}
	f.Caption = caption("A box spans the quartiles, with a bar at the median; the marker is the mean. "+
		"Whiskers reach the farthest error within 1.5 box lengths, and dots are the errors beyond.",
		r.tally("", "Instances in each box", s.block.entries, func(entry int) int { return counts[entry] }), s.notes)
	return f
}
