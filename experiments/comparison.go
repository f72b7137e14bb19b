package experiments

import (
	"slices"

	"github.com/schedlab/schedlab/internal/study"
)

// comparisons reads a spec's comparisons, without those that a quick section has emptied.
func (r *reader) comparisons(d *draft, n *node) {
	present := setOf(d.labels())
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
	c := study.Comparison{Title: r.text(f["title"]), Solvers: d.labels(), Where: r.filter(d, f["where"]), Metric: study.Error}
	if f["solvers"] != nil {
		c.Solvers = r.choices(f["solvers"], "solver label", d.nameable())
	}
	if len(c.Solvers) < 2 && d.full == nil && len(r.mistakes) == 0 {
		r.fail(n, "a comparison needs two solvers or more")
	}
	if name, ok := r.choice(f["metric"], "metric to compare", texts(study.Error, study.Time, study.CPU, study.Nodes)); ok {
		c.Metric = study.Metric(name)
	}
	c.Measure, _ = r.choice(f["measure"], "measure", r.measureNames())
	if c.Measure != "" && c.Metric != study.Error {
		r.fail(f["measure"], "does not apply to the metric %s", c.Metric)
	}
	return c
}

func (r *reader) measureNames() []string {
	var names []string
	for _, m := range r.problem.Measures {
		names = append(names, m.Name)
	}
	return names
}
