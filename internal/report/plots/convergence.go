package plots

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/plot"
	"github.com/schedlab/schedlab/internal/report/results"
)

// The shares of the budget are spread evenly on a logarithmic axis, over three decades or more.
const (
	sharesInDecade             = 24
	fewestDecades, mostDecades = 3, 7
)

// convergence draws the mean error against the share of the limit. A mean is always over the same runs: one over
// those that happen to have a schedule could rise, and would favour a solver that is slow on hard instances.
func (t *tracedSet) convergence() plot.Figure {
	r := t.set
	t.leaveOut("whose reference is 0, where a miss has no percentage", func(_ results.Instance, reference float64) bool {
		return results.Objective.Zero(reference)
	})
	t.leaveOut("on which a run failed or found no schedule", func(in results.Instance, _ float64) bool {
		counts := r.CountRuns(in, t.entries...)
		return counts.Failed+counts.Missed > 0
	})
	f := plot.Figure{
		Title: "Convergence", Kind: plot.Curves,
		X: plot.Axis{Label: "Share of the budget", Include: []float64{1}}, Y: plot.Axis{Label: "Mean error (%)"},
	}
	var shares []float64
	for k := -sharesInDecade * mostDecades; k <= 0; k++ {
		shares = append(shares, math.Pow(10, float64(k)/sharesInDecade))
	}
	first, means := len(shares)-1-sharesInDecade*fewestDecades, map[int][]float64{}
	var unlimited []string
	for _, entry := range t.entries {
		means[entry] = t.meanErrors(entry, shares)
		// A solver that stops long before its limit needs further decades, to show more than its last value.
		settled := slices.Index(means[entry], means[entry][len(shares)-1])
		if settled < 0 {
			unlimited = append(unlimited, r.Plan().Entries[entry].Label)
		} else if settled > 0 && !math.IsNaN(means[entry][settled-1]) {
			first = min(first, max(settled-2*sharesInDecade, 0))
		}
	}
	for _, entry := range t.entries {
		s := series(r, entry)
		for k := first; k < len(shares); k++ {
			if mean := means[entry][k]; !math.IsNaN(mean) {
				s.Points = append(s.Points, plot.Point{X: shares[k], Y: mean})
			}
		}
		if s.Points != nil {
			f.Series = append(f.Series, s)
		}
	}
	f.Caption = "The mean error, over " + literal.Plural(len(t.instances), "instance") + ", of the best schedule that each run had found " +
		"at a share of its limit. A curve begins once all its runs have a schedule, and a run that stops early keeps its last."
	if unlimited != nil {
		f.Caption += " Not drawn, for having no limit to take a share of: " + literal.Some(unlimited, mostSeries) + "."
	}
	return f
}

// meanErrors has a figure for each of some ascending shares, which is NaN while some run has no schedule.
func (t *tracedSet) meanErrors(entry int, shares []float64) []float64 {
	sums, runs := make([]float64, len(shares)), 0.0
	for task, reference := range t.runs(entry) {
		trace, limits, percent := t.set.Trace(task), t.set.Limits(task), math.NaN()
		for k, share := range shares {
			for ; len(trace) > 0 && results.Share(limits, trace[0].Seconds, trace[0].Nodes) <= share; trace = trace[1:] {
				percent = results.Objective.PercentError(trace[0].Objective, reference)
			}
			sums[k] += percent
		}
		runs++
	}
	floats.Scale(1/runs, sums)
	return sums
}
