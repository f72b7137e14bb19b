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
