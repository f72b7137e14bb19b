package experiments

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers"
)

// block reads a block's own keys over those of its table.
func (r *reader) block(d *draft, own, table fields) study.Block {
	f := table.with(own)
	measures := r.measureNames()

	b := study.Block{Label: r.text(f["label"]), Solvers: d.Labels(), Metric: study.Error, Runs: study.MeanRun, SolvedOnly: r.flag(f["solved_only"])}
	if f["solvers"] != nil {
		r.blockSolvers(d, f["solvers"], &b)
	}
	b.Measure, _ = r.choice(f["measure"], "measure", measures)
	metrics := texts(study.Value, study.Bound, study.Error, study.Deviation, study.Ratio, study.BoundRatio, study.Yardstick,
		study.Hits, study.Solved, study.Nodes, study.Time, study.CPU, study.Memory)
	// Release 1.0.0 lacks these, so a measure of somebody's own problem may have such a name, and keeps it.
	metrics = append(metrics, slices.DeleteFunc(texts(study.Infeasible, study.SearchTime, study.TimeToBest), func(name string) bool { return slices.Contains(measures, name) })...)
	switch name, ok := r.choice(f["metric"], "metric", slices.Concat(metrics, measures)); {
	case !ok:
	case slices.Contains(metrics, name):
		b.Metric = study.Metric(name)
	case own["measure"] != nil && b.Measure != name:
		r.fail(own["measure"], "the metric is the measure %s already", name)
	default:
		b.Metric, b.Measure = study.Value, name
	}
	if runs, ok := r.choice(f["runs"], "way to combine runs", texts(study.MeanRun, study.BestRun, study.WorstRun, study.EachRun)); ok {
		b.Runs = study.Runs(runs)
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
	compares := slices.Contains([]study.Metric{study.Error, study.Deviation, study.Ratio, study.Yardstick, study.Hits}, b.Metric)
	if unused("reference", compares || b.Metric == study.BoundRatio) {
		b.Reference = study.Reference{}
	}
	if unused("measure", compares || b.Metric == study.Value) {
		b.Measure = ""
	}
	if unused("stats", !b.Metric.Counts()) {
		b.Stats = nil
	}
	if !unused("hit_digits", b.Metric == study.Hits) && f["hit_digits"] != nil {
		b.HitDigits = new(r.integer(f["hit_digits"], 0, maxDigits, 0))
	}
	if !unused("at", compares && b.Metric != study.Yardstick || b.Metric == study.Value) && f["at"] != nil {
		if b.At = parsed(r, f["at"], 0, parseShare); b.Measure != "" {
			r.fail(f["at"], "a trace has the objective, and not the measure %s", b.Measure)
		}
		r.needTraces(d, f["at"], b.Solvers, true)
	}
	r.checkMeasure(b, f["reference"])
	return b
}

func parseShare(text string) (float64, error) {
	number, percent := strings.CutSuffix(text, "%")
	x, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if percent {
		x /= 100
	}
	if err != nil || !(x > 0 && x <= 1) {
		return 0, fmt.Errorf("must be a share of the limit, above 0 and at most 1, such as 0.25, not %q", text)
	}
	return x, nil
}

// checkMeasure refuses a reference that says nothing about the block's measure.
func (r *reader) checkMeasure(b study.Block, reference *node) {
	i := slices.IndexFunc(r.problem.Measures, func(m solvers.Measure) bool { return m.Name == b.Measure })
	if i >= 0 && (b.Reference.Kind == study.BoundOf || b.Reference.Kind == study.Listed || b.Reference.Kind == study.Optimum && !r.problem.Measures[i].Equivalent) {
		r.fail(reference, "%s is about the objective, not the measure %s; use best or best_of", b.Reference.Kind, b.Measure)
	}
}

func (r *reader) stats(n *node) []study.Stat {
	if n == nil {
		return []study.Stat{study.Mean}
	}
	var stats []study.Stat
	for _, name := range r.choices(n, "statistic", texts(study.Mean, study.Median, study.Min, study.Max, study.SD, study.CI, study.Sum, study.Count)) {
		stats = append(stats, study.Stat(name))
	}
	return stats
}

func (r *reader) reference(d *draft, n *node) study.Reference {
	const best, objectiveOf = "best", "objective_of"
	if n == nil {
		return study.Reference{}
	}
	if n.Kind != yamltree.Map {
		name, ok := r.choice(n, "reference", slices.Concat([]string{best, string(study.Optimum)}, d.nameable(), texts(study.Listed)))
		keyword := name == best || name == string(study.Optimum)
		switch {
		case keyword && slices.ContainsFunc(d.nameable(), func(label string) bool { return strings.EqualFold(label, name) }):
			r.fail(n, "%s is a solver's label too; give that solver another", name)
		case name == string(study.Optimum):
			return study.Reference{Kind: study.Optimum}
		case name == string(study.Listed) && !slices.Contains(d.nameable(), name):
			return study.Reference{Kind: study.Listed}
		case ok && !keyword:
			return study.Reference{Kind: study.BestOf, Solvers: d.expand([]string{name})}
		}
		return study.Reference{}
	}
	kinds := texts(study.BestOf, study.BestMean, objectiveOf, study.BoundOf)
	f := r.fields(n, words(kinds...))
	if len(n.Pairs) != 1 {
		r.fail(n, "must have exactly one of the keys %s", strings.Join(kinds, ", "))
		return study.Reference{}
	}
	var reference study.Reference
	for kind, value := range f {
		reference = study.Reference{Kind: study.ReferenceKind(kind), Solvers: r.solverLabels(d, value)}
	}
	if reference.Kind == objectiveOf {
		if reference.Kind = study.BestOf; len(reference.Solvers) > 1 {
			r.fail(f[objectiveOf], "takes one solver; for the best of several, use best_of")
		}
	}
	return reference
}

func texts[T ~string](values ...T) []string {
	names := make([]string, len(values))
	for i, value := range values {
		names[i] = string(value)
	}
	return names
}
