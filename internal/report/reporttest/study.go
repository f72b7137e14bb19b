// Package reporttest has the small studies that the tests of the report's packages share.
package reporttest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// Entry returns a solver that is random if it has several runs.
func Entry(label string, runs int) study.Entry {
	return study.Entry{Label: label, Solver: label, Runs: runs, Random: runs > 1}
}

// Found is a result whose other figures follow from its objective.
func Found(x float64) *solvers.Result {
	return &solvers.Result{
		Status: solvers.Feasible, Objective: &x, Nodes: int64(x), Seconds: x / 1000, CPUSeconds: x / 500,
		Measures: map[string]float64{"reward": 1000 - x, "slack": 500 - x},
		Schedule: solvers.Schedule{{End: x}},
	}
}

// Proof is an optimal result.
func Proof(x float64) *solvers.Result {
	r := Found(x)
	r.Status, r.Bound, r.PeakBytes = solvers.Optimal, &x, int64(x*1e6)
	return r
}

// Bounded is a result that the time limit cut short.
func Bounded(x, bound float64) *solvers.Result {
	r := Found(x)
	r.Bound, r.Limit = &bound, solvers.TimeLimit
	return r
}

// SmallStudy has one instance of each kind that a report must be honest about.
func SmallStudy(tables ...study.Table) (*study.Plan, []*solvers.Result) {
	given := func(id byte, known *float64) study.Given {
		return study.Given{Digest: study.ID{id}, Known: known}
	}
	plan := &study.Plan{
		Name: "study", Problem: "any", Keys: []string{"n"}, Tables: tables,
		Entries:  []study.Entry{Entry("exact", 1), Entry("dm", 1), Entry("sa", 2), Entry("bb", 1)},
		Measures: []solvers.Measure{{Name: "reward", Maximise: true, Equivalent: true}, {Name: "slack"}},
		Cells: []study.Cell{
			{Values: solvers.Values{"n": "10"}, Count: 3, Given: []study.Given{given(1, nil), given(2, new(0.0)), given(3, new(200.0))}},
			{Values: solvers.Values{"n": "20"}, Count: 2, Given: []study.Given{given(4, nil), given(5, nil)}},
		},
	}
	plan.Entries[3].Only = study.Filter{"n": {"10"}}
	nothing := &solvers.Result{Status: solvers.None, Bound: new(60.0), Limit: solvers.NodeLimit, Nodes: 1000, Seconds: 1}
	crash := &solvers.Result{Status: solvers.Failed, Message: "=out of\n\x1b[31mmemory", Seconds: 9}
	return plan, []*solvers.Result{
		// exact, dm, sa twice, bb; nil is pending
		Proof(100), Found(110), Found(100), Found(120), nil,
		nil, Found(5), Found(0), Found(0), nil,
		Proof(200), Found(200 + 1e-8), Found(210), Found(230), nil,
		Bounded(50, 40), Found(60), Found(45), Found(55),
		nothing, crash, Found(80), nil,
	}
}

// Records gives each task its result, in the plan's order. A nil result is pending.
func Records(plan *study.Plan, results []*solvers.Result) []store.Record {
	var records []store.Record
	origin := &store.Origin{Build: "v1", Host: "node1"}
	for i, task := range plan.Tasks().All() {
		if results[i] != nil {
			records = append(records, store.Record{ID: task.ID, Result: *results[i], Attempts: 1, Origin: origin})
		}
	}
	return records
}

// Must ends the test at an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Store writes a results folder, and opens it until the test ends.
func Store(t testing.TB, plan *study.Plan, records []store.Record) *store.Reader {
	t.Helper()
	dir := t.TempDir()
	w, err := store.Create(dir)
	Must(t, err)
	Must(t, w.SetPlan(plan))
	Must(t, w.Append(records))
	Must(t, w.Close())
	reader, err := store.Open(dir)
	Must(t, err)
	t.Cleanup(func() { Must(t, reader.Close()) })
	return reader
}

// LoadRecords stores records and loads them.
func LoadRecords(t testing.TB, plan *study.Plan, records []store.Record) *results.Set {
	t.Helper()
	r, err := results.Load(Store(t, plan, records))
	Must(t, err)
	return r
}

// Load stores a result for each task and loads them.
func Load(t testing.TB, plan *study.Plan, results []*solvers.Result) *results.Set {
	t.Helper()
	return LoadRecords(t, plan, Records(plan, results))
}

// Wide has the shape of a paper's table: three keys, and ten solvers with two statistics.
func Wide(instances int) (*study.Plan, []*solvers.Result) {
	plan := &study.Plan{Name: "wide", Problem: "any", Keys: []string{"n", "a", "lambda"}, Entries: []study.Entry{Entry("exact", 1)}}
	labels := strings.Fields("ga01 ga02 ga03 ga04 ga05 ga1 ga2 ga3 ga4 ga5")
	for _, label := range labels {
		plan.Entries = append(plan.Entries, Entry(label, 1))
	}
	for c := range 8 {
		values := solvers.Values{"n": []string{"8", "12"}[c/4], "a": []string{"1.001", "1.1"}[c/2%2], "lambda": []string{"0.25", "1"}[c%2]}
		plan.Cells = append(plan.Cells, study.Cell{Values: values, Recipe: values, Count: instances})
	}
	stats := []study.Stat{study.Mean, study.Max}
	plan.Tables = []study.Table{
		{Title: "Errors of ten solvers", Rows: plan.Keys, Total: true, Blocks: []study.Block{{Solvers: labels, Metric: study.Error, Stats: stats}}},
		{Title: "Times", Rows: []string{"solver"}, Across: []string{"n"}, Blocks: []study.Block{{Solvers: labels[:2], Metric: study.Time, Stats: stats}}},
	}
	rng := solvers.NewRand(1)
	var results []*solvers.Result
	for _, task := range plan.Tasks().All() {
		result := Proof(1000)
		if task.Entry > 0 {
			result = Found(1000 + float64(rng.IntN(task.Entry*task.Entry*1000))/777)
		}
		result.Measures, result.Schedule, result.Seconds = nil, nil, float64(1+rng.IntN(90))/1e6
		results = append(results, result)
	}
	return plan, results
}

// NearTies has two solvers on four instances. They tie on the first, a leads by less than
// 0.005 on the second, and each wins one of the others.
func NearTies(tables ...study.Table) (*study.Plan, []*solvers.Result) {
	plan := &study.Plan{
		Name: "race", Problem: "any", Keys: []string{"n"}, Tables: tables, Entries: []study.Entry{Entry("a", 1), Entry("b", 1)},
		Cells: []study.Cell{{Values: solvers.Values{"n": "5"}, Count: 4}},
	}
	return plan, []*solvers.Result{Found(10), Found(10), Found(20.001), Found(20.004), Found(30.004), Found(30.006), Found(9), Found(8)}
}

// Footed is a table for [NearTies] with every footer.
func Footed(digits int, rows ...string) study.Table {
	return study.Table{
		Rows: rows, Total: true, Footer: []study.Footer{study.MinRow, study.MaxRow, study.WinsRow},
		Blocks: []study.Block{{Solvers: []string{"a", "b"}, Metric: study.Value, Stats: []study.Stat{study.Sum}, Digits: &digits}},
	}
}

// Figures writes each row as its values, then each cell to six digits with its marks.
func Figures(table sheet.Table) string {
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

// WantWords checks that a text has each of some words.
func WantWords(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q is missing from\n%.3000s", word, text[max(strings.Index(text, "<body>"), 0):])
		}
	}
}

// Calibration varies two options of sa, on a grid of n and tf with some instances in each cell.
// A rule gives the result of each task.
func Calibration(instances, runs int, rule func(task study.Task) *solvers.Result) (*study.Plan, []*solvers.Result) {
	plan := &study.Plan{Name: "calibration", Problem: "any", Seed: 7, Keys: []string{"n", "tf"}}
	for c := range 4 {
		values := solvers.Values{"n": []string{"10", "20"}[c/2], "tf": []string{"0.2", "0.6"}[c%2]}
		plan.Cells = append(plan.Cells, study.Cell{Values: values, Recipe: values, Count: instances})
	}
	for s := range 6 {
		options := solvers.Values{"temperature": []string{"1", "2", "3"}[s/2], "cooling": []string{"0.8", "0.9"}[s%2]}
		plan.Entries = append(plan.Entries, study.Entry{
			Label: fmt.Sprint("sa", s), Base: "sa", Solver: "sa", Random: true, Runs: runs, Options: options,
			Varied: []study.Level{{Key: "temperature", Value: options["temperature"]}, {Key: "cooling", Value: options["cooling"]}},
		})
	}
	plan.Entries = append(plan.Entries, Entry("rival", 1))
	var results []*solvers.Result
	for _, task := range plan.Tasks().All() {
		results = append(results, rule(task))
	}
	return plan, results
}
