package plots

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/table"
	"github.com/schedlab/schedlab/internal/study"
)

// mostSeries is how many series can be told apart on one pair of axes.
const mostSeries = 8

// A subject is the solvers and cells of one plot.
type subject struct {
	title   string
	solvers []string
	where   study.Filter
	target  float64
	// named says that the spec names the solvers for the plot, so all are drawn, and asked that it names the plot.
	named, asked bool
}

// subjects lists what a plot is drawn of: what the spec's plots say, or else the solvers of each of its comparisons.
func subjects(plan *study.Plan, name study.Plot) (all []subject) {
	sets := plan.Plots
	if sets == nil {
		sets = []study.PlotSet{{}}
	}
	for _, set := range sets {
		if set.Plots != nil && !slices.Contains(set.Plots, name) {
			continue
		}
		groups := compared(plan, name)
		if set.Solvers != nil {
			groups = []study.Comparison{{Solvers: set.Solvers}}
		}
		for _, g := range groups {
			s := subject{title: set.Title, solvers: g.Solvers, where: set.Where, target: set.Target, named: set.Solvers != nil, asked: set.Plots != nil}
			if len(groups) > 1 {
				s.title = strings.TrimPrefix(s.title+": "+literal.Some(g.Solvers, mostSeries), ": ")
			}
			all = append(all, s)
		}
	}
	return all
}

// compared returns the comparisons whose solvers no other one has too, of effort for a plot of times and else of
// quality. If there are none, or the plot is of proofs, which few solvers give, it returns one of all solvers.
func compared(plan *study.Plan, name study.Plot) (groups []study.Comparison) {
	within := func(some, all study.Comparison) bool {
		return !slices.ContainsFunc(some.Solvers, func(label string) bool { return !slices.Contains(all.Solvers, label) })
	}
	for _, c := range plan.Comparisons {
		if c.Metric.Effort() == (name == study.TimeByN) && !slices.ContainsFunc(groups, func(g study.Comparison) bool { return within(c, g) }) {
			groups = append(slices.DeleteFunc(groups, func(g study.Comparison) bool { return within(g, c) }), c)
		}
	}
	if groups != nil && name != study.TimeProfile && name != study.SolvedByTime {
		return groups
	}
	return []study.Comparison{{Solvers: plan.Labels()}}
}

// fewer keeps the solvers with the least mean errors, if there are too many to read. The best setting of each
// solver comes before any other. The note names the rest.
func fewer(r *results.Set, errs *table.SizeTable, entries []int) (kept []string, notes []sheet.Note) {
	means := map[int]float64{}
	for _, entry := range entries {
		if means[entry] = stat.Mean(withoutNaN(errs.Figures[entry]), nil); math.IsNaN(means[entry]) {
			means[entry] = math.Inf(1)
		}
	}
	var first, later []int
	seen := map[string]bool{}
	for _, entry := range slices.SortedStableFunc(slices.Values(entries), func(a, b int) int { return cmp.Compare(means[a], means[b]) }) {
		if family := r.Plan().Entries[entry].Family(); seen[family] {
			later = append(later, entry)
		} else {
			first, seen[family] = append(first, entry), true
		}
	}
	best := append(first, later...)[:min(len(entries), mostSeries)]
	var dropped []string
	for _, entry := range entries {
		if label := r.Plan().Entries[entry].Label; slices.Contains(best, entry) {
			kept = append(kept, label)
		} else {
			dropped = append(dropped, label)
		}
	}
	if dropped != nil {
		notes = []sheet.Note{{Text: "Not drawn, for their greater mean errors: " + literal.Some(dropped, mostSeries) + ". The spec's key plots chooses others."}}
	}
	return kept, notes
}
