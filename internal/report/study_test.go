package report

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

var update = flag.Bool("update", false, "rewrite the golden files")

func entry(label string, runs int) study.Entry {
	return study.Entry{Label: label, Solver: label, Runs: runs, Random: runs > 1}
}

// found is a result whose other figures follow from its objective.
func found(x float64) *solvers.Result {
	return &solvers.Result{
		Status: solvers.Feasible, Objective: &x, Nodes: int64(x), Seconds: x / 1000, CPUSeconds: x / 500,
		Measures: map[string]float64{"reward": 1000 - x, "slack": 500 - x},
		Schedule: solvers.Schedule{{End: x}},
	}
}

func proof(x float64) *solvers.Result {
	r := found(x)
	r.Status, r.Bound, r.PeakBytes = solvers.Optimal, &x, int64(x*1e6)
	return r
}

func bounded(x, bound float64) *solvers.Result {
	r := found(x)
	r.Bound, r.Limit = &bound, solvers.TimeLimit
	return r
}

// smallStudy has one instance of each kind that a report must be honest about.
func smallStudy(tables ...study.Table) (*study.Plan, []*solvers.Result) {
	given := func(id byte, known *float64) study.Given {
		return study.Given{Digest: study.ID{id}, Known: known}
	}
	plan := &study.Plan{
		Name: "study", Problem: "any", Keys: []string{"n"}, Tables: tables,
		Entries:  []study.Entry{entry("exact", 1), entry("dm", 1), entry("sa", 2), entry("bb", 1)},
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
		proof(100), found(110), found(100), found(120), nil,
		nil, found(5), found(0), found(0), nil,
		proof(200), found(200 + 1e-8), found(210), found(230), nil,
		bounded(50, 40), found(60), found(45), found(55),
		nothing, crash, found(80), nil,
	}
}

func records(plan *study.Plan, results []*solvers.Result) []store.Record {
	var records []store.Record
	origin := &store.Origin{Build: "v1", Host: "node1"}
	for i, task := range plan.Tasks().All() {
		if results[i] != nil {
			records = append(records, store.Record{ID: task.ID, Result: *results[i], Attempts: 1, Origin: origin})
		}
	}
	return records
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func stored(t testing.TB, plan *study.Plan, records []store.Record) *store.Reader {
	t.Helper()
	dir := t.TempDir()
	w, err := store.Create(dir)
	must(t, err)
	must(t, w.SetPlan(plan))
	must(t, w.Append(records))
	must(t, w.Close())
	reader, err := store.Open(dir)
	must(t, err)
	t.Cleanup(func() { must(t, reader.Close()) })
	return reader
}

func loadRecords(t testing.TB, plan *study.Plan, records []store.Record) *Results {
	t.Helper()
	r, err := Load(stored(t, plan, records))
	must(t, err)
	return r
}

func load(t testing.TB, plan *study.Plan, results []*solvers.Result) *Results {
	t.Helper()
	return loadRecords(t, plan, records(plan, results))
}

func written(t *testing.T, r *Results, format string, width int) string {
	t.Helper()
	var out bytes.Buffer
	must(t, r.Write(&out, format, width, sheet.Declared))
	return out.String()
}

func document(t *testing.T, r *Results) sheet.Document {
	t.Helper()
	var doc sheet.Document
	must(t, json.Unmarshal([]byte(written(t, r, "json", 0)), &doc))
	return doc
}

func golden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	if *update {
		must(t, os.WriteFile(path, []byte(got), 0o644))
	}
	want, err := os.ReadFile(path)
	must(t, err)
	if got != string(want) {
		t.Errorf("the output differs from %s; if that is meant, run go test -update:\n%s", path, got)
	}
}
