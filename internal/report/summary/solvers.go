package summary

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/table"
	"github.com/schedlab/schedlab/internal/study"
)

// A row is a solver's figures over all its instances.
type row struct {
	sheet.Row
	label string
	entry int // −1 for a rival
	// error is infinite if there is none, and instances counts those that the solver has a result for.
	error                 float64
	instances, zeroMissed int
	// partial says that a figure leaves out some instances or runs, beside those proved infeasible.
	partial, provisional bool
}

var headings = map[study.Metric]string{
	study.Error: "error %", study.Hits: "hits", study.Solved: "proved", study.Time: "time (s)", study.CPU: "CPU (s)",
}

// overall declares the table, with the figures that the spec's own tables have of rivals for the same metrics.
func overall(plan *study.Plan) *study.Table {
	t := &study.Table{Rows: []string{study.SolverKey}, Proofs: true}
	for _, m := range []study.Metric{study.Error, study.Hits, study.Solved, plan.TimeMetric()} {
		b := study.Block{Solvers: plan.Labels(), Metric: m, Stats: []study.Stat{study.Mean}}
		for _, rival := range plan.Rivals {
			b.Rivals = append(b.Rivals, rival.Name)
		}
		for _, declared := range plan.Tables {
			for _, figure := range declared.Rivals {
				if own := &declared.Blocks[figure.Block]; own.Metric == m && plain(own) && len(declared.Where) == 0 {
					figure.Block = len(t.Blocks)
					t.Rivals = append(t.Rivals, figure)
					if !slices.Contains(b.Rivals, figure.Solver) {
						b.Rivals = append(b.Rivals, figure.Solver)
					}
				}
			}
		}
		if m == study.Solved {
			b.Rivals = nil
		}
		t.Blocks = append(t.Blocks, b)
	}
	return t
}

// plain reports whether a block takes its metric as the summary does: of the objective at the end, as the
// mean of all runs, and strictly against the default reference.
func plain(b *study.Block) bool {
	return b.Measure == "" && b.At == 0 && b.Runs != study.BestRun && b.Runs != study.WorstRun && !b.SolvedOnly &&
		b.HitDigits == nil && b.Reference.Kind == study.BestKnown
}

// addSolvers puts the solvers with the most instances first, and among those the best.
func addSolvers(r *results.Set, s *sheet.Summary, progress results.Progress) ([]row, error) {
	t, err := table.Tabulate(r, overall(r.Plan()))
	if err != nil {
		return nil, err
	}
	var rows []row
	for _, own := range t.Rows {
		if v := newRow(r, own, progress); v.entry >= 0 || v.instances > 0 {
			rows = append(rows, v)
		}
	}
	slices.SortStableFunc(rows, func(a, b row) int {
		return cmp.Or(b.instances-a.instances, a.zeroMissed-b.zeroMissed, cmp.Compare(a.error, b.error))
	})
	s.Solvers = sheet.Table{Title: "of the solvers' overall figures", Keys: t.Keys, Columns: t.Columns}
	for c := range t.Columns {
		t.Columns[c].Heading = []string{headings[study.Metric(t.Columns[c].Metric)]}
		s.Extra = append(s.Extra, t.Columns[c].Metric == string(study.Solved))
	}
	unlike := slices.ContainsFunc(rows, func(v row) bool { return v.instances != rows[0].instances })
	if unlike {
		s.Solvers.Columns = append(s.Solvers.Columns, sheet.Column{Heading: []string{"instances"}})
		s.Extra = append(s.Extra, true)
	}
	seen := map[string]bool{}
	for _, v := range rows {
		family := v.label
		if v.entry >= 0 {
			family = r.Plan().Entries[v.entry].Family()
		}
		if unlike {
			v.Cells = append(v.Cells, sheet.Cell{Value: new(float64(v.instances))})
		}
		s.Solvers.Rows, s.Minor, seen[family] = append(s.Solvers.Rows, v.Row), append(s.Minor, seen[family]), true
	}
	s.Solvers.Notes = []sheet.Note{{Text: "Errors and times are means over the instances, each as the mean of its runs. A hit is an instance on which the reference is reached."}}
	return rows, nil
}

func newRow(r *results.Set, own sheet.Row, progress results.Progress) row {
	v := row{Row: own, label: own.Values[0], error: math.Inf(1), zeroMissed: own.Cells[0].ZeroMissed}
	if x := own.Cells[0].Value; x != nil {
		v.error = *x
	}
	v.entry = slices.IndexFunc(r.Plan().Entries, func(e study.Entry) bool { return e.Label == v.label })
	if v.entry < 0 {
		v.Values = []string{v.label + " (published)"}
	}
	for c := range v.Cells {
		cell := &v.Cells[c]
		if cell.Value != nil {
			v.instances = max(v.instances, cell.Count+cell.Infeasible)
		}
		// Every solver leaves out the same infeasible instances, so they call for no mark.
		if v.entry >= 0 && cell.Count+cell.Infeasible == cell.Instances {
			if counts := progress.Entries[v.entry]; counts.Pending+counts.Failed+counts.Missed == 0 {
				cell.Marks = slices.DeleteFunc(slices.Clone(cell.Marks), func(m sheet.Mark) bool { return m == sheet.Partial })
			}
		}
		v.partial = v.partial || slices.Contains(cell.Marks, sheet.Partial)
		v.provisional = v.provisional || slices.Contains(cell.Marks, sheet.Provisional)
		cell.Best = false // bold would crown a winner that no test has
	}
	return v
}

// rivalsAhead names the published solvers that no solver run here beats, since the tests leave them out.
func rivalsAhead(rows []row) []sheet.Fact {
	var labels []string
	for _, v := range rows {
		if v.entry < 0 && !v.partial && !math.IsInf(v.error, 1) &&
			!slices.ContainsFunc(rows, func(ours row) bool { return ours.entry >= 0 && !ours.partial && ours.error <= v.error }) {
			labels = append(labels, v.label)
		}
	}
	if labels == nil {
		return nil
	}
	return []sheet.Fact{same("", "No solver run here matches the published mean error of "+literal.Some(labels, fewNamed)+", which no test covers.")}
}
