package experiments

import (
	"slices"

	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
)

// plots reads which plots a report draws, without those that a quick section has emptied. An item is
// a mapping, or just a plot's name.
func (r *reader) plots(d *draft, n *node) {
	for _, item := range r.list(n) {
		f := fields{"plot": item}
		if item.Kind == yamltree.Map {
			f = r.fields(item, words("title", "plot", "solvers", "where", "target"))
		}
		where, leftOut := r.where(d, f["where"])
		set := study.PlotSet{Title: r.text(f["title"]), Where: where}
		if f["plot"] != nil {
			for _, name := range r.choices(f["plot"], "plot", texts(study.ReportPlots()...)) {
				set.Plots = append(set.Plots, study.Plot(name))
			}
		}
		set.Target = r.target(f["target"], set.Plots == nil || slices.Contains(set.Plots, study.TargetPlot))
		labels := d.Labels()
		if f["solvers"] != nil {
			labels = r.solverLabels(d, f["solvers"])
		}
		labels = slices.DeleteFunc(labels, func(label string) bool { return d.entry(label) == nil || leftOut(label) })
		if f["solvers"] != nil || len(labels) < len(d.Entries) {
			set.Solvers = labels
		}
		traced := slices.ContainsFunc(labels, func(label string) bool { return d.entry(label).Trace })
		if len(labels) > 0 && !traced && (slices.Contains(set.Plots, study.ConvergencePlot) || slices.Contains(set.Plots, study.TargetPlot)) {
			r.fail(f["plot"], "needs the solvers' improvements; add trace: true to the spec")
		}
		if len(labels) > 0 && d.space.instances(where) > 0 {
			d.Plots = append(d.Plots, set)
		}
	}
}
