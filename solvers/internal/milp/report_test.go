package milp

import (
	"maps"
	"math"
	"strings"
	"testing"
)

const (
	cbcRoot      = "Continuous objective value is 31.4969 - 0.00 seconds\n"
	cbcProgress  = cbcRoot + "Cbc0010I After 100 nodes, 5 on tree, 1e+50 best solution, best possible 75.247988 (0.49 seconds)\n"
	cbcPartial   = cbcProgress + "Cbc0005I Partial search - best objective 1e+50 (best possible 80.123457), took 9 iterations and 120 nodes (1.50 seconds)\n"
	cbcIncumbent = "Objective value:                149.16531772\nEnumerated nodes:               256\n"
	cbcValues    = " - objective value 149.16531772\n      0 x      1.47       0\n**       2 y       1       6.2\n"

	highsProgress = " T      12       3         4  25.00%   75.247988       149.1653177       49.55%        0      0      0       210     0.1s\n"
	highsValues   = "\n\n# Primal solution values\nFeasible\nObjective 149.16531772\n# Columns 2\nx 1.47\ny 1\n# Rows 1\nc 2\n"
	highsNone     = "\n\n# Primal solution values\nNone\n\n# Dual solution values\nNone\n"
)

func highsLog(status, bound string) string {
	return highsProgress + "\nSolving report\n  Status            " + status + "\n  Dual bound        " + bound + "\n  Nodes             256\n"
}

type sample struct {
	dialect       dialect
	log, solution string
	end           end
	bound         float64 // as printed
	nodes         int64
	solved        bool
}

func samples() []sample {
	const relaxed, status = " (no integer solution - continuous used)", "Model status\n"
	none := math.Inf(-1)
	return []sample{
		{cbc{}, cbcProgress + cbcIncumbent, "Optimal" + cbcValues, optimal, 149.16531772, 256, true},
		{cbc{}, "", "Optimal" + cbcValues, optimal, 149.16531772, 0, true},
		{cbc{}, "Cbc0011I Exiting as integer gap of 9 less than 10 or 0%\n" + cbcIncumbent, "Optimal (within gap tolerance)" + cbcValues, optimal, 140.16531772, 256, true},
		{cbc{}, "", "Infeasible" + cbcValues, noOptimum, none, 0, false},
		{cbc{}, cbcRoot, "Integer infeasible" + cbcValues, noOptimum, 31.4969, 0, false},
		{cbc{}, "", "Unbounded" + cbcValues, noOptimum, none, 0, false},
		{cbc{}, cbcPartial + cbcIncumbent, "Stopped on time" + cbcValues, outOfTime, 80.123457, 256, true},
		{cbc{}, cbcPartial, "Stopped on time" + relaxed + cbcValues, outOfTime, 80.123457, 120, false},
		{cbc{}, cbcPartial + cbcIncumbent, "Stopped on iterations" + cbcValues, outOfNodes, 80.123457, 256, true},
		{cbc{}, cbcPartial, "Stopped on iterations" + relaxed + cbcValues, outOfNodes, 80.123457, 120, false},
		{cbc{}, "Problem is stopped - 0.01 seconds\n", "Stopped on iterations" + cbcValues, outOfNodes, none, 0, false},
		{cbc{}, cbcPartial + cbcIncumbent, "Stopped on ctrl-c" + cbcValues, interrupted, 80.123457, 256, true},
		{cbc{}, cbcProgress + "Cbc0010I After 200 nodes, 5 on tree, 99 best solution, best possible 9", "Stopped on ctrl-c" + relaxed + cbcValues, interrupted, 75.247988, 100, false},
		{cbc{}, cbcPartial + cbcIncumbent, "Stopped on difficulties" + cbcValues, interrupted, none, 256, true},

		{highs{}, highsLog("Optimal", "149.1653"), status + "Optimal" + highsValues, optimal, 149.1653, 256, true},
		{highs{}, "", status + "Optimal" + highsValues, optimal, 149.16531772, 0, true},
		{highs{}, highsLog("Time limit reached", "80.5"), status + "Time limit reached" + highsValues, outOfTime, 80.5, 256, true},
		{highs{}, highsLog("Solution limit reached", "80.5"), status + "Solution limit reached" + highsNone, outOfNodes, 80.5, 256, false},
		{highs{}, "  Status   Time limit reached\n  Dual bound   -inf\n", status + "Time limit reached" + highsNone, outOfTime, none, 0, false},
		{highs{}, highsProgress, status + "Interrupted by user\n\n# Primal solution values\nInfeasible\nObjective 3\n", interrupted, 75.247988, 12, false},
		{highs{}, strings.Replace(highsProgress, " 12 ", " 1200k ", 1), status + "Interrupted by user" + highsNone, interrupted, 75.247988, 1_200_000, false},
		{highs{}, "", status + "Memory limit reached" + highsNone, outOfMemory, none, 0, false},
		{highs{}, "", status + "Infeasible" + highsNone, noOptimum, none, 0, false},
		{highs{}, "", status + "Primal infeasible or unbounded" + highsNone, noOptimum, none, 0, false},
		{highs{}, "", status + "Unbounded" + highsValues, noOptimum, none, 0, false},
	}
}

func TestEveryEnding(t *testing.T) {
	for _, s := range samples() {
		r := s.dialect.readLog(s.log)
		if err := s.dialect.readSolution(s.solution, &r); err != nil {
			t.Errorf("%q: %v", s.solution, err)
		}
		roundedDown := r.bound < s.bound && r.bound > s.bound*(1-1e-5) || math.IsInf(s.bound, -1) && r.bound == s.bound
		if r.end != s.end || !roundedDown || r.nodes != s.nodes || (r.values != nil) != s.solved ||
			s.solved && !maps.Equal(r.values, map[string]float64{"x": 1.47, "y": 1}) {
			t.Errorf("got %+v from %+v", r, s)
		}
	}
}

func TestVersions(t *testing.T) {
	for log, want := range map[string]string{
		"Welcome to the CBC MILP Solver \nVersion: 2.10.8 \nBuild Date: May  9 2022 \n": "2.10.8",
		"Running HiGHS 1.2.2 [date: 2022-09-04, git hash: 1a2b3c4]\n":                   "1.2.2",
		"Running HiGHS 1.7.0 (git hash: 1a2b3c4): Copyright\n":                          "1.7.0",
		"Running HiGHS 1.6.0: Copyright\n":                                              "1.6.0",
		"Version: 2.1":                                                                  "", // cut short
		cbcProgress:                                                                     "",
	} {
		if got := versionIn(log); got != want {
			t.Errorf("%q: got %q, want %q", log, got, want)
		}
	}
}

func TestBrokenSolutionFiles(t *testing.T) {
	for _, text := range []string{
		"", "Status unknown" + cbcValues, "Optimal - objective value nan\n", "Optimal" + cbcValues + "  3 z 0.",
		"Optimal" + cbcValues + " 3 z nan 0\n", "Optimal" + cbcValues + " 3 z\n", "Optimal" + cbcValues + " 0 x 2 0\n",
		"Model status\nSolve error" + highsNone, "Model status\nUnknown" + highsValues, "Model status\nOptimal" + highsNone,
		"Model status\nOptimal" + highsValues[:len(highsValues)-16],
	} {
		for _, d := range []dialect{cbc{}, highs{}} {
			if r := newReport(); d.readSolution(text, &r) == nil {
				t.Errorf("%s takes %q for %+v", d, text, r)
			}
		}
	}
}

func fuzz(f *testing.F, d dialect) {
	for _, s := range samples() {
		f.Add(s.log, s.solution)
	}
	f.Fuzz(func(t *testing.T, log, solution string) {
		r := d.readLog(log)
		err := d.readSolution(solution, &r)
		if !(r.bound < 1e49) || r.nodes < 0 || err == nil && r.end == optimal && r.values == nil {
			t.Errorf("%+v", r)
		}
		for name, x := range r.values {
			if math.IsNaN(x) || math.IsInf(x, 0) {
				t.Errorf("%s = %v", name, x)
			}
		}
	})
}

func FuzzCBC(f *testing.F)   { fuzz(f, cbc{}) }
func FuzzHiGHS(f *testing.F) { fuzz(f, highs{}) }
