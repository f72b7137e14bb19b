package experiments

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

func toy() []*solvers.Problem {
	return []*solvers.Problem{{
		ID:     "toy",
		Params: []solvers.Field{{Name: "a", Default: new(1.0)}},
		Fields: []solvers.Field{{Name: "p"}},
		Grid: []solvers.Option{
			solvers.SizeKey(5),
			{Name: "lambda", Aliases: []string{"λ"}, Default: "1.0"},
			{Name: "h", Kind: solvers.Interval, Default: "[0.2, 0.4]"},
			{Name: "p", Kind: solvers.Distribution, Default: "uniform(1,100)"},
		},
		Generate: func(solvers.Values, *solvers.Rand) *solvers.Instance { return nil },
		Measures: []solvers.Measure{{Name: "late"}},
		Solvers:  []solvers.Solver{{Name: "exact"}, {Name: "ga", Random: true, Options: []solvers.Option{{Name: "size", Default: "60"}}}},
	}}
}

const head = "problem: toy\nsolvers: [exact, ga]\n"

func mustParse(t *testing.T, spec string, quick bool) *study.Plan {
	t.Helper()
	plan, err := parseSpec("s.yaml", []byte(spec), toy(), quick)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func mistakes() map[string]string {
	bomb := "a0: &a0 [x, x]\n"
	for i := range 40 {
		bomb += fmt.Sprintf("a%d: &a%d [*a%d, *a%d]\n", i+1, i+1, i, i)
	}
	return map[string]string{
		"":                                "the spec is empty",
		"problem: tpy":                    `s.yaml: line 1: problem: unknown problem "tpy"; did you mean "toy"?`,
		"problem: toy":                    "solvers is missing",
		"problem: toy\nsolvers: [ga, GA]": "two solvers are labelled",
		"problem: toy\nsolvers: {name: ga, siz: 1}": `did you mean "size"?`,
		head + "grid:\n  lamda: 1":                  `line 4: grid: unknown key "lamda"; did you mean "lambda"?`,
		head + "grid: {lambda: 1, λ: 2}":            "given twice",
		head + "grid: {lambda: [1, 1.0]}":           "1 is listed twice",
		head + "grid: {n: []}":                      "the list is empty",
		head + "grid: {n: [1":                       "not valid YAML",
		head + "seed:\nruns: 0":                     "line 3: seed: a value is missing\ns.yaml: line 4: runs: must be",
		head + "name: ../up":                        "names a folder",
		head + "time_limit: 0":                      "must be positive",
		head + "instances: 2e7\nruns: 2e7":          "the limit is 20000000",
		head + "files: absent.json":                 "no file matches",
		head + "quick: {grid: {n: 0}}":              "quick.grid.n: must be",
		head + "tables: {where: {n: 6}}":            "no cell has n = 6",
		head + "tables: {rows: lambda}":             "the grid does not give lambda",
		head + "tables: {metric: hits, stats: sd}":  "does not apply",
		head + "tables: {reference: exakt}":         `did you mean "exact"?`,
		head + "---\nseed: 2":                       "second document",
		strings.Repeat("[", 99):                     "nested more than",
		bomb:                                        "aliases written out",
	}
}

func TestMistakes(t *testing.T) {
	for spec, want := range mistakes() {
		if _, err := parseSpec("s.yaml", []byte(spec), toy(), false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", spec, err, want)
		}
	}
}

func FuzzSpec(f *testing.F) {
	for spec := range mistakes() {
		f.Add(spec)
	}
	f.Fuzz(func(t *testing.T, spec string) {
		if strings.Contains(strings.ToLower(spec), "files") {
			t.Skip("would read from the disk")
		}
		if plan, err := parseSpec("s.yaml", []byte(spec), toy(), false); err == nil && (plan.Tasks().Len() < 1 || plan.Tasks().Len() > maxTasks) {
			t.Errorf("accepted %d tasks", plan.Tasks().Len())
		}
	})
}

func TestIdentity(t *testing.T) {
	ids := func(spec string) (list []string) {
		for _, task := range mustParse(t, spec, false).Tasks().All() {
			list = append(list, task.ID.String())
		}
		slices.Sort(list)
		return list
	}
	base := ids(head + "grid: {n: [5, 8], lambda: 2}")
	if got := base[0]; got != "0c30ee7863e7e8cb5e257901177585de" || len(slices.Compact(slices.Clone(base))) != 40 {
		t.Errorf("identities changed, which orphans stored results: %s", got)
	}
	for spec, kept := range map[string]int{
		head + "grid: {Λ: 2.0, N: [8, 5], h: [0.20, 0.4], p: [Uniform(1, 100)]}\nmemory_limit: 4GB\ntime_limit: 1m": 40,
		head + "grid: {n: [9, 8, 5], lambda: [1, 2], h: [[0, 1], [0.2, 0.4]]}\ninstances: 12\nruns: 2":              40,
		"problem: toy\ngrid: {n: [5, 8], lambda: 2}\nsolvers: [{name: ga, label: x, size: 60.0}, exact]":            40,
		"problem: toy\ngrid: {n: [5, 8], lambda: 2}\nsolvers: [{name: ga, size: 61}, exact]":                        20,
		head + "grid: {n: [5, 8], lambda: 2}\nseed: 2":                                                              0,
	} {
		if shared := slices.DeleteFunc(ids(spec), func(id string) bool { return !slices.Contains(base, id) }); len(shared) != kept {
			t.Errorf("%q keeps %d tasks, want %d", spec, len(shared), kept)
		}
	}
}

func TestAtAgreesWithAll(t *testing.T) {
	tasks := mustParse(t, "problem: toy\nruns: 3\ngrid: {n: [1, 2, 3, 4, 5]}\nsolvers: [{name: ga, only: {n: [2, 4]}}, {name: exact, only: {n: 4}}]", false).Tasks()
	if tasks.Len() != 70 {
		t.Errorf("got %d tasks, want 70", tasks.Len())
	}
	for i, task := range tasks.All() {
		if tasks.At(i) != task {
			t.Errorf("task %d: At gives %v, All %v", i, tasks.At(i), task)
		}
	}
}

func TestQuickTables(t *testing.T) {
	plan := mustParse(t, head+`grid: {n: [5, 8], lambda: [1, 2]}
quick: {grid: {n: 5}, solvers: ga}
tables:
  - {where: {n: 8}}
  - {across: λ, reference: {objective_of: ga}, blocks: [{}, {metric: late}, {metric: solved}, {reference: exact}]}`, true)
	ga := []string{"ga"}
	want := []study.Table{{Title: "Table 2", Rows: []string{"n"}, Across: []string{"lambda"}, Blocks: []study.Block{
		{Solvers: ga, Metric: study.Error, Reference: study.Reference{Kind: study.BestOf, Solvers: ga}, Runs: study.MeanRun, Stats: []study.Stat{study.Mean}},
		{Solvers: ga, Metric: study.Value, Measure: "late", Runs: study.MeanRun, Stats: []study.Stat{study.Mean}},
		{Solvers: ga, Metric: study.Solved, Runs: study.MeanRun},
	}}}
	if len(plan.Cells) != 2 || !reflect.DeepEqual(plan.Tables, want) {
		t.Errorf("got %d cells and %+v", len(plan.Cells), plan.Tables)
	}
}

func TestFootersAndHitDigits(t *testing.T) {
	table := mustParse(t, head+"tables: [{footer: [wins, min], hit_digits: 4, blocks: [{metric: hits}, {}]}]", false).Tables[0]
	if !slices.Equal(table.Footer, []study.Footer{study.WinsRow, study.MinRow}) || *table.Blocks[0].HitDigits != 4 || table.Blocks[1].HitDigits != nil {
		t.Errorf("got %+v", table)
	}
}

func TestFiles(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"s.yaml":  head + "files: [{path: '*.jsonl', params: {a: [1, 2]}}, {path: b.json, known: opt}]",
		"a.jsonl": `{"optimum": 7, "instance": {"jobs": [{"p": 1}]}}`,
		"b.json":  `[{"jobs": [{"p": 1}, {"p": 2}]}, {"jobs": [{"p": 3}]}]`,
		"opt":     "4 3",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	plan, err := Load(filepath.Join(dir, "s.yaml"), toy(), false)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, c := range plan.Cells {
		line := c.Values["file"] + c.Values["n"] + c.Values["a"]
		if known := c.Given[0].Known; known != nil {
			line += fmt.Sprint("=", *known)
		}
		got = append(got, line)
	}
	if want := []string{"a11=7", "a12", "b11=3", "b21=4"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWuIsNotHiddenByAFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("wu", 0o700); err != nil {
		t.Fatal(err)
	}
	p := toy()[0]
	p.ID, p.Grid = "learning", append(p.Grid, solvers.Option{Name: "a"}, solvers.Option{Name: "w", Kind: solvers.Distribution})
	for _, name := range strings.Fields("bb ga01 ga02 ga03 ga04 ga05 ga1 ga2 ga3 ga4 ga5") {
		p.Solvers = append(p.Solvers, solvers.Solver{Name: name, Options: []solvers.Option{{Name: "bound", Kind: solvers.Text}, {Name: "printed_rules", Kind: solvers.Flag}}})
	}
	plan, err := Load("wu", []*solvers.Problem{p}, false)
	if err != nil {
		t.Fatal(err)
	}
	if tasks := plan.Tasks().Len(); tasks != 14_400*11+4_800+800 || len(plan.Tables) != 10 || plan.Tables[4].Blocks[0].Reference.Kind != study.BestOf {
		t.Errorf("got %d tasks and %+v", tasks, plan.Tables)
	}
	if !slices.ContainsFunc(Papers(), func(p Paper) bool { return p.Name == "wu" && p.Problem == "learning" && p.Summary != "" }) {
		t.Errorf("got %v", Papers())
	}
}

func TestTheDefaultTableOfOneCellHasNoTotal(t *testing.T) {
	for grid, want := range map[string]bool{"{n: 5}": false, "{n: [5, 6]}": true} {
		if got := mustParse(t, head+"grid: "+grid, false).Tables[0].Total; got != want {
			t.Errorf("%s: total is %t", grid, got)
		}
	}
}

func TestAMeasureKeepsANameThatAMetricTookLater(t *testing.T) {
	for _, metric := range []study.Metric{study.Infeasible, study.SearchTime, study.TimeToBest} {
		name, problems := string(metric), toy()
		problems[0].Measures[0].Name = name
		spec := head + "tables: {metric: " + name + "}"
		plan, err := parseSpec("s.yaml", []byte(spec), problems, false)
		if err != nil {
			t.Fatal(err)
		}
		if b := plan.Tables[0].Blocks[0]; b.Metric != study.Value || b.Measure != name {
			t.Errorf("with a measure %s: got the metric %s of %q", name, b.Metric, b.Measure)
		}
		if b := mustParse(t, spec, false).Tables[0].Blocks[0]; b.Metric != metric {
			t.Errorf("without a measure %s: got the metric %s", name, b.Metric)
		}
	}
}
