package experiments

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable"
)

func TestAFormatsParameterIsAKeyOfTheCells(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"a.txt":  "1\n2\n4 1 1\n7 1 1\n",
		"b.json": `{"jobs": [{"p": 1, "d": 1, "early": 1, "tardy": 1}]}`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	load := func(files string) (*study.Plan, error) {
		spec := "problem: controllable\nsolvers: ga\nfiles: " + files
		return parseSpec(filepath.Join(dir, "s.yaml"), []byte(spec), []*solvers.Problem{controllable.Problem()}, false)
	}
	plan, err := load("{path: a.txt, format: orlib-sch, params: {h: [0.20, 0.6]}}")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, c := range plan.Cells {
		got = append(got, fmt.Sprint(c.Values["h"], c.Given[0].Instance.Columns["d"]))
	}
	if want := []string{"0.2[2 2]", "0.6[6 6]"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for files, want := range map[string]string{
		"{path: a.txt, format: orlib-sch}":                             "needs the parameter h",
		"{path: a.txt, format: orlib-sch, params: {h: 2}}":             "must be",
		"{path: b.json, params: {h: 0.2}}":                             `unknown key "h"`,
		"[{path: a.txt, format: orlib-sch, params: {h: 0.2}}, b.json]": "b.json has no h",
	} {
		if _, err := load(files); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", files, err, want)
		}
	}
}

func TestEveryAndReplace(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"wt.txt": "4 5\n1 2\n11 21\n6 7\n1 2\n30 40\n8 9\n3 4\n13 17\n", "all.txt": "1 2 3", "taken.txt": "7 8", "one.txt": "1",
		"own.json": `{"optimum": 3, "instance": {"params": {"machines": 2}, "jobs": [{"p": 4, "w": 1, "d": 1}]}}`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	const wt = "path: wt.txt, format: orlib-wt, n: 2, "
	const two = wt + "params: {machines: 2}, "
	for item, want := range map[string]string{
		wt + "every: 2, params: {machines: [2, 4]}, replace: {d: floor(d / machines)}": "[4 5] [5 10];[8 9] [6 8];[4 5] [2 5];[8 9] [3 4];",
		two + "every: 9, replace: {p: d, d: p + sum(p)}":                               "[11 21] [13 14];",
		two + "every: 2, known: all.txt":                                               "[4 5] [11 21]=1;[8 9] [13 17]=3;",
		two + "every: 2, known: taken.txt":                                             "[4 5] [11 21]=7;[8 9] [13 17]=8;",
		"path: own.json, replace: {d: 9}":                                              "[4] [9];",
		two + "every: 2, known: one.txt":                                               "has 1 values",
		two + "every: 0":                                                               "must be",
		two + "replace: {r: 1}":                                                        `unknown key "r"`,
		two + "replace: {d: d / m}":                                                    `unknown name "m"`,
		two + "replace: {d: C}":                                                        "depends on the schedule",
		two + "replace: {d: 'uniform(1, 9)'}":                                          "draws random numbers",
		two + "replace: {d: 1 / (p - 7)}":                                              "instance 2: for job 2",
		two + "replace: {w: -1}":                                                       "after replace: job 1, w",
	} {
		plan, err := parseSpec(filepath.Join(dir, "s.yaml"), []byte("problem: P||sum wjTj\nsolvers: exact\nfiles: {"+item+"}"), nil, false)
		if err != nil {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %s", item, err, want)
			}
			continue
		}
		var got strings.Builder
		for _, c := range plan.Cells {
			for _, g := range c.Given {
				if fmt.Fprint(&got, g.Instance.Columns["p"], g.Instance.Columns["d"]); g.Known != nil {
					fmt.Fprint(&got, "=", *g.Known)
				}
				got.WriteString(";")
			}
		}
		if got.String() != want {
			t.Errorf("%s: got %s, want %s", item, &got, want)
		}
	}
}

func TestAPatternsFilesComeInTheOrderOfTheirNumbers(t *testing.T) {
	dir := t.TempDir()
	want := []string{"a", "a_0", "a_7", "a_08", "a_67", "a_67_2", "a_67_10", "a_100", "b_1"}
	for _, name := range want {
		if err := os.WriteFile(filepath.Join(dir, name+".json"), []byte(`{"jobs": [{"p": 1, "w": 1, "d": 0}]}`), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	plan, err := parseSpec(filepath.Join(dir, "s.yaml"), []byte("problem: 1||sum wjTj\nsolvers: exact\nfiles: '*.json'"), nil, false)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, c := range plan.Cells {
		got = append(got, c.Values[fileKey])
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
