package plots

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/schedlab/schedlab/internal/plot"
	"github.com/schedlab/schedlab/internal/report/reporttest"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// traced takes seconds, objective, seconds, objective and so on.
func traced(steps ...float64) *solvers.Result {
	r := reporttest.Found(steps[len(steps)-1])
	for step := range slices.Chunk(steps, 2) {
		r.Trace = append(r.Trace, solvers.Improvement{Seconds: step[0], Objective: step[1]})
		r.SecondsToBest = &step[0]
	}
	return r
}

func tracedStudy() (*study.Plan, []*solvers.Result) {
	plan := &study.Plan{
		Name: "traces", Problem: "any", Keys: []string{"n"}, Entries: []study.Entry{reporttest.Entry("a", 1), reporttest.Entry("b", 1)},
		Cells: []study.Cell{{Values: solvers.Values{"n": "5"}, Count: 5}},
	}
	for e := range plan.Entries {
		plan.Entries[e].Trace, plan.Entries[e].Limits.Time = true, 10*time.Second
	}
	return plan, []*solvers.Result{
		traced(0, 200, 0.5, 100), traced(0.05, 150, 5, 101),
		traced(0, 400, 5, 200), traced(0.9, 220), // b is late with its first schedule
		traced(0, 9, 2, 0), traced(1, 3), // the reference is 0
		traced(3, 50), {Status: solvers.Failed},
		traced(1, 7), nil,
	}
}

func TestConvergence(t *testing.T) {
	plan, results := tracedStudy()
	f := plotsOf(t, plan, results)["convergence"]
	for s, want := range []map[float64]float64{{0.01: 100, 0.1: 50, 1: 0}, {0.01: -1, 0.1: 30, 1: 5.5}} {
		for share, mean := range want {
			got, points := -1.0, f.Series[s].Points
			if i := slices.IndexFunc(points, func(p plot.Point) bool { return math.Abs(p.X/share-1) < 1e-9 }); i >= 0 {
				got = points[i].Y
			}
			if math.Abs(got-mean) > 1e-9 {
				t.Errorf("%s has %v at %v, want %v", f.Series[s].Label, got, share, mean)
			}
		}
	}
	reporttest.WantWords(t, f.Caption, "over 2 instances", "has a result: 1 instance", "known on 2 instances", "1 instance whose reference is 0", "1 instance on which a run failed")
}

func TestTimeToTarget(t *testing.T) {
	plan, results := tracedStudy()
	plan.Plots = []study.PlotSet{{}, {Target: 1}}
	figures, a := plotsOf(t, plan, results), []float64{0.5, 25, 2, 50, 3, 75, 5, 100}
	wantCurves(t, figures["time-to-target"], map[string][]float64{"a": a, "b": nil}, "a 4 of 4, b 0 of 4")
	wantCurves(t, figures["time-to-target-2"], map[string][]float64{"a": a, "b": {5, 25}}, "an error of 1% or less")
}

func TestPlotsThatCannotBeDrawnSayWhy(t *testing.T) {
	plan, results := tracedStudy()
	plan.Plots = []study.PlotSet{{Plots: []study.Plot{study.ConvergencePlot}}}
	for _, want := range []string{"no limit", "add trace: true"} {
		for e := range plan.Entries {
			plan.Entries[e].Limits.Time, plan.Entries[e].Trace = 0, want == "no limit"
		}
		figures, notes, err := All(reporttest.Load(t, plan, results), nil, nil)
		if reporttest.Must(t, err); len(figures) > 0 || len(notes) != 1 {
			t.Fatalf("there are %d plots, and the notes %q", len(figures), notes)
		}
		reporttest.WantWords(t, notes[0], "convergence is not drawn", want)
	}
}
