package experiments

import (
	"cmp"
	"slices"

	"github.com/schedlab/schedlab/internal/study"
)

// comparisons reads a spec's comparisons, without those that a quick section has emptied.
func (r *reader) comparisons(d *draft, n *node) {
	present := setOf(d.Labels())
	for _, item := range r.list(n) {
		c := r.comparison(d, item)
		c.Solvers = slices.DeleteFunc(c.Solvers, func(label string) bool { return !present[label] })
		if len(c.Solvers) > 1 && d.space.instances(c.Where) > 0 {
			d.Comparisons = append(d.Comparisons, c)
		}
	}
}

func (r *reader) comparison(d *draft, n *node) study.Comparison {
	f := r.fields(n, words("title", "solvers", "where", "metric", "measure"))
	where, leftOut := r.where(d, f["where"])
	c := study.Comparison{Title: r.text(f["title"]), Solvers: d.Labels(), Where: where}
	if f["solvers"] != nil {
		c.Solvers = r.solverLabels(d, f["solvers"])
	}
	c.Solvers = slices.DeleteFunc(c.Solvers, leftOut)
	if len(c.Solvers) < 2 && d.full == nil && len(r.mistakes) == 0 {
		r.fail(n, "a comparison needs two solvers or more")
	}
	c.Metric, c.Measure = r.testedMetric(f)
	return c
}

// testedMetric reads the keys metric and measure of a statistical test.
func (r *reader) testedMetric(f fields) (metric study.Metric, measure string) {
	name, _ := r.choice(f["metric"], "metric to compare", texts(study.Error, study.Time, study.CPU, study.SearchTime, study.TimeToBest, study.Nodes))
	metric = cmp.Or(study.Metric(name), study.Error)
	measure, _ = r.choice(f["measure"], "measure", r.measureNames())
	if measure != "" && metric != study.Error {
		r.fail(f["measure"], "does not apply to the metric %s", metric)
	}
	return metric, measure
}

func (r *reader) measureNames() []string {
	var names []string
	for _, m := range r.problem.Measures {
		names = append(names, m.Name)
	}
	return names
}
