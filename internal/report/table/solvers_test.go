package table_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/schedlab/schedlab/internal/report/reporttest"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/table"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

func wantFigures(t *testing.T, r *results.Set, wants ...string) {
	t.Helper()
	tables, err := table.All(r)
	reporttest.Must(t, err)
	var got []string
	for _, computed := range tables {
		got = append(got, reporttest.Figures(computed))
	}
	if !slices.Equal(got, wants) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(wants, "\n"))
	}
}

func cellsOf(counts ...int) (cells []study.Cell) {
	for i, count := range counts {
		values := solvers.Values{"n": string(rune('1' + i))}
		cells = append(cells, study.Cell{Values: values, Recipe: values, Count: count})
	}
	return cells
}

func found(objectives ...float64) (all []*solvers.Result) {
	for _, x := range objectives {
		all = append(all, reporttest.Found(x))
	}
	return all
}

var mean = []study.Stat{study.Mean}

func TestVariedOptionsAreKeys(t *testing.T) {
	plan := &study.Plan{Keys: []string{"n"}, Cells: cellsOf(1, 1)}
	block := study.Block{Metric: study.Value, Stats: mean}
	for _, levels := range []string{"1x", "1y", "2x", "2y"} {
		e := study.Entry{Base: "sa", Solver: levels, Runs: 1, Varied: []study.Level{{Key: "t", Value: levels[:1]}, {Key: "c", Value: levels[1:]}}}
		e.Label = e.Name(nil)
		plan.Entries, block.Solvers = append(plan.Entries, e), append(block.Solvers, e.Label)
	}
	plan.Entries, block.Solvers = append(plan.Entries, reporttest.Entry("dm", 1)), append(block.Solvers, "dm")
	blocks := []study.Block{block}
	plan.Tables = []study.Table{
		{Rows: []string{"t"}, Across: []string{"c"}, Blocks: blocks},
		{Rows: []string{"solver", "c"}, Across: []string{"n"}, Blocks: blocks},
		{Rows: []string{"t", "n"}, Total: true, Blocks: blocks},
	}
	wantFigures(t, reporttest.Load(t, plan, found(1, 2, 3, 4, 5, 11, 12, 13, 14, 15)),
		"1: 6 10 7 10 | 2: 8 10 9 10",
		"sa t=1,x: 1 11 | sa t=1,y: 2 12 | sa t=2,x: 3 13 | sa t=2,y: 4 14 | dm,: 5 15",
		"1,1: 1 2 5 | 1,2: 11 12 15 | 2,1: 3 4 5 | 2,2: 13 14 15 | 1,: 6 7 10 | 2,: 8 9 10")
}

func TestRivalsByCellAndByInstance(t *testing.T) {
	figure := func(n string, x float64) study.PublishedFigure {
		return study.PublishedFigure{Solver: "cell", Values: map[string]string{"n": n}, Mean: &x}
	}
	plan := &study.Plan{
		Keys: []string{"n"}, Cells: cellsOf(1, 3), Entries: []study.Entry{reporttest.Entry("a", 1), reporttest.Entry("b", 1)},
		Rivals: []study.Rival{{Name: "each", Results: []study.RivalResult{{Metric: study.Value, Value: 80}, {Cell: 1, Metric: study.Value, Value: 110}}}},
		Tables: []study.Table{{
			Rows: []string{"n"}, Total: true, Rivals: []study.PublishedFigure{figure("1", 2), figure("2", 6)},
			Blocks: []study.Block{{Solvers: []string{"a"}, Rivals: []string{"cell", "each"}, Metric: study.Error, Stats: mean}},
		}},
	}
	// The rival's 80 is the first instance's reference.
	wantFigures(t, reporttest.Load(t, plan, found(100, 100, 100, 100, 100, 100, 100, 100)), "1: 25 2 0 | 2: 0 6 10* | : 6.25 5 5*")
}

func TestFiguresAtAShareOfTheLimit(t *testing.T) {
	plan := &study.Plan{Keys: []string{"n"}, Cells: cellsOf(1, 1), Entries: []study.Entry{reporttest.Entry("a", 1)}, Tables: []study.Table{{Rows: []string{"n"}}}}
	plan.Entries[0].ByCell = []study.Setting{{Limits: solvers.Limits{Time: time.Second}}, {Limits: solvers.Limits{Time: time.Hour, Nodes: 100}}}
	for _, at := range []float64{0.05, 0.25, 0.5, 1} {
		plan.Tables[0].Blocks = append(plan.Tables[0].Blocks, study.Block{Solvers: []string{"a"}, Metric: study.Value, Stats: mean, At: at})
	}
	all := found(10, 10)
	for _, result := range all {
		result.SecondsToBest = new(1.1)
		result.Trace = []solvers.Improvement{{Seconds: 0.1, Objective: 30}, {Seconds: 0.25, Nodes: 40, Objective: 20}, {Seconds: 1.1, Nodes: 50, Objective: 10}}
	}
	wantFigures(t, reporttest.Load(t, plan, all), "1: -* 20 20 10 | 2: 30 30 10 10")
}

func TestNewBestsAreNoFaults(t *testing.T) {
	plan := &study.Plan{Keys: []string{"n"}, Cells: cellsOf(5), Entries: []study.Entry{reporttest.Entry("a", 1)}}
	for i, best := range []float64{100, 100, 100, 10.46, 100} {
		plan.Cells[0].Given = append(plan.Cells[0].Given, study.Given{Digest: study.ID{byte(i)}, Best: &best, Lower: new(10.0)})
	}
	for _, kind := range []study.ReferenceKind{study.BestKnown, study.Listed} {
		plan.Tables = append(plan.Tables, study.Table{Rows: []string{"instance"}, Blocks: []study.Block{{
			Solvers: []string{"a"}, Metric: study.Deviation, Stats: mean, Reference: study.Reference{Kind: kind},
		}}})
	}
	r := reporttest.Load(t, plan, append(found(90, 110, 9, 10.456), reporttest.Proof(101)))
	wantFigures(t, r, "1: 0 | 2: 10 | 3: 0 | 4: 0 | 5: 0", "1: -10 | 2: 10 | 3: -91 | 4: -0.004 | 5: 1", "1,1,a: 100 90 10")
	if reporttest.WantWords(t, strings.Join(r.FaultTexts, "\n"), "9, below the published lower bound 10", "101, above the best-known value 100"); r.Faults() != 2 {
		t.Errorf("the faults are %q", r.FaultTexts)
	}
}

func TestUnusedBudgetsAreNamed(t *testing.T) {
	plan := &study.Plan{Keys: []string{"n"}, Cells: cellsOf(1)}
	for _, label := range []string{"sa", "ils", "edd", "other"} {
		plan.Entries = append(plan.Entries, study.Entry{Label: label, Solver: label, Runs: 1, Random: label != "edd", Limits: solvers.Limits{Time: time.Second}})
	}
	plan.Entries[3].Limits.Time = time.Minute
	got := strings.Join(reporttest.Load(t, plan, found(300, 1000, 1, 300)).UnusedBudgets(), "")
	reporttest.WantWords(t, got, "of a limit that ils used up, sa used 30% on 1 run. With until: limit")
	if got := reporttest.Load(t, plan, found(300, 400, 1, 300)).UnusedBudgets(); got != nil {
		t.Errorf("where nobody uses the limit up: %q", got)
	}
}
