//go:build unix

package milp

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/schedlab/schedlab/internal/testenv"
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/child"
)

// small has the optimum 100 at x = 1.5, y = 1, if the need is 2.5.
func small(need float64) *Model {
	m := new(Model)
	x, y := m.Continuous("x", 40, 0.25, 2), m.Binary("y", 40)
	m.Require("c", []Term{{1, x}, {1, y}}, AtLeast, need)
	return m
}

func solve(t *testing.T, p Program, m *Model, l solvers.Limits) (outcome Outcome, hit solvers.Limit, err error) {
	t.Helper()
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	_, hit = l.Spend(t.Context(), func(b *solvers.Budget) { outcome, err = p.Solve(b, m) })
	if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
	return outcome, hit, err
}

func TestInstalledSolvers(t *testing.T) {
	for _, name := range []string{"cbc", "highs"} {
		t.Run(name, func(t *testing.T) {
			testenv.Program(t, name)
			p, err := Find(name)
			if err != nil {
				t.Fatal(err)
			}
			o, _, err := solve(t, p, small(2.5), solvers.Limits{})
			if err != nil || !o.Finished || !slices.Equal(o.Values, []float64{1.5, 1}) || o.Bound > 100 || o.Bound < 100-1e-7 {
				t.Errorf("%+v, %v", o, err)
			}
			if _, _, err := solve(t, p, small(4), solvers.Limits{}); err == nil || !strings.Contains(err.Error(), "nfeasible") {
				t.Errorf("an infeasible model gives %v", err)
			}
		})
	}
}

// mock returns a program that prints the log, writes the solution if there is one, and
// runs the last command.
func mock(t *testing.T, name, log, solution, last string) Program {
	t.Helper()
	script := "#!/bin/sh\nprintf %s '" + log + "'\n"
	if solution != "" {
		script += "printf %s '" + solution + "' > " + solutionFile + "\n"
	}
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(script+last), 0o700); err != nil {
		t.Fatal(err)
	}
	p, err := Find(path)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestFailuresAreErrors(t *testing.T) {
	for want, p := range map[string]Program{
		"errors on input": mock(t, "cbc", "There were 2 errors on input\n", "", "exit 0"),
		"signal":          mock(t, "cbc", cbcProgress, "Optimal"+cbcValues, "kill -KILL $$"),
		"Error loading":   mock(t, "highs", "Error loading file\n", "", "exit 255"),
		"binary variable": mock(t, "cbc", "", "Optimal - objective value 1\n 1 y 0.5 0\n", ""),
		"does not have":   mock(t, "cbc", "", "Optimal - objective value 1\n 1 C0001 1 0\n", ""),
	} {
		if _, _, err := solve(t, p, small(2), solvers.Limits{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestAnOverrunKeepsTheLogsBound(t *testing.T) {
	p := mock(t, "cbc-2.10.8", cbcProgress, "Optimal - objective value 1", "sleep 60")
	o, hit, err := solve(t, p, small(2), solvers.Limits{Time: time.Second})
	if err != nil || hit != solvers.TimeLimit || o.Finished || o.Values != nil || math.Abs(o.Bound-75.24798) > 1e-5 {
		t.Errorf("%+v, %q, %v", o, hit, err)
	}
}

func TestHiGHSExitsWithOneAtALimit(t *testing.T) {
	p := mock(t, "highs", highsLog("Solution limit reached", "80.5"), "Model status\nSolution limit reached"+highsValues, "exit 1")
	o, hit, err := solve(t, p, small(2), solvers.Limits{Nodes: 256})
	if err != nil || hit != solvers.NodeLimit || o.Finished || !slices.Equal(o.Values, []float64{1.47, 1}) {
		t.Errorf("%+v, %q, %v", o, hit, err)
	}
}

func TestHiGHSFailsWhenOutOfMemory(t *testing.T) {
	for _, log := range []string{"ERROR:   Presolve fails due to memory allocation error\n", highsLog("Memory limit reached", "-inf")} {
		o, hit, err := solve(t, mock(t, "highs", log, "", "exit 255"), small(2), solvers.Limits{})
		if err != nil || hit != solvers.MemoryLimit || o.Finished || o.Values != nil {
			t.Errorf("%+v, %q, %v", o, hit, err)
		}
	}
}

func TestOnlyASolverIsRun(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for name, want := range map[string]string{
		"": "apt install coinor-cbc", "highs.exe": "install HiGHS", "/absent/cbc-2.10": "install CBC",
		"/bin/sh": "refused", "cbc -quit": "refused", "cbc.sh": "refused", "/opt/cbc/sh": "refused", "./cbc": "absolute",
	} {
		if _, err := Find(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", name, err, want)
		}
	}
}

func TestASignalFromOutsideGivesNoAnswer(t *testing.T) {
	for _, p := range []Program{
		mock(t, "cbc", cbcProgress, "Optimal"+cbcValues, "kill -TERM $$"),
		mock(t, "cbc", cbcProgress, "Stopped on ctrl-c"+cbcValues, ""),
		mock(t, "cbc", cbcProgress+"Result - User ctrl-cuser ctrl-c\n", "Stopped on iterations"+cbcValues, ""),
		mock(t, "highs", "", "", "kill -KILL $$"),
	} {
		if _, _, err := solve(t, p, small(2), solvers.Limits{}); !errors.Is(err, child.ErrKilled) {
			t.Errorf("got %v", err)
		}
	}
}
