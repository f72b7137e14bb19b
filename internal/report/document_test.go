package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"

	"github.com/schedlab/schedlab/internal/report/reporttest"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

func studyWithTables() (*study.Plan, []*solvers.Result) {
	all, stats := []string{"exact", "dm", "sa", "bb"}, []study.Stat{study.Mean, study.Max}
	return reporttest.SmallStudy(
		study.Table{Title: "Errors", Rows: []string{"n"}, Total: true, Blocks: []study.Block{{Solvers: all, Metric: study.Error, Stats: stats}}},
		study.Table{Title: "=Effort | <b>*all*</b>\x1b[2J", Note: "1. [A remark](x)", Rows: []string{"n", "solver"}, Blocks: []study.Block{
			{Solvers: all, Metric: study.Hits, Reference: study.Reference{Kind: study.BestMean, Solvers: all[1:3]}},
			{Solvers: all, Metric: study.Time, Stats: stats},
			{Solvers: all[:1], Metric: study.Nodes, Stats: stats[:1], SolvedOnly: true},
		}})
}

func TestGoldenReports(t *testing.T) {
	plan, results := studyWithTables()
	r := reporttest.Load(t, plan, results)
	for format, name := range map[string]string{"text": "study.txt", "markdown": "study.md", "csv": "study.csv", "json": "study.json"} {
		golden(t, name, written(t, r, format, 0))
	}
	var status bytes.Buffer
	reporttest.Must(t, newResults(r).WriteStatus(&status))
	golden(t, "status.txt", status.String())
	if err := newResults(r).Write(io.Discard, "yaml", 0); err == nil || !strings.Contains(err.Error(), "markdown") {
		t.Errorf("an unknown format gives %v", err)
	}
	plan, results = reporttest.Wide(5)
	golden(t, "wide.txt", written(t, reporttest.Load(t, plan, results), "text", 0))
}

func TestTextKeepsToItsWidthAndLosesNoFigure(t *testing.T) {
	plan, results := reporttest.Wide(2)
	plan.Entries[3].Label = strings.Repeat("遺伝的", 25)
	plan.Tables[0].Blocks[0].Solvers[2] = plan.Entries[3].Label
	plan.Cells[0].Values = solvers.Values{"n": "8", "a": strings.Repeat("long/", 30), "lambda": "1"}
	r := reporttest.Load(t, plan, results)
	screen := runewidth.Condition{}
	for width := 10; width <= 200; width += 10 {
		text := written(t, r, "text", width)
		for line := range strings.SplitSeq(text, "\n") {
			if screen.StringWidth(line) > width {
				t.Fatalf("wider than %d: %s", width, line)
			}
		}
		for _, row := range document(t, r).Tables[0].Rows {
			for _, cell := range row.Cells {
				if figure := fmt.Sprintf("%.3f", *cell.Value); width >= 60 && *cell.Value > 0.001 && !strings.Contains(text, figure) {
					t.Fatalf("%s is lost at width %d", figure, width)
				}
			}
		}
	}
}

func TestRounding(t *testing.T) {
	for _, c := range []struct {
		values [2]float64 // against the reference 1000
		digits *int
		want   string
	}{
		{[2]float64{1000, 1000}, nil, "0.000 0.000"},
		{[2]float64{1000.00001, 1100}, nil, "<0.001 10.000"},
		{[2]float64{999.99999, 1100}, nil, ">-0.001 10.000"},
		{[2]float64{1000.002, 1000}, nil, "0.00020 0.00000"},
		{[2]float64{1000.000002, 1000}, nil, "2.00e-07 0"},
		{[2]float64{1000.2, 1123}, new(1), "<0.1 12.3"},
	} {
		plan := &study.Plan{Entries: []study.Entry{reporttest.Entry("a", 1), reporttest.Entry("b", 1)}, Cells: []study.Cell{{Count: 2}}}
		plan.Tables = []study.Table{{Rows: []string{study.InstanceKey}, Blocks: []study.Block{{
			Solvers: []string{"b"}, Metric: study.Error, Stats: []study.Stat{study.Mean}, Digits: c.digits,
			Reference: study.Reference{Kind: study.BestOf, Solvers: []string{"a"}},
		}}}}
		r := reporttest.Load(t, plan, []*solvers.Result{reporttest.Found(1000), reporttest.Found(c.values[0]), reporttest.Found(1000), reporttest.Found(c.values[1])})
		var figures []string
		for line := range strings.Lines(written(t, r, "text", 0)) {
			if words := strings.Fields(line); len(words) == 2 && (words[0] == "1" || words[0] == "2") {
				figures = append(figures, words[1])
			}
		}
		if got := strings.Join(figures, " "); got != c.want {
			t.Errorf("the errors of %v show as %s, want %s", c.values, got, c.want)
		}
	}
}

func TestExport(t *testing.T) {
	plan, results := reporttest.SmallStudy()
	plan.Keys = []string{"n", "seed"} // which is also the name of a field
	plan.Cells[0].Values["seed"], plan.Cells[1].Values["seed"] = "-1", "2.5"
	r := reporttest.Load(t, plan, results)
	input := func(cell, instance int) (json.RawMessage, error) {
		return fmt.Appendf(nil, "{\n\"at\": [%d, %d]}", cell, instance), nil
	}
	var table, lines bytes.Buffer
	reporttest.Must(t, newResults(r).Export(&table, "csv", nil, false))
	golden(t, "export.csv", table.String())
	reporttest.Must(t, newResults(r).Export(&lines, "jsonl", input, false))
	golden(t, "export.jsonl", lines.String())
	for line := range strings.Lines(lines.String()) {
		if !json.Valid([]byte(line)) {
			t.Errorf("not JSON: %s", line)
		}
	}
	if err := newResults(r).Export(io.Discard, "csv", input, false); err == nil || !strings.Contains(err.Error(), "jsonl") {
		t.Errorf("a full CSV export gives %v", err)
	}
}

func BenchmarkMillionResults(b *testing.B) {
	plan, results := reporttest.Wide(1_000_000/88 + 1)
	reader := reporttest.Store(b, plan, reporttest.Records(plan, results))
	r, err := Load(reader)
	reporttest.Must(b, err)
	for _, step := range []struct {
		name string
		run  func() error
	}{
		{"load", func() error { _, err := Load(reader); return err }},
		{"report", func() error { return r.Write(io.Discard, "text", 0, sheet.Parts()...) }},
		{"export", func() error { return r.Export(io.Discard, "jsonl", nil, false) }},
	} {
		b.Run(step.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				reporttest.Must(b, step.run())
			}
		})
	}
}

// The formats share the tables, so none may change them.
func TestOneFormatLeavesTheNextAlone(t *testing.T) {
	plan, results := reporttest.SmallStudy()
	r := reporttest.Load(t, plan, results)
	want := written(t, r, "json", 0)
	for _, format := range Formats() {
		if written(t, r, format, 40); written(t, r, "json", 0) != want {
			t.Fatalf("writing %s changed the tables", format)
		}
	}
}
