package report

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/internal/report/reporttest"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/store"
)

func TestPageWithoutTheProblem(t *testing.T) {
	plan, results := reporttest.SmallStudy()
	reporttest.WantWords(t, written(t, reporttest.Load(t, plan, results), "html", 0),
		"There are no Gantt charts: the problem was not given",
		"the proved optimum on 2 and the published optimum on 1 and the best value known on 2", "5 tasks pending: exact (1), sa (1), bb (3)")
}

func TestPageBeginsWithContradictions(t *testing.T) {
	plan, results := reporttest.SmallStudy()
	results[1] = reporttest.Found(90)
	_, body, _ := strings.Cut(written(t, reporttest.Load(t, plan, results), "html", 0), "<body>")
	before, _, titled := strings.Cut(body, "<h1>")
	if !titled {
		t.Fatal("the page has no body or no title")
	}
	reporttest.WantWords(t, before, "BUG: 1 contradiction", "dm found 90")
}

func TestMixedOrigins(t *testing.T) {
	plan, results := reporttest.SmallStudy()
	calm := reporttest.Records(plan, results)
	odd := calm[0]
	odd.Origin = &store.Origin{Build: "v2", Processor: "other"}
	for i := range calm {
		calm[i].Origin = &store.Origin{Build: "v1", Processor: "usual", Host: fmt.Sprint("node", i)}
	}
	for _, format := range []string{"text", "html"} {
		reporttest.WantWords(t, written(t, reporttest.LoadRecords(t, plan, append(slices.Clone(calm), odd)), format, 0), "2 builds (v1, v2)", "2 kinds of processor (other, usual)")
	}
	if warnings := reporttest.LoadRecords(t, plan, append([]store.Record{odd}, calm...)).Cautions(); warnings != nil {
		t.Errorf("a superseded result, or many hosts, gave %v", warnings)
	}
}

var update = flag.Bool("update", false, "rewrite the golden files")

func written(t *testing.T, r *results.Set, format string, width int) string {
	t.Helper()
	var out bytes.Buffer
	reporttest.Must(t, newResults(r).Write(&out, format, width, sheet.Declared))
	return out.String()
}

func document(t *testing.T, r *results.Set) sheet.Document {
	t.Helper()
	var doc sheet.Document
	reporttest.Must(t, json.Unmarshal([]byte(written(t, r, "json", 0)), &doc))
	return doc
}

func golden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	if *update {
		reporttest.Must(t, os.WriteFile(path, []byte(got), 0o644))
	}
	want, err := os.ReadFile(path)
	reporttest.Must(t, err)
	if got != string(want) {
		t.Errorf("the output differs from %s; if that is meant, run go test -update:\n%s", path, got)
	}
}
