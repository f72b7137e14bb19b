package study

import "slices"

// defaultTitle marks the default table, in plans of every release.
const defaultTitle = "Results by cell and solver"

// HasDefaultTables reports whether the plan's spec declared no table.
func (p *Plan) HasDefaultTables() bool { return len(p.Tables) > 0 && p.Tables[0].Title == defaultTitle }

// DefaultTables returns the tables for a spec that declares none, and for merged results. They need
// the number of cells, which a plan does not yet hold while its spec is read: one cell's rows are their own total.
func (p *Plan) DefaultTables(cells int) []Table {
	block := func(metric Metric, stats ...Stat) Block {
		return Block{Solvers: p.Labels(), Metric: metric, Runs: MeanRun, Stats: stats}
	}
	return []Table{{
		Title:  defaultTitle,
		Rows:   append(slices.Clone(p.Keys), SolverKey),
		Blocks: []Block{block(Error, Mean, Max), block(Hits), block(Solved), block(p.TimeMetric(), Mean, Max), block(Nodes, Mean, Max)},
		Total:  cells > 1, Proofs: true,
	}}
}

// TimeMetric returns the time that a report shows unasked: CPU time if that is every solver's clock, since wall time
// then measures the machine's load as well.
func (p *Plan) TimeMetric() Metric {
	if len(p.Entries) == 0 || slices.ContainsFunc(p.Entries, func(e Entry) bool { return !e.Limits.CPUClock }) {
		return Time
	}
	return CPU
}

// Labels lists the entries' labels.
func (p *Plan) Labels() []string {
	labels := make([]string, len(p.Entries))
	for i := range p.Entries {
		labels[i] = p.Entries[i].Label
	}
	return labels
}
