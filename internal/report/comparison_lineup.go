package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/study"
)

// A lineup says which solvers a comparison sets side by side, on what and where.
type lineup struct {
	title   string
	block   *block // the metric
	entries []int
	cells   []int    // all the entries run on each
	remarks []string // on who is left out, and why
}

// comparisonTables returns the tables of the part [sheet.Statistics].
func (r *Results) comparisonTables() ([]sheet.Table, error) {
	comparisons, err := r.comparisons()
	var tables []sheet.Table
	for _, c := range comparisons {
		tables = append(tables, r.rankTable(c))
		if len(c.instances) > 0 {
			tables = append(tables, c.pairTable())
		}
	}
	return tables, err
}

// verdicts returns a sentence for each comparison on the objective or a measure.
func (r *Results) verdicts() []string {
	comparisons, _ := r.comparisons() // Document reports the error
	var verdicts []string
	for _, c := range comparisons {
		if !c.onEffort() {
			verdicts = append(verdicts, c.title+": "+c.verdict())
		}
	}
	return verdicts
}

// compareAll makes the spec's comparisons, or else the default ones.
func (r *Results) compareAll() ([]*comparison, error) {
	var lineups []lineup
	for _, declared := range r.plan.Comparisons {
		l, err := r.newLineup(declared)
		if err != nil {
			return nil, fmt.Errorf("comparison %q: %w", declared.Title, err)
		}
		lineups = append(lineups, r.divide(l)...)
	}
	if len(r.plan.Comparisons) == 0 {
		var err error
		if lineups, err = r.defaultLineups(); err != nil {
			return nil, err
		}
	}
	comparisons := make([]*comparison, len(lineups))
	for i, l := range lineups {
		comparisons[i] = r.compare(l)
	}
	return comparisons, nil
}

// comparedNouns names the metrics that can be compared.
var comparedNouns = map[study.Metric]string{
	study.Error: "objective", study.Time: "time", study.CPU: "CPU time", study.Nodes: "node count",
}

func (l *lineup) noun() string { return cmp.Or(l.block.Measure, comparedNouns[l.block.Metric]) }

func (l *lineup) onEffort() bool { return l.block.Metric != study.Error }

func (r *Results) newLineup(declared study.Comparison) (lineup, error) {
	if comparedNouns[declared.Metric] == "" {
		return lineup{}, fmt.Errorf("the metric %q cannot be compared", declared.Metric)
	}
	b, err := r.newBlock(study.Block{Solvers: declared.Solvers, Metric: declared.Metric, Measure: declared.Measure})
	if err != nil {
		return lineup{}, err
	}
	l := lineup{block: b, entries: b.entries}
	l.title = cmp.Or(declared.Title, "Solvers by "+l.noun())
	for c := range r.plan.Cells {
		if declared.Where.Selects(&r.plan.Cells[c]) && r.plan.Cells[c].Count > 0 {
			l.cells = append(l.cells, c)
		}
	}
	return l, nil
}

// without leaves out some solvers, and says why.
func (r *Results) without(l lineup, why string, out func(Counts) bool) lineup {
	var kept, dropped []int
	for _, entry := range l.entries {
		if out(r.countOn(entry, l.cells)) {
			dropped = append(dropped, entry)
		} else {
			kept = append(kept, entry)
		}
	}
	if len(dropped) > 0 {
		l.entries = kept
		l.remarks = append(slices.Clip(l.remarks), "Not compared, "+why+": "+strings.Join(r.labelsOf(dropped), ", ")+".")
	}
	return l
}

func (r *Results) countOn(entry int, cells []int) (counts Counts) {
	for _, c := range cells {
		r.count(&counts, entry, c)
	}
	return counts
}

func (r *Results) labelsOf(entries []int) []string {
	labels := make([]string, len(entries))
	for i, entry := range entries {
		labels[i] = r.plan.Entries[entry].Label
	}
	return labels
}

// divide makes a lineup for each set of cells that some solver runs on, with all the solvers
// that cover it, widest first. So a solver with few cells does not shrink the others' sample.
func (r *Results) divide(l lineup) []lineup {
	l = r.without(l, "for want of results", func(c Counts) bool { return c.Tasks > 0 && c.Done == 0 })
	own := func(entry int, cells []int) []int {
		return slices.DeleteFunc(slices.Clone(cells), func(c int) bool { return !r.runsOn(entry, c) })
	}
	covering := func(cells []int) []int {
		return slices.DeleteFunc(slices.Clone(l.entries), func(entry int) bool {
			return slices.ContainsFunc(cells, func(c int) bool { return !r.runsOn(entry, c) })
		})
	}
	var parts []lineup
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
		if len(part.cells) > 0 && !slices.ContainsFunc(parts, func(p lineup) bool { return slices.Equal(p.cells, part.cells) }) {
			part.entries = covering(part.cells)
			if len(part.cells) < len(l.cells) {
				part.title += r.scope(part.cells, l.cells)
			}
			parts = append(parts, part)
		}
	}
	slices.SortStableFunc(parts, func(a, b lineup) int { return len(b.cells) - len(a.cells) })
	return parts
}

// scope tells some cells from the rest, as in " (n = 12, 15)".
func (r *Results) scope(some, all []int) string {
	values := func(key string, cells []int) (values []string) {
		seen := map[string]bool{}
		for _, c := range cells {
			if value := r.plan.Cells[c].Values[key]; !seen[value] {
				values, seen[value] = append(values, value), true
			}
		}
		return values
	}
	var parts []string
	for _, key := range r.plan.Keys {
		if own := values(key, some); len(own) < len(values(key, all)) {
			parts = append(parts, key+" = "+strings.Join(own, ", "))
		}
	}
	if len(parts) == 0 {
		return " (some cells)"
	}
	return " (" + strings.Join(parts, "; ") + ")"
}
