package experiments

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers/catalogue"
)

// commandPlan loads one solver in a new folder, for which DIR stands. Files are pairs of
// name and text.
func commandPlan(t *testing.T, solver string, files ...string) (*study.Plan, error) {
	t.Helper()
	dir := t.TempDir()
	spec := "{problem: weighted-tardiness, runs: 3, solvers: [" + strings.ReplaceAll(solver, "DIR", filepath.ToSlash(dir)) + "]}"
	files = append([]string{"spec.yaml", spec, "mine.py", "one", "lib/moves.py", "two"}, files...)
	for i := 0; i < len(files); i += 2 {
		path := filepath.Join(dir, files[i])
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(files[i+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Load(filepath.Join(dir, "spec.yaml"), catalogue.Problems(), false)
}

func TestWhatACommandsIdentityDependsOn(t *testing.T) {
	const base = "{name: mine, command: [python3, DIR/mine.py, --net=net.bin], options: {a: 1, b: x}, depends: lib}"
	id := func(solver string, files ...string) study.ID {
		plan, err := commandPlan(t, solver, append([]string{"net.bin", "three"}, files...)...)
		if err != nil {
			t.Fatal(err)
		}
		return plan.Tasks().At(0).ID
	}
	with := func(old, text string) string { return strings.Replace(base, old, text, 1) }
	want := id(base)
	for name, got := range map[string]study.ID{
		"another folder": id(base),
		"a label":        id(with("mine,", "mine, label: other,")),
		"spelling":       id(with("a: 1, b: x", `b: "x", a: 1.0`)),
		"a pattern":      id(with("lib}", `["lib/*.py", mine.py]}`)),
		"litter":         id(base, "lib/__pycache__/moves.pyc", "x", "lib/.moves.py.swp", "x", "notes.txt", "x"),
	} {
		if got != want {
			t.Errorf("%s changes the identity", name)
		}
	}
	for name, got := range map[string]study.ID{
		"the script":    id(base, "mine.py", "edited"),
		"a flag's file": id(base, "net.bin", "edited"),
		"a dependency":  id(base, "lib/moves.py", "edited"),
		"a new file":    id(base, "lib/deep/more.py", ""),
		"an argument":   id(with("python3", "python3, -O")),
		"a quoted 1":    id(with("a: 1", `a: "1"`)),
		"proves":        id(with("mine,", "mine, proves: true,")),
	} {
		if got == want {
			t.Errorf("%s does not change the identity", name)
		}
	}
}

func TestACommandsOptionsKeepTheirTypes(t *testing.T) {
	plan, err := commandPlan(t, `{name: mine, command: prog, deterministic: true,
		options: {N: 1e3, big: 12345678901234567891, s: "007", on: True, no: ~, list: [.5, a], map: {}}}`)
	if err != nil {
		t.Fatal(err)
	}
	const want = `{"N":1000,"big":12345678901234567891,"list":[0.5,"a"],"map":{},"no":null,"on":true,"s":"007"}`
	if e := plan.Entries[0]; string(e.Command.Options) != want || e.Runs != 1 {
		t.Errorf("%d runs with %s", e.Runs, e.Command.Options)
	}
}

func TestMistakesInACommand(t *testing.T) {
	for solver, want := range map[string]string{
		"{name: mine, command: python3 mine.py}":             "as a list: [python3, mine.py]",
		"{name: Exact, command: [python3, mine.py]}":         "is a built-in solver",
		"{command: [python3, mine.py]}":                      "name is missing",
		"{name: mine, command: []}":                          "the list is empty",
		"{name: mine, command: ['']}":                        "name is empty",
		"{name: mine, command: [[a]]}":                       "must be a single value",
		"{name: mine, command: [python3, mien.py]}":          "there is no file",
		"{name: mine, command: [./solver]}":                  "there is no file",
		"{name: mine, command: [prog], depends: [x*]}":       "no file matches",
		"{name: mine, command: [prog], options: 3}":          "must be a mapping",
		"{name: mine, command: [prog], options: {a: 1e999}}": "too large",
		"{name: mine, command: [prog], rounds: 3}":           `unknown key "rounds"`,
	} {
		if _, err := commandPlan(t, solver); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", solver, err, want)
		}
	}
}
