package plots

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/plot"
	"github.com/schedlab/schedlab/internal/report/metric"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/table"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// A tracedSet is the solvers that keep traces, on the instances that have all their results and a reference.
type tracedSet struct {
	set       *results.Set
	entries   []int
	instances []results.Instance
	refs      []results.Reference
	notes     []sheet.Note
}

// tracePlot draws the traces of a table of errors. If there are none, only the caption is set.
func tracePlot(r *results.Set, name study.Plot, errs *table.SizeTable, target float64) plot.Figure {
	if errs.Block == nil {
		return plot.Figure{}
	}
	var traced []int
	var untraced []string
	for _, entry := range errs.Block.Entries {
		if e := &r.Plan().Entries[entry]; e.Trace {
			traced = append(traced, entry)
		} else {
			untraced = append(untraced, e.Label)
		}
	}
	if traced == nil {
		return plot.Figure{Caption: "Its solvers keep no traces: add trace: true to the spec, and run it again."}
	}
	common := newCommonSet(r, errs, traced, 1, 1)
	t := &tracedSet{set: r, entries: common.entries, notes: common.notes}
	if untraced != nil {
		t.notes = append(t.notes, sheet.Note{Text: "Not drawn, for keeping no traces: " + literal.Some(untraced, mostSeries) + "."})
	}
	refs, _ := errs.Block.References(errs.Instances)
	for _, place := range common.places {
		t.instances, t.refs = append(t.instances, errs.Instances[place]), append(t.refs, refs[place])
	}
	t.leaveOut("with results pending", func(in results.Instance, _ float64) bool { return r.CountRuns(in, t.entries...).Pending > 0 })
	t.leaveOut("without a reference", func(_ results.Instance, reference float64) bool { return math.IsNaN(reference) })
	var figure plot.Figure
	if name == study.ConvergencePlot {
		figure = t.convergence()
	} else {
		figure = t.timeToTarget(target)
	}
	if len(t.instances) == 0 {
		figure.Series, figure.Caption = nil, "No instance has all that it needs."
	}
	drawn, _ := metric.NewBlock(r, errs.Block.Block) // the table has made one like it
	for _, ref := range t.refs {
		drawn.AddReference(ref)
	}
	figure.Caption = caption(figure.Caption, t.notes, drawn.ReferenceNotes())
	return figure
}

// leaveOut drops some instances for all solvers, and says so.
func (t *tracedSet) leaveOut(why string, out func(in results.Instance, reference float64) bool) {
	kept := 0
	for i, in := range t.instances {
		if !out(in, t.refs[i].Value) {
			t.instances[kept], t.refs[kept] = in, t.refs[i]
			kept++
		}
	}
	if n := len(t.instances) - kept; n > 0 {
		t.notes = append(t.notes, sheet.Note{Text: "Left out for all: " + literal.Plural(n, "instance") + " " + why + "."})
	}
	t.instances, t.refs = t.instances[:kept], t.refs[:kept]
}

// runs yields an entry's tasks, each with its instance's reference.
func (t *tracedSet) runs(entry int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for i, in := range t.instances {
			for runs := t.set.Runs(in, entry); runs.From < runs.To; runs.From++ {
				if !yield(runs.From, t.refs[i].Value) {
					return
				}
			}
		}
	}
}

// timeToTarget draws the distribution of the time that a run takes to reach a percent error (Aiex et al. 2007).
func (t *tracedSet) timeToTarget(target float64) plot.Figure {
	r, goal := t.set, "the reference"
	if target != 0 {
		goal = "an error of " + literal.Exact(target) + "% or less"
	}
	f := plot.Figure{Title: "Time to target", Kind: plot.Steps, Y: shareAxis("Runs at the target (%)")}
	var totals, clocks []string
	for _, entry := range t.entries {
		var times []float64
		for task, reference := range t.runs(entry) {
			seconds := math.NaN()
			for _, step := range r.Trace(task) {
				if results.Objective.PercentError(step.Objective, reference) <= target+solvers.Tolerance*math.Abs(target) {
					seconds = max(step.Seconds, clockResolution)
					break
				}
			}
			times = append(times, seconds)
		}
		e := &r.Plan().Entries[entry]
		f.Series = append(f.Series, steps(r, entry, times, 100/float64(len(times))))
		totals = append(totals, fmt.Sprintf("%s %s of %s", e.Label, literal.Count(len(withoutNaN(times))), literal.Count(len(times))))
		clocks = append(clocks, map[bool]string{false: "wall", true: "CPU"}[e.Limits.CPUClock])
	}
	slices.Sort(clocks)
	f.X.Label = "Time (s, " + strings.Join(slices.Compact(clocks), " or ") + " clock)"
	f.Caption = "The share of runs on " + literal.Plural(len(t.instances), "instance") + " that have reached " + goal + " by each time. " +
		"A run that fails or ends short of it never does, so a curve may end below 100%. A trace is thinned, so a time may be late. " +
		"Reached in all: " + strings.Join(totals, ", ") + "."
	if !slices.ContainsFunc(f.Series, func(s plot.Series) bool { return len(s.Points) > 0 }) {
		f.Series, f.Caption = nil, "No run reaches "+goal+"; give a greater target."
	}
	return f
}
