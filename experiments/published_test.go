package experiments

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

const publishedSpec = head + `grid: {n: [5, 10], lambda: [1, 1.5]}
tables:
  - {title: "Table 1: Errors", blocks: [{metric: error}, {metric: solved}, {metric: nodes, solved_only: true}]}
  - {title: "Table 2: More", where: {n: 10}, metric: error}
quick: {grid: {n: 5, lambda: 1}}
`

const figuresHeader = "table,n,lambda,solver,metric,mean,max\n"

func withFigures(t testing.TB, data, keys string, quick bool) (*study.Plan, error) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "f.csv"), []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	return parseSpec(filepath.Join(dir, "s.yaml"), []byte(publishedSpec+"published: {path: f.csv, instances: 20"+keys+"}\n"), toy(), quick)
}

func TestPublishedAsPeopleSaveIt(t *testing.T) {
	book := excelize.NewFile()
	for cell, row := range map[string][]any{
		"A1": {"table", "n", "lambda", "solver", "metric", "mean", "max"}, "A2": {1, 5, 1.5, "ga", "error", 0.25, 1.5},
	} {
		if err := book.SetSheetRow("Sheet1", cell, &row); err != nil {
			t.Fatal(err)
		}
	}
	workbook, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	want := []study.PublishedFigure{{Values: map[string]string{"n": "5", "lambda": "1.5"}, Solver: "ga", Mean: new(0.25), Max: new(1.5), Unit: 0.01, Instances: 20}}
	for name, c := range map[string]struct{ data, keys string }{
		"plain":    {figuresHeader + "1,5,1.5,ga,error,0.25,1.5\n", ""},
		"no table": {"n,lambda,solver,metric,mean,max\n5,1.5,ga,error,0.25,1.5\n", ""},
		"german":   {"\ufeff# Quelle\r\nTable;N;λ;Solver;Metric;Mean;Max\r\nTable 1;5;1,50;GA;Error;0,25;1,5\r\n", ""},
		"workbook": {workbook.String(), ""},
		"mapped":   {"table,size,lambda,solver,metric,mean,max\n1,S,1.5,ga,rdp,0.25,1.5\n", ", columns: {n: size}, values: {n: {s: 5}, metric: {RDP: error}}"},
	} {
		plan, err := withFigures(t, c.data, c.keys, false)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := plan.Published[0].Figures; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func publishedMistakes() map[string]string {
	return map[string]string{
		"1,5,1,exakt,error,1,2":                  `row 2, column D: unknown solver label "exakt"`,
		"3,5,1,ga,error,1,2":                     `row 2, column A: the spec has no table "3"`,
		"1,5,1,ga,eror,1,2":                      `did you mean "error"`,
		",10,1,ga,error,1,2":                     `row 2, column E: "error" fits 2 blocks`,
		"1,,1,ga,error,1,2":                      "row 2, column B: n is empty",
		"1,5.5,1,ga,error,1,2":                   "row 2, column B: n: ",
		"1,5,1,ga,error,l.5,2":                   `row 2, column F: "l.5" is not a number`,
		"1,5,1,ga,error,3.0,2.0":                 "row 2, column G: the max",
		"1,5,1,ga,error,,":                       "neither a mean nor a max",
		"1,5,1,ga,solved,21,":                    "from 0 to 20",
		"1,5,1,ga,solved,2,3":                    "row 2, column G: does not apply",
		"1,5,1,ga,nodes,3,866,435":               "row 2, column H: \"435\" has no header",
		"1,5,1,ga,error,1,\n1,5,1.0,ga,error,2,": "row 3, column A: row 2 has the same",
		"2,5,1,ga,error,1,2":                     "no row matches a cell",
	}
}

func TestPublishedMistakes(t *testing.T) {
	for rows, want := range publishedMistakes() {
		if _, err := withFigures(t, figuresHeader+rows+"\n", "", false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", rows, err, want)
		}
	}
	if _, err := withFigures(t, "n,solver,metric,maen\n5,ga,error,1\n", "", false); err == nil || !strings.Contains(err.Error(), "row 1, column D: unknown header") {
		t.Errorf("a misspelt header: %v", err)
	}
}

func TestPublishedUnderQuick(t *testing.T) {
	plan, err := withFigures(t, figuresHeader+`1,5,1,ga,nodes,70,
1,5,1,ga,solved,12,
1,5,all,ga,error,0,
1,10,1,ga,error,0.125,
1,7,1,ga,error,1,
`, "", true)
	if err != nil {
		t.Fatal(err)
	}
	p := plan.Published[0]
	if len(p.Figures) != 3 || p.Absent != 2 {
		t.Fatalf("got %+v", p)
	}
	if nodes, pooled := p.Figures[0], p.Figures[2]; nodes.Instances != 12 || nodes.Altered || !pooled.Altered || pooled.Unit != 0.001 {
		t.Errorf("got %+v and %+v", nodes, pooled)
	}
	if len(plan.Notes) != 1 || !plan.Notes[0].Warning || !strings.Contains(plan.Notes[0].Text, "1 row matching no cell") || !strings.Contains(plan.Notes[0].Text, "row 6") {
		t.Errorf("the notes are %+v", plan.Notes)
	}
	if plain := mustParse(t, publishedSpec, true); plain.Tasks().At(0).ID != plan.Tasks().At(0).ID {
		t.Error("the figures changed a task's identity")
	}
}

func TestLastDigit(t *testing.T) {
	for _, c := range []struct {
		text    string
		x, want float64
	}{{"0.030", 0.03, 0.001}, {"0,00", 0, 0.01}, {"3,866,435", 3866435, 1}, {"3.9e6", 3.9e6, 1e5}, {"-10.0", -10, 0.1}, {"100", 100, 1}} {
		if got := lastDigit(c.text, c.x); math.Abs(got/c.want-1) > 1e-12 {
			t.Errorf("%s: got %v, want %v", c.text, got, c.want)
		}
	}
}

func FuzzPublished(f *testing.F) {
	f.Add(figuresHeader+"1,5,1.5,ga,error,0.25,1.5\n1,5,all,ga,solved,3,\n", true)
	f.Add("n;solver;metric;mean;sd;count;instances\n5;ga;nodes;1,5e3;2;;7\n", false)
	for rows := range publishedMistakes() {
		f.Add(figuresHeader+rows, false)
	}
	f.Fuzz(func(t *testing.T, data string, quick bool) {
		plan, err := withFigures(t, data, "", quick)
		if err != nil {
			return
		}
		if _, err := json.Marshal(plan); err != nil {
			t.Fatalf("the plan cannot be stored: %v", err)
		}
		for _, p := range plan.Published {
			for _, figure := range p.Figures {
				counted := figure.Count != nil
				if counted == (figure.Mean != nil || figure.Max != nil) || counted && *figure.Count > figure.Instances {
					t.Fatalf("accepted %+v", figure)
				}
			}
		}
	})
}

// A copy of a paper's spec outlives the rows that the built-in file gains.
func TestBuiltInFiguresNeedNotAllFit(t *testing.T) {
	p := toy()[0]
	p.Grid = append(p.Grid, solvers.Option{Name: "a"}, solvers.Option{Name: "w_max"})
	p.Solvers = append(p.Solvers, solvers.Solver{Name: "bb"})
	parse := func(solver string) (*study.Plan, error) {
		spec := "problem: toy\ngrid: {n: 12, a: 1.1, lambda: 1, w_max: 50}\ntables: [{metric: nodes}]\npublished: {path: wu, instances: 100}\nsolvers: "
		return parseSpec(filepath.Join(t.TempDir(), "s.yaml"), []byte(spec+solver), []*solvers.Problem{p}, false)
	}
	plan, err := parse("bb")
	if err != nil {
		t.Fatal(err)
	}
	if len(plan.Published[0].Figures) != 1 || !strings.Contains(plan.Notes[0].Text, "for which the spec's tables have no column") {
		t.Errorf("got %+v with the notes %+v", plan.Published, plan.Notes)
	}
	if _, err := parse("ga"); err == nil || !strings.Contains(err.Error(), `unknown solver label "bb"`) {
		t.Errorf("with no row left, got %v", err)
	}
}
