package store

import (
	"bytes"
	"database/sql"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func records(n int) []Record {
	origin := &Origin{Build: "1", Host: "h'; DROP TABLE results; --", Processor: "p", Platform: "linux/amd64"}
	all := make([]Record, n)
	for i := range all {
		all[i] = Record{ID: study.ID{byte(i), byte(i >> 8)}, Row: int64(i + 1), Attempts: 1, Origin: origin, Result: solvers.Result{
			Solver: "s", Status: solvers.Feasible, Objective: new(1234.5678 + float64(i)), Bound: new(0.0), Nodes: 1 << 40, Seconds: 1e-7,
			Measures: map[string]float64{"m": 0.1}, Limit: solvers.TimeLimit, Schedule: solvers.Schedule{{Job: 0, Start: 0.1, End: 7}},
		}}
	}
	all[0].Result = solvers.Result{Solver: "s", Status: solvers.Failed, Message: "why"}
	return all
}

func filled(t *testing.T, n int) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "odd name%20#1")
	w, err := Create(dir)
	must(t, err)
	must(t, errors.Join(w.SetPlan(&study.Plan{Name: "first"}), w.Append(records(n)), w.Close()))
	return dir
}

func readAll(dir string) (all []Record, err error) {
	r, err := Open(dir)
	if err != nil {
		return nil, err
	}
	err = r.Scan(func(rec *Record) (err error) {
		rec.Schedule, err = r.Schedule(rec.Row)
		all = append(all, *rec)
		return err
	})
	return all, errors.Join(err, r.Close())
}

func TestRecordsComeBackWhole(t *testing.T) {
	got, err := readAll(filled(t, pageRows+2))
	must(t, err)
	if want := records(pageRows + 2); !reflect.DeepEqual(got, want) {
		t.Errorf("got %d records, beginning %+v; want %+v", len(got), got[:2], want[:2])
	}
}

func TestLatestPlanAndItsInstances(t *testing.T) {
	w, err := Create(filled(t, 1))
	must(t, err)
	defer func() { must(t, w.Close()) }()
	in := &solvers.Instance{Problem: "x", Columns: map[string][]float64{"p": {0.1, 3}}, Names: []string{"a", "b"}}
	must(t, w.SetPlan(&study.Plan{Name: "second", Cells: []study.Cell{{Count: 1, Given: []study.Given{{Digest: study.ID{9}, Instance: in}}}}}))
	plan, err := w.Plan()
	must(t, err)
	got, err := w.Instance(plan.Cells[0].Given[0].Digest)
	must(t, err)
	if plan.Name != "second" || !reflect.DeepEqual(got, in) {
		t.Errorf("got plan %s with %+v", plan.Name, got)
	}
}

func TestSecondWriterIsRefusedButReadersAreNot(t *testing.T) {
	dir := filled(t, 3)
	w, err := Create(dir)
	must(t, err)
	defer func() { must(t, w.Close()) }()
	if _, err := Create(dir); err == nil || !strings.Contains(err.Error(), "another coordinator") {
		t.Errorf("second writer: %v", err)
	}
	r, err := Open(dir)
	must(t, err)
	seen := 0
	// A reader in the middle of a scan must not hold the writer up.
	must(t, errors.Join(r.Scan(func(*Record) error { seen++; return w.Append(records(1)) }), r.Close()))
	if seen != 3 {
		t.Errorf("saw %d results, want the 3 that were there", seen)
	}
}

func TestBadStoresAreNamedAndLeftUntouched(t *testing.T) {
	execute := func(query string) func(*testing.T, string) {
		return func(t *testing.T, path string) {
			db, err := sql.Open("sqlite", path)
			must(t, err)
			_, err = db.Exec(query)
			must(t, errors.Join(err, db.Close()))
		}
	}
	edit := func(change func([]byte) []byte) func(*testing.T, string) {
		return func(t *testing.T, path string) {
			data, err := os.ReadFile(path)
			must(t, err)
			must(t, os.WriteFile(path, change(data), 0o600))
		}
	}
	for name, c := range map[string]struct {
		spoil func(*testing.T, string)
		want  string
	}{
		"newer":       {execute("PRAGMA user_version = 3"), "newer format 3"},
		"foreign":     {execute("PRAGMA application_id = 7"), "not a schedlab store"},
		"changed":     {execute("UPDATE results SET objective = objective + 1 WHERE id = 9"), "damaged"},
		"missing row": {execute("DELETE FROM results WHERE id = 9"), "damaged"},
		"junk":        {edit(func(b []byte) []byte { return bytes.Repeat([]byte("junk"), len(b)/4) }), "damaged"},
		"truncated":   {edit(func(b []byte) []byte { return b[:len(b)/2] }), "damaged"},
		"zeroed page": {edit(func(b []byte) []byte { clear(b[len(b)-8192:]); return b }), "damaged"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := filled(t, 500)
			path := filepath.Join(dir, FileName)
			c.spoil(t, path)
			before, err := os.ReadFile(path)
			must(t, err)
			_, readErr := readAll(dir)
			w, writeErr := Create(dir)
			if writeErr == nil {
				writeErr = errors.Join(w.Scan(func(*Record) error { return nil }), w.Close())
			}
			for _, err := range []error{readErr, writeErr} {
				if err == nil || !strings.Contains(err.Error(), c.want) {
					t.Errorf("got %v, want %q", err, c.want)
				}
			}
			if after, _ := os.ReadFile(path); !bytes.Equal(before, after) {
				t.Error("the file was changed")
			}
		})
	}
}

func TestSchedulesAreStoredExactly(t *testing.T) {
	time := rapid.OneOf(rapid.Float64Range(0, math.MaxFloat64), rapid.Map(rapid.IntRange(0, 50), func(i int) float64 { return float64(i) / 2 }))
	slot := rapid.Custom(func(t *rapid.T) solvers.Slot {
		return solvers.Slot{Job: rapid.IntRange(0, solvers.MaxJobs).Draw(t, "job"), Machine: rapid.IntRange(0, 2).Draw(t, "machine"),
			Start: time.Draw(t, "start"), End: time.Draw(t, "end")}
	})
	for seed := range 500 {
		want := solvers.Schedule(rapid.SliceOfN(slot, 1, 20).Example(seed))
		if got, err := decodeSchedule(encodeSchedule(want)); err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v, %v; want %v", got, err, want)
		}
	}
}

func FuzzSchedule(f *testing.F) {
	f.Add(encodeSchedule(solvers.Schedule{{Job: 1, Machine: 2, Start: 0.5, End: 3}})[4:])
	f.Fuzz(func(t *testing.T, body []byte) {
		sum := checksum(body)
		s, err := decodeSchedule(append([]byte{byte(sum >> 24), byte(sum >> 16), byte(sum >> 8), byte(sum)}, body...))
		if err != nil && !errors.Is(err, errDamaged) || len(s) > len(body) {
			t.Errorf("%d slots from %d bytes, %v", len(s), len(body), err)
		}
	})
}
