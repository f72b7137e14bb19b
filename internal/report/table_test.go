package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// digest writes each row as its values, then each cell to six digits with its marks.
func digest(table sheet.Table) string {
	var rows []string
	for _, row := range table.Rows {
		text := strings.Join(row.Values, ",") + ":"
		for _, cell := range row.Cells {
			switch {
			case cell.Value != nil:
				text += fmt.Sprintf(" %.6g", *cell.Value)
			case cell.Instances == 0:
				text += " _"
			default:
				text += " -"
			}
			for _, mark := range cell.Marks {
				text += mark.Symbol()
			}
		}
		rows = append(rows, text)
	}
	return strings.Join(rows, " | ")
}

// The expected figures are worked by hand from the results in study.
func TestFigures(t *testing.T) {
	of := func(kind study.ReferenceKind, labels ...string) study.Reference {
		return study.Reference{Kind: kind, Solvers: labels}
	}
	all := []study.Stat{study.Mean, study.Median, study.Min, study.Max, study.SD, study.Sum, study.Count}
	cases := []struct {
		name, solver string
		block        study.Block
		want         string
	}{
		{"statistics", "sa", study.Block{Metric: study.Value, Runs: study.BestRun, Stats: all},
			"10: 103.333 100 0 210 105.04 310 3 | 20: 62.5* 62.5* 45* 80* 24.7487* 125* 2*"},
		{"no deviation of one", "dm", study.Block{Metric: study.Value, Stats: []study.Stat{study.SD}}, "10: 97.5961 | 20: -*!"},
		{"a missed zero is left out", "dm", study.Block{Metric: study.Error}, "10: 5* | 20: 33.3333*!"},
		{"a reached zero counts", "sa", study.Block{Metric: study.Error}, "10: 6.66667 | 20: 5.55556*?"},
		{"best run", "sa", study.Block{Metric: study.Error, Runs: study.BestRun}, "10: 1.66667 | 20: 0*?"},
		{"worst run", "sa", study.Block{Metric: study.Error, Runs: study.WorstRun}, "10: 11.6667 | 20: 11.1111*?"},
		{"exactly 0 within tolerance", "dm", study.Block{Metric: study.Error, Stats: []study.Stat{study.Min}}, "10: 0* | 20: 33.3333*!"},
		{"deviation from zero", "dm", study.Block{Metric: study.Deviation}, "10: 5 | 20: 15*!"},
		{"ratio", "sa", study.Block{Metric: study.Ratio}, "10: 1.06667 | 20: 1.05556*?"},
		{"optimum", "sa", study.Block{Metric: study.Error, Reference: of(study.Optimum)}, "10: 6.66667 | 20: -*"},
		{"best of", "sa", study.Block{Metric: study.Deviation, Reference: of(study.BestOf, "dm")}, "10: 5 | 20: -10*"},
		{"best of a pending solver", "dm", study.Block{Metric: study.Deviation, Reference: of(study.BestOf, "sa", "bb")}, "10: 1.66667? | 20: 15*!?"},
		{"best mean", "sa", study.Block{Metric: study.Deviation, Reference: of(study.BestMean, "sa", "dm")}, "10: 5 | 20: 0*?"},
		{"bound of", "sa", study.Block{Metric: study.Error, Reference: of(study.BoundOf, "exact")}, "10: 10* | 20: 29.1667*"},
		{"a reference itself", "sa", study.Block{Metric: study.Yardstick, Reference: of(study.BoundOf, "exact")}, "10: 150* | 20: 50*"},
		{"bound", "exact", study.Block{Metric: study.Bound}, "10: 150* | 20: 50!^"},
		{"no bound", "dm", study.Block{Metric: study.Bound}, "10: -* | 20: -*!"},
		{"bound ratio", "exact", study.Block{Metric: study.BoundRatio}, "10: 1* | 20: 0.819444!^?"},
		{"hits", "dm", study.Block{Metric: study.Hits}, "10: 1 | 20: 0!?"},
		{"share of runs that hit", "sa", study.Block{Metric: study.Hits}, "10: 1.5 | 20: 1.5*?"},
		{"hits of the best run", "sa", study.Block{Metric: study.Hits, Runs: study.BestRun}, "10: 2 | 20: 2*?"},
		{"solved", "exact", study.Block{Metric: study.Solved}, "10: 2* | 20: 0!^"},
		{"nodes", "exact", study.Block{Metric: study.Nodes}, "10: 150* | 20: 525!^"},
		{"solved only", "exact", study.Block{Metric: study.Nodes, SolvedOnly: true}, "10: 150* | 20: -*!"},
		{"a crash has no time", "dm", study.Block{Metric: study.Time}, "10: 0.105 | 20: 0.06*!"},
		{"cpu", "dm", study.Block{Metric: study.CPU}, "10: 0.21 | 20: 0.12*!"},
		{"memory", "exact", study.Block{Metric: study.Memory}, "10: 150* | 20: -*!"},
		{"best run of a maximised measure", "sa", study.Block{Metric: study.Value, Measure: "reward", Runs: study.BestRun}, "10: 896.667 | 20: 937.5*"},
		{"error of a maximised measure", "dm", study.Block{Metric: study.Error, Measure: "reward"}, "10: 0.537037 | 20: 1.57068*!"},
		{"a proof does not carry over", "dm", study.Block{Metric: study.Error, Measure: "slack", Reference: of(study.Optimum)}, "10: -* | 20: -*!"},
		{"best known measure", "dm", study.Block{Metric: study.Deviation, Measure: "slack"}, "10: 13.3333? | 20: 0*!"},
		{"nothing yet", "bb", study.Block{Metric: study.Solved}, "10: -"},
	}
	var tables []study.Table
	for _, c := range cases {
		if c.block.Solvers = []string{c.solver}; c.block.Stats == nil {
			c.block.Stats = []study.Stat{study.Mean}
		}
		tables = append(tables, study.Table{Rows: []string{"n"}, Blocks: []study.Block{c.block}})
	}
	plan, results := smallStudy(tables...)
	for i, table := range document(t, load(t, plan, results)).Tables {
		if got := digest(table); got != cases[i].want {
			t.Errorf("%s:\n got %s\nwant %s", cases[i].name, got, cases[i].want)
		}
	}
}

func TestRowsAndColumns(t *testing.T) {
	least := func(labels ...string) []study.Block {
		return []study.Block{{Solvers: labels, Metric: study.Value, Runs: study.BestRun, Stats: []study.Stat{study.Min}}}
	}
	cases := []struct {
		table study.Table
		want  string
	}{
		{study.Table{Blocks: least("dm", "sa"), Total: true}, ": 5*! 0*"},
		{study.Table{Rows: []string{"n"}, Blocks: least("dm", "bb"), Total: true}, "10: 5 - | 20: 60*! _ | : 5*! -"},
		{study.Table{Rows: []string{"n"}, Where: study.Filter{"n": {"20"}}, Blocks: least("dm", "bb")}, "20: 60*!"},
		{study.Table{Rows: []string{"n"}, Where: study.Filter{"n": {"20"}}, Blocks: least("bb")}, ""},
		{study.Table{Rows: []string{"solver", "n"}, Blocks: least("sa", "bb"), Total: true}, "sa,10: 0 | sa,20: 45* | bb,10: - | sa,: 0* | bb,: -"},
		{study.Table{Rows: []string{"solver"}, Across: []string{"n"}, Blocks: least("dm", "bb")}, "dm: 5 60*! | bb: - _"},
		{study.Table{Rows: []string{"instance"}, Blocks: least("sa")}, "1: 100 | 2: 0 | 3: 210 | 4: 45 | 5: 80*"},
		{study.Table{Rows: []string{"instance"}, Across: []string{"n"}, Blocks: least("sa")}, "1: 100 45 | 2: 0 80* | 3: 210 _"},
	}
	plan, results := smallStudy()
	for _, c := range cases {
		plan.Tables = append(plan.Tables, c.table)
	}
	r := load(t, plan, results)
	for i, table := range document(t, r).Tables {
		if got := digest(table); got != cases[i].want {
			t.Errorf("table %d:\n got %s\nwant %s", i+1, got, cases[i].want)
		}
	}
	golden(t, "layouts.txt", written(t, r, "text", 0))
}

func TestJoin(t *testing.T) {
	plan, results := smallStudy(study.Table{Blocks: []study.Block{{Solvers: []string{"dm", "twin"}, Metric: study.Value, Stats: []study.Stat{study.Sum}}}})
	kept := records(plan, results)
	retried, stranger := kept[len(kept)-2], kept[0]
	retried.Result, stranger.ID = *found(85), study.ID{9}
	plan.Entries = append(plan.Entries, study.Entry{Label: "twin", Solver: "dm", Runs: 1})

	r := loadRecords(t, plan, append(kept, retried, stranger, stranger))
	if got := digest(document(t, r).Tables[0]); got != ": 460 460" {
		t.Errorf("the sums of a retried solver and of its twin are %s", got)
	}
	p := r.Progress()
	p.CPUSeconds = 0
	if want := (Counts{Tasks: 28, Done: 23, Pending: 5, Optimal: 2, Feasible: 20, None: 1, Limited: 2}); p.Counts != want || p.Others != 1 {
		t.Errorf("progress is %+v with %d others, want %+v with 1", p.Counts, p.Others, want)
	}
}

func TestOrderOfStorageChangesNothing(t *testing.T) {
	plan, results := wide(20)
	kept := records(plan, results)
	forwards := written(t, loadRecords(t, plan, kept), "json", 0)
	slices.Reverse(kept)
	if written(t, loadRecords(t, plan, kept), "json", 0) != forwards {
		t.Error("the report depends on the order of the records")
	}
}

func TestFaults(t *testing.T) {
	for _, c := range []struct {
		task   int
		result *solvers.Result
		want   string
	}{
		{1, found(100 - 1e-8), ""},
		{1, found(99), "n=10, instance 1: dm found 99, but exact proved the optimum 100."},
		{4, proof(90), "n=10, instance 1: bb proved the optimum 90, but exact proved the optimum 100."},
		{12, found(199), "n=10, instance 3: sa (run 1) found 199, below the published optimum 200."},
		{5, proof(3), "n=10, instance 2: exact proved the optimum 3, above the published optimum 0."},
		{5, proof(1e-13), ""},
		{20, found(59), "n=20, instance 2: dm found 59, but exact gave the lower bound 60."},
	} {
		plan, results := smallStudy()
		results[c.task] = c.result
		r := load(t, plan, results)
		if got := strings.Join(document(t, r).Faults, " "); got != c.want || (r.Faults() == 0) != (c.want == "") {
			t.Errorf("%d faults:\n got %s\nwant %s", r.Faults(), got, c.want)
		}
		for _, format := range []string{"text", "markdown", "csv", "json"} {
			top := strings.SplitAfterN(written(t, r, format, 0), "\n", 5)
			if !strings.Contains(strings.Join(top[:min(len(top), 4)], ""), c.want) {
				t.Errorf("%s does not begin with %q", format, c.want)
			}
		}
	}
}
