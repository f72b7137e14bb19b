package experiments

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/solvers"
)

const maxDigits = 15

func blockKeys() []string {
	return []string{"label", "solvers", "metric", "measure", "reference", "runs", "stats", "solved_only", "digits"}
}

// tables reads a spec's tables, and supplies the default if none is left.
func (r *reader) tables(d *draft, n *node) {
	for i, item := range r.list(n) {
		t := r.table(d, item)
		t.Title = cmp.Or(t.Title, fmt.Sprintf("Table %d", i+1))
		if len(t.Blocks) > 0 && d.space.instances(t.Where) > 0 {
			d.Tables = append(d.Tables, t)
		}
	}
	if len(d.Tables) == 0 {
		d.Tables = []Table{d.defaultTable()}
	}
}

func (p *Plan) defaultTable() Table {
	block := func(metric Metric, stats ...Stat) Block {
		return Block{Solvers: p.labels(), Metric: metric, Runs: MeanRun, Stats: stats}
	}
	return Table{
		Title:  "Results by cell and solver",
		Rows:   append(slices.Clone(p.Keys), SolverKey),
		Blocks: []Block{block(Error, Mean, Max), block(Solved), block(Time, Mean, Max), block(Nodes, Mean, Max)},
	}
}

func (r *reader) table(d *draft, n *node) Table {
	f := r.fields(n, words(append([]string{"title", "note", "where", "rows", "across", "total", "plot", "blocks"}, blockKeys()...)...))
	t := Table{
		Title: r.text(f["title"]), Note: r.text(f["note"]), Where: r.filter(d, f["where"]),
		Across: r.keys(d, f["across"]), Rows: r.keys(d, f["rows"], InstanceKey, SolverKey), Total: r.flag(f["total"]),
	}
	isAcross := func(key string) bool { return slices.Contains(t.Across, key) }
	if f["rows"] == nil {
		t.Rows = slices.DeleteFunc(slices.Clone(d.Keys), isAcross)
	} else if i := slices.IndexFunc(t.Rows, isAcross); i >= 0 {
		r.fail(f["across"], "%s is in rows too; keep it in one of them", t.Rows[i])
	}
	if kind, ok := r.choice(f["plot"], "kind of plot", texts(LinePlot, PointPlot)); ok {
		if t.Plot = Plot(kind); slices.Contains(t.Rows, SolverKey) {
			r.fail(f["plot"], "draws a series for each solver's column; take %s out of rows", SolverKey)
		}
	}

	if f["blocks"] == nil {
		t.Blocks = []Block{r.block(d, f, nil)}
	}
	for _, item := range r.list(f["blocks"]) {
		t.Blocks = append(t.Blocks, r.block(d, r.fields(item, words(blockKeys()...)), f))
	}
	// A quick section may leave solvers out. Their columns go with them, and so does a
	// block whose reference would no longer be what the spec says.
	present := setOf(d.labels())
	absent := func(label string) bool { return !present[label] }
	for i := range t.Blocks {
		t.Blocks[i].Solvers = slices.DeleteFunc(t.Blocks[i].Solvers, absent)
	}
	t.Blocks = slices.DeleteFunc(t.Blocks, func(b Block) bool {
		return len(b.Solvers) == 0 || slices.ContainsFunc(b.Reference.Solvers, absent)
	})
	return t
}

func (r *reader) keys(d *draft, n *node, further ...string) []string {
	return r.distinct(r.list(n), func(item *node) (string, bool) {
		key, ok := r.key(d.space, item, further...)
		return key.Name, ok
	})
}

// block reads a block's own keys over those of its table.
func (r *reader) block(d *draft, own, table fields) Block {
	f := fields{}
	maps.Copy(f, table)
	maps.Copy(f, own)
	measures := r.measureNames()

	b := Block{Label: r.text(f["label"]), Solvers: d.labels(), Metric: Error, Runs: MeanRun, SolvedOnly: r.flag(f["solved_only"])}
	if f["solvers"] != nil {
		b.Solvers = r.choices(f["solvers"], "solver label", d.nameable())
	}
	b.Measure, _ = r.choice(f["measure"], "measure", measures)
	metrics := texts(Value, Bound, Error, Deviation, Ratio, BoundRatio, Hits, Solved, Nodes, Time, CPU, Memory)
	switch name, ok := r.choice(f["metric"], "metric", slices.Concat(metrics, measures)); {
	case !ok:
	case slices.Contains(metrics, name):
		b.Metric = Metric(name)
	case own["measure"] != nil && b.Measure != name:
		r.fail(own["measure"], "the metric is the measure %s already", name)
	default:
		b.Metric, b.Measure = Value, name
	}
	if runs, ok := r.choice(f["runs"], "way to combine runs", texts(MeanRun, BestRun, WorstRun, EachRun)); ok {
		b.Runs = Runs(runs)
	}
	if f["digits"] != nil {
		b.Digits = new(r.integer(f["digits"], 0, maxDigits, 0))
	}
	b.Reference = r.reference(d, f["reference"])
	b.Stats = r.stats(f["stats"])

	// A key that the metric has no use for is a mistake, unless it is the table's default.
	unused := func(key string, uses bool) bool {
		if !uses && own[key] != nil {
			r.fail(own[key], "does not apply to the metric %s", b.Metric)
		}
		return !uses
	}
	compares := slices.Contains([]Metric{Error, Deviation, Ratio, Hits}, b.Metric)
	if unused("reference", compares || b.Metric == BoundRatio) {
		b.Reference = Reference{}
	}
	if unused("measure", compares || b.Metric == Value) {
		b.Measure = ""
	}
	if unused("stats", b.Metric != Hits && b.Metric != Solved) {
		b.Stats = nil
	}
	r.checkMeasure(b, f["reference"])
	return b
}

// checkMeasure refuses a reference that says nothing about the block's measure.
func (r *reader) checkMeasure(b Block, reference *node) {
	i := slices.IndexFunc(r.problem.Measures, func(m solvers.Measure) bool { return m.Name == b.Measure })
	if i >= 0 && (b.Reference.Kind == BoundOf || b.Reference.Kind == Optimum && !r.problem.Measures[i].Equivalent) {
		r.fail(reference, "%s is about the objective, not the measure %s; use best or best_of", b.Reference.Kind, b.Measure)
	}
}

func (r *reader) stats(n *node) []Stat {
	if n == nil {
		return []Stat{Mean}
	}
	var stats []Stat
	for _, name := range r.choices(n, "statistic", texts(Mean, Median, Min, Max, SD, CI, Sum, Count)) {
		stats = append(stats, Stat(name))
	}
	return stats
}

func (r *reader) reference(d *draft, n *node) Reference {
	const best, objectiveOf = "best", "objective_of"
	if n == nil {
		return Reference{}
	}
	if n.kind != mapNode {
		name, ok := r.choice(n, "reference", append([]string{best, string(Optimum)}, d.nameable()...))
		keyword := name == best || name == string(Optimum)
		switch {
		case keyword && slices.ContainsFunc(d.nameable(), func(label string) bool { return strings.EqualFold(label, name) }):
			r.fail(n, "%s is a solver's label too; give that solver another", name)
		case name == string(Optimum):
			return Reference{Kind: Optimum}
		case ok && !keyword:
			return Reference{Kind: BestOf, Solvers: []string{name}}
		}
		return Reference{}
	}
	kinds := texts(BestOf, BestMean, objectiveOf, BoundOf)
	f := r.fields(n, words(kinds...))
	if len(n.pairs) != 1 {
		r.fail(n, "must have exactly one of the keys %s", strings.Join(kinds, ", "))
		return Reference{}
	}
	var reference Reference
	for kind, value := range f {
		reference = Reference{Kind: ReferenceKind(kind), Solvers: r.choices(value, "solver label", d.nameable())}
	}
	if reference.Kind == objectiveOf {
		if reference.Kind = BestOf; len(reference.Solvers) > 1 {
			r.fail(f[objectiveOf], "takes one solver; for the best of several, use best_of")
		}
	}
	return reference
}

// nameable lists the labels that a table may name: in a quick version, the full one's too.
func (d *draft) nameable() []string {
	labels := d.labels()
	if d.full != nil {
		for _, label := range d.full.labels() {
			if !slices.Contains(labels, label) {
				labels = append(labels, label)
			}
		}
	}
	return labels
}

func texts[T ~string](values ...T) []string {
	names := make([]string, len(values))
	for i, value := range values {
		names[i] = string(value)
	}
	return names
}
