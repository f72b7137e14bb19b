package experiments

import "slices"

// A Comparison declares a statistical comparison of some solvers.
type Comparison struct {
	Title string `json:"title,omitempty"`
	// Solvers lists labels of entries, at least two.
	Solvers []string `json:"solvers"`
	Where   Filter   `json:"where,omitempty"`
	// Metric is [Error], [Time], [CPU] or [Nodes].
	Metric Metric `json:"metric"`
	// Measure names one of the problem's measures, to use in place of the objective.
	Measure string `json:"measure,omitempty"`
}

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

func (r *reader) comparison(d *draft, n *node) Comparison {
	f := r.fields(n, words("title", "solvers", "where", "metric", "measure"))
	c := Comparison{Title: r.text(f["title"]), Solvers: d.labels(), Where: r.filter(d, f["where"]), Metric: Error}
	if f["solvers"] != nil {
		c.Solvers = r.choices(f["solvers"], "solver label", d.nameable())
	}
	if len(c.Solvers) < 2 && d.full == nil && len(r.mistakes) == 0 {
		r.fail(n, "a comparison needs two solvers or more")
	}
	if name, ok := r.choice(f["metric"], "metric to compare", texts(Error, Time, CPU, Nodes)); ok {
		c.Metric = Metric(name)
	}
	c.Measure, _ = r.choice(f["measure"], "measure", r.measureNames())
	if c.Measure != "" && c.Metric != Error {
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
