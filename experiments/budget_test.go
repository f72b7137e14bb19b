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
	"github.com/schedlab/schedlab/solvers/catalogue"
)

// loadWith reads a spec of a real problem, in a folder with some files.
func loadWith(t *testing.T, spec string, files map[string]string, quick bool) (*study.Plan, error) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return parseSpec(filepath.Join(dir, "s.yaml"), []byte(spec), catalogue.Problems(), quick)
}

func mustLoad(t *testing.T, spec string, files map[string]string) *study.Plan {
	t.Helper()
	plan, err := loadWith(t, spec, files, false)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func taskIDs(plan *study.Plan) (ids []string) {
	for _, task := range plan.Tasks().All() {
		ids = append(ids, task.ID.String())
	}
	slices.Sort(ids)
	return ids
}

const tardiness = "problem: weighted-tardiness\ngrid: {n: [10, 20], tf: [0.2, 0.6]}\ninstances: 1\n"

func TestShorthandsHaveTheTasksOfTheirLongForms(t *testing.T) {
	for short, long := range map[string]string{
		"time_limit: 30ms * n\nsolvers: sa":                     "solvers: [{name: sa, only: {n: 10}, time_limit: 300ms}, {name: sa, label: b, only: {n: 20}, time_limit: 0.6}]",
		"time_limit: n\nsolvers: {name: sa, time_limit: 1s}":    "time_limit: 1s\nsolvers: sa",
		"time_limit: 1m30s + 0 * n\nsolvers: sa":                "time_limit: 90\nsolvers: sa",
		"time_limit: (2 s if n > 5 else 1.5ms)\nsolvers: sa":    "time_limit: 2s\nsolvers: sa",
		"memory_limit: 2 * 2GB\nsolvers: sa":                    "solvers: sa",
		"node_limit: 1000 * tf / 3\nsolvers: sa":                "solvers: [{name: sa, only: {tf: 0.2}, node_limit: 67}, {name: sa, label: b, only: {tf: 0.6}, node_limit: 200}]",
		"solvers: {name: ga, population: 5 * n}":                "solvers: [{name: ga, only: {n: 10}}, {name: ga, label: b, only: {n: 20}, population: 100}]",
		"solvers: {name: sa, temperature: [0.1, 0.3]}":          "solvers: [sa, {name: sa, label: b, temperature: 0.1}]",
		"solvers: {name: sa, vary: {time_limit: [1s, 2s]}}":     "solvers: [{name: sa, time_limit: 1}, {name: sa, label: b, time_limit: 2}]",
		"until: limit\nsolvers: {name: sa, until: done}":        "clock: wall\ntrace: false\nsolvers: sa",
		"solvers: {name: x, command: sh, vary: {k: [1.0, hi]}}": "solvers: [{name: x, command: sh, options: {k: 1}}, {name: x, label: b, command: sh, options: {k: hi}}]",
		"solvers: {name: x, command: sh, options: {j: [1, 2]}, vary: {k: n / 4}}": "solvers: [{name: x, command: sh, only: {n: 10}, options: {k: 2.5, j: [1, 2]}}, " +
			"{name: x, label: b, command: sh, only: {n: 20}, options: {k: 5, j: [1, 2]}}]",
		"solvers: {name: x, command: sh, options: {k: 2 * n}}": `solvers: {name: x, command: sh, options: {k: "2 * n"}}`,
	} {
		if !slices.Equal(taskIDs(mustLoad(t, tardiness+short, nil)), taskIDs(mustLoad(t, tardiness+long, nil))) {
			t.Errorf("%q has other tasks than %q", short, long)
		}
	}
}

func TestAFormulaSplitsTheCellsOfAFileByItsParameters(t *testing.T) {
	instance := func(machines int) string {
		return fmt.Sprintf(`{"params": {"machines": %d}, "jobs": [{"p": %[1]d}, {"p": 2}]}`+"\n", machines)
	}
	plan := mustLoad(t, "problem: parallel\nfiles: a.jsonl\ntime_limit: 30ms * n * machines\nsolvers: exact",
		map[string]string{"a.jsonl": instance(2) + instance(3) + instance(2)})
	var got []string
	for c, cell := range plan.Cells {
		got = append(got, fmt.Sprint(cell.Values["machines"], " ", cell.Count, " ", plan.Entries[0].In(c).Limits.Time))
	}
	if want := []string{"2 2 120ms", "3 1 180ms"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnEarlierVersionHasThePresentOnesSettings(t *testing.T) {
	const item = "{name: x, command: [sh, %s], time_limit: 1ms * n, runs: 2, options: {j: 1}, vary: {k: [n, 2]}}"
	before := mustLoad(t, tardiness+"solvers: "+fmt.Sprintf(item, "old"), nil)
	now := mustLoad(t, tardiness+"solvers: ["+fmt.Sprintf(item, "new")+", {name: x, version: "+before.Entries[0].Command.Version()+"}]", nil)
	now.Entries = now.Entries[2:]
	for e := range now.Entries {
		if err := now.Entries[e].Recall(before.Entries); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.Equal(taskIDs(now), taskIDs(before)) {
		t.Errorf("the recalled entries are %+v, but were %+v", now.Entries, before.Entries)
	}
}

func TestVariedOptionsInTablesAndEffects(t *testing.T) {
	const spec = tardiness + `solvers: [{name: sa, temperature: [0.1, 0.30], vary: {cooling: [0.9, 0.95]}}, edd]
tables: {rows: [temperature], where: {cooling: 0.90, n: 10}}
effects: {solver: sa, factors: [cooling, tf], where: {temperature: 0.3}, metric: cpu}
quick: {solvers: [sa, edd]}
`
	plan := mustLoad(t, spec, nil)
	if got, want := plan.Tables[0].Blocks[0].Solvers, []string{"sa temperature=0.1 cooling=0.9", "sa temperature=0.3 cooling=0.9", "edd"}; !slices.Equal(got, want) {
		t.Errorf("the table has %q, want %q", got, want)
	}
	want := []study.Effect{{
		Solver: "sa", Settings: []string{"sa temperature=0.3 cooling=0.9", "sa temperature=0.3 cooling=0.95"}, Factors: []string{"cooling", "tf"}, Metric: study.CPU,
	}}
	if !reflect.DeepEqual(plan.Effects, want) {
		t.Errorf("got %+v, want %+v", plan.Effects, want)
	}
	quick, err := loadWith(t, spec, nil, true)
	if err != nil || len(quick.Tables[0].Rows) != 0 || !slices.Equal(quick.Effects[0].Factors, []string{"tf"}) {
		t.Errorf("the quick version is %+v, %v", quick, err)
	}
}

func TestMistakesInBudgetsAndVariedOptions(t *testing.T) {
	for spec, want := range map[string]string{
		"time_limit: 1s * machines\nsolvers: sa":                                                  `unknown name "machines"; choose from n, `,
		"time_limit: 1s * (n - 10)\nsolvers: sa":                                                  "at n=10, tf=0.2: must be positive",
		"time_limit: 1s / (n - 10)\nsolvers: sa":                                                  "not a finite number",
		"time_limit: 10 minutes\nsolvers: sa":                                                     "must be a time such as",
		"node_limit: 3ms * n\nsolvers: sa":                                                        "in the formula",
		"solvers: {name: ga, population: n / 4}":                                                  "2.5 is no whole number",
		"solvers: {name: sa, cooling: n}":                                                         "at n=10, tf=0.2: must be",
		"until: limit\ntime_limit: none\nsolvers: sa":                                             "needs a time_limit or a node_limit",
		"clock: cpus\nsolvers: sa":                                                                `did you mean "cpu"`,
		"solvers: {name: sa, vary: {colling: [0.5]}}":                                             `did you mean "cooling"`,
		"solvers: {name: sa, cooling: 0.5, vary: {cooling: [0.6]}}":                               "given twice",
		"solvers: {name: sa, cooling: [0.5, 0.50]}":                                               "listed twice",
		"solvers: {name: sa, cooling: []}":                                                        "the list is empty",
		"solvers: [sa, {name: sa, cooling: [0.5]}]":                                               `two solvers are labelled "sa"`,
		"solvers: {name: x, command: sh, vary: {k: 2 * m}}":                                       "put it in quotes",
		"solvers: {name: x, version: old}":                                                        "schedlab status",
		"solvers: sa\ntables: {at: 0.5}":                                                          "add trace: true",
		"solvers: sa\ntrace: true\ntables: {at: 2}":                                               "at most 1",
		"solvers: sa\ntrace: true\ntables: {at: 0.5, metric: time}":                               "does not apply",
		"solvers: sa\ntables: {plot: convergence}":                                                "add trace: true",
		"solvers: sa\ntables: {target: 1}":                                                        "applies only to plot",
		"solvers: sa\neffects: {factors: n}":                                                      "solver is missing",
		"solvers: sa\neffects: {solver: sa}":                                                      "varies no option",
		"solvers: sa\neffects: {solver: sa, factors: n, where: {n: 10}}":                          "only one value",
		"solvers: [{name: sa, cooling: [0.5, 0.6]}, ga]\neffects: {solver: ga, factors: cooling}": "ga does not vary cooling",
		"solvers: {name: sa, cooling: [0.5, 0.6]}\ntables: {where: {cooling: 0.7}}":               "no solver has cooling = 0.7",
	} {
		if _, err := loadWith(t, tardiness+spec, nil, false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", spec, err, want)
		}
	}
}
