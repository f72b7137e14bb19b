package comparison

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/report/metric"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/study"
)

// A selection says which solvers a comparison sets side by side, on what and where.
type selection struct {
	title   string
	block   *metric.Block // the metric
	entries []int
	cells   []int    // all the entries run on each
	remarks []string // on who is left out, and why
	// family is the label of a varied solver, if the entries are its settings.
	family string
	// incomplete says that some of the chosen entries are left out, for not running on these cells or having no result.
	incomplete bool
	// outdone counts, for an entry that stands for its varied solver, the other settings.
	outdone map[int]int
}

// Tables returns the tables of the part [sheet.Statistics].
func Tables(r *results.Set, comparisons []*Comparison) []sheet.Table {
	var tables []sheet.Table
	for _, c := range comparisons {
		switch t := rankTable(r, c); {
		case len(c.instances) == 0:
			tables = append(tables, t)
		case c.family != "":
			tables = append(tables, c.settingsTable(t))
		default:
			tables = append(tables, t, c.pairTable())
		}
	}
	return tables
}

// All compares the settings of each varied solver, and then makes the spec's comparisons, or else the default ones.
func All(r *results.Set) ([]*Comparison, error) {
	settings, err := calibrations(r)
	if err != nil {
		return nil, err
	}
	var selections []selection
	for _, declared := range r.Plan().Comparisons {
		l, err := newSelection(r, declared)
		if err != nil {
			return nil, fmt.Errorf("comparison %q: %w", declared.Title, err)
		}
		selections = append(selections, divide(r, l)...)
	}
	if len(r.Plan().Comparisons) == 0 {
		if selections, err = defaultSelections(r, settings); err != nil {
			return nil, err
		}
	}
	return append(settings, compareAll(r, selections)...), nil
}

// comparedNouns names the metrics that can be compared.
var comparedNouns = map[study.Metric]string{
	study.Error: "objective", study.Time: "time", study.CPU: "CPU time", study.Nodes: "node count",
	study.TimeToBest: "time to best", study.SearchTime: "search time",
}

func (l *selection) noun() string { return cmp.Or(l.block.Measure, comparedNouns[l.block.Metric]) }

func (l *selection) onEffort() bool { return l.block.Metric != study.Error }

func newSelection(r *results.Set, declared study.Comparison) (selection, error) {
	if comparedNouns[declared.Metric] == "" {
		return selection{}, fmt.Errorf("the metric %q cannot be compared", declared.Metric)
	}
	b, err := metric.NewBlock(r, study.Block{Solvers: declared.Solvers, Metric: declared.Metric, Measure: declared.Measure})
	if err != nil {
		return selection{}, err
	}
	l := selection{block: b, entries: b.Entries, family: familyOf(r, b.Entries)}
	if l.title = "Solvers"; l.family != "" {
		l.title = "Settings of " + l.family
	}
	l.title = cmp.Or(declared.Title, l.title+" by "+l.noun())
	for c := range r.Plan().Cells {
		if declared.Where.Selects(&r.Plan().Cells[c]) && r.Plan().Cells[c].Count > 0 {
			l.cells = append(l.cells, c)
		}
	}
	return l, nil
}

// without leaves out some solvers, and says why.
func without(r *results.Set, l selection, why string, out func(entry int, c results.Counts) bool) selection {
	var kept, dropped []int
	for _, entry := range l.entries {
		if out(entry, r.CountOn(entry, l.cells)) {
			dropped = append(dropped, entry)
		} else {
			kept = append(kept, entry)
		}
	}
	if len(dropped) > 0 {
		l.entries = kept
		l.remarks = append(slices.Clip(l.remarks), "Not compared, "+why+": "+strings.Join(labelsOf(r, dropped), ", ")+".")
	}
	return l
}

func labelsOf(r *results.Set, entries []int) []string {
	labels := make([]string, len(entries))
	for i, entry := range entries {
		labels[i] = r.Plan().Entries[entry].Label
	}
	return labels
}

// divide makes a selection for each set of cells that some solver runs on, with all the solvers
// that cover it, widest first. So a solver with few cells does not shrink the others' sample.
func divide(r *results.Set, l selection) []selection {
	chosen := len(l.entries)
	l = without(r, l, "for want of results", func(_ int, c results.Counts) bool { return c.Tasks > 0 && c.Done == 0 })
	own := func(entry int, cells []int) []int {
		return slices.DeleteFunc(slices.Clone(cells), func(c int) bool { return !r.RunsOn(entry, c) })
	}
	covering := func(cells []int) []int {
		return slices.DeleteFunc(slices.Clone(l.entries), func(entry int) bool {
			return slices.ContainsFunc(cells, func(c int) bool { return !r.RunsOn(entry, c) })
		})
	}
	var parts []selection
	for _, entry := range l.entries {
		part := l
		if part.cells = own(entry, l.cells); len(covering(part.cells)) < 2 {
			// Nobody runs on all its cells, so it meets the solver that shares most of them.
			var widest []int
			for _, other := range l.entries {
				if shared := own(other, part.cells); other != entry && len(shared) > len(widest) {
					widest = shared
				}
			}
			part.cells = widest
		}
		if len(part.cells) > 0 && !slices.ContainsFunc(parts, func(p selection) bool { return slices.Equal(p.cells, part.cells) }) {
			part.entries = covering(part.cells)
			part.incomplete = len(part.entries) < chosen
			if len(part.cells) < len(l.cells) {
				part.title += scope(r, part.cells, l.cells)
			}
			parts = append(parts, part)
		}
	}
	slices.SortStableFunc(parts, func(a, b selection) int { return len(b.cells) - len(a.cells) })
	return parts
}

// scope tells some cells from the rest, as in " (n = 12, 15)".
func scope(r *results.Set, some, all []int) string {
	values := func(key string, cells []int) (values []string) {
		seen := map[string]bool{}
		for _, c := range cells {
			if value := r.Plan().Cells[c].Values[key]; !seen[value] {
				values, seen[value] = append(values, value), true
			}
		}
		return values
	}
	var parts []string
	for _, key := range r.Plan().Keys {
		if own := values(key, some); len(own) < len(values(key, all)) {
			parts = append(parts, key+" = "+strings.Join(own, ", "))
		}
	}
	if len(parts) == 0 {
		return " (some cells)"
	}
	return " (" + strings.Join(parts, "; ") + ")"
}
