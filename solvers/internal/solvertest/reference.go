package solvertest

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

// A Reference is an instance with its optimum, which was found by other code.
type Reference struct {
	Instance *solvers.Instance
	Optimum  float64
}

// Shared returns the path of a file in the folder "shared" beside the checkout,
// such as "reference/learning.jsonl". It skips the test if there is none.
func Shared(t testing.TB, name string) string {
	t.Helper()
	root, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for !exists(filepath.Join(root, "go.mod")) && root != filepath.Dir(root) {
		root = filepath.Dir(root)
	}
	path := filepath.Join(root, "..", "shared", filepath.FromSlash(name))
	if !exists(path) {
		t.Skipf("the optional data file %s is absent", path)
	}
	return path
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// References reads a file whose lines are {"optimum": …, "instance": …}.
func References(t testing.TB, p *solvers.Problem, path string) []Reference {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()

	var references []Reference
	for decoder := json.NewDecoder(file); decoder.More(); {
		var line struct {
			Optimum  float64
			Instance struct {
				Problem string
				Params  map[string]float64
				Jobs    []map[string]float64
			}
		}
		if err := decoder.Decode(&line); err != nil {
			t.Fatalf("%s:%d: %v", path, len(references)+1, err)
		}
		in := &solvers.Instance{Problem: line.Instance.Problem, Params: line.Instance.Params, Columns: map[string][]float64{}}
		for _, job := range line.Instance.Jobs {
			for field, x := range job {
				in.Columns[field] = append(in.Columns[field], x)
			}
		}
		if in, err = p.Complete(in); err != nil {
			t.Fatalf("%s:%d: %v", path, len(references)+1, err)
		}
		references = append(references, Reference{in, line.Optimum})
	}
	if len(references) == 0 {
		t.Fatalf("%s holds no instances", path)
	}
	return references
}
