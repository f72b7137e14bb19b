package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/internal/report/page"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/store"
)

func wantWords(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q is missing from\n%.3000s", word, text[max(strings.Index(text, "<body>"), 0):])
		}
	}
}

func TestWorstCases(t *testing.T) {
	plan, results := smallStudy()
	var p page.Report
	load(t, plan, results).addCases(&p, Setting{Lack: errNoProblem})
	var got []string
	for _, c := range p.Cases {
		got = append(got, strings.Join([]string{c.Solver, c.Error, c.Place, c.Text}, " | "))
	}
	want := []string{
		"dm | misses a reference of zero | n=10, instance 2 | It found 5; the published optimum is 0.",
		"sa | error 22.22% | n=20, instance 1 | It found 55; the best value known is 45.",
		"exact | error 11.11% | n=20, instance 1 | It found 50; the best value known is 45. The limit on time cut the run short.",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the cases are\n%s", strings.Join(got, "\n"))
	}
}

func TestPageWithoutTheProblem(t *testing.T) {
	plan, results := smallStudy()
	wantWords(t, written(t, load(t, plan, results), "html", 0),
		"There are no Gantt charts: the problem was not given", "The optimum of 2 of the 5 instances.",
		"stands in for a proof on 1 instance", "On 2 instances only a best value", "5 tasks pending: exact (1), sa (1), bb (3)")
}

func TestPageBeginsWithContradictions(t *testing.T) {
	plan, results := smallStudy()
	results[1] = found(90)
	_, body, _ := strings.Cut(written(t, load(t, plan, results), "html", 0), "<body>")
	before, _, titled := strings.Cut(body, "<h1>")
	if !titled {
		t.Fatal("the page has no body or no title")
	}
	wantWords(t, before, "BUG: 1 contradiction", "dm found 90")
}

func TestMixedOrigins(t *testing.T) {
	plan, results := smallStudy()
	calm := records(plan, results)
	odd := calm[0]
	odd.Origin = &store.Origin{Build: "v2", Processor: "other"}
	for i := range calm {
		calm[i].Origin = &store.Origin{Build: "v1", Processor: "usual", Host: fmt.Sprint("node", i)}
	}
	for _, format := range []string{"text", "html"} {
		wantWords(t, written(t, loadRecords(t, plan, append(slices.Clone(calm), odd)), format, 0), "2 builds (v1, v2)", "2 kinds of processor (other, usual)")
	}
	if warnings := loadRecords(t, plan, append([]store.Record{odd}, calm...)).mixtures(); warnings != nil {
		t.Errorf("a superseded result, or many hosts, gave %q", warnings)
	}
}

func TestHugeTablesAreAbridged(t *testing.T) {
	huge := sheet.Table{Part: sheet.Declared, Keys: []sheet.Key{{Name: "n"}}}
	huge.Columns = slices.Repeat([]sheet.Column{{Heading: []string{"mean"}, Digits: 3}}, 1000)
	row := sheet.Row{Values: []string{"10"}, Cells: slices.Repeat([]sheet.Cell{{Value: new(12.5)}}, 1000)}
	huge.Rows = slices.Repeat([]sheet.Row{row}, 2000)
	huge.Rows[1999].Total, huge.Rows[1999].Values = true, []string{""}
	var out strings.Builder
	must(t, (&page.Report{Tables: slices.Repeat([]sheet.Table{huge}, 5)}).Write(&out))
	wantWords(t, out.String(), " of 2,000 rows and ", " of 1,000 columns", ">all<td")
	if out.Len() > 1_100_000 {
		t.Errorf("the page has %d bytes", out.Len())
	}
}
