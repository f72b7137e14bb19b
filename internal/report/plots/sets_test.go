package plots

import (
	"fmt"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/internal/plot"
	"github.com/schedlab/schedlab/internal/report/reporttest"
	"github.com/schedlab/schedlab/internal/study"
)

func labels(f plot.Figure) string {
	var all []string
	for _, s := range f.Series {
		all = append(all, s.Label)
	}
	return strings.Join(all, "; ")
}

func TestChoiceOfSolvers(t *testing.T) {
	for name, c := range map[string]struct {
		comparisons []study.Comparison
		plots       []study.PlotSet
		want        map[string]string
	}{
		"the best eight": {want: map[string]string{"error-by-n": "exact; ga01; ga02; ga03; ga04; ga05; ga1; ga2"}},
		"comparisons": {comparisons: []study.Comparison{
			{Solvers: []string{"ga1", "ga2"}, Metric: study.Error}, {Solvers: []string{"ga1", "ga2", "ga3"}, Metric: study.Error},
			{Solvers: []string{"ga4", "ga5"}, Metric: study.Error}, {Solvers: []string{"ga1", "ga5"}, Metric: study.CPU},
		}, want: map[string]string{"error-by-n": "ga1; ga2; ga3", "error-by-n-2": "ga4; ga5", "time-by-n": "ga1; ga5", "solved-by-time": "exact"}},
		"plots": {
			plots: []study.PlotSet{{Plots: []study.Plot{study.ErrorBoxes}, Solvers: []string{"ga5", "ga4"}}},
			want:  map[string]string{"error-boxes": "ga5; ga4", "error-by-n": ""},
		},
	} {
		plan, results := reporttest.Wide(5)
		plan.Comparisons, plan.Plots = c.comparisons, c.plots
		figures := plotsOf(t, plan, results)
		for figure, want := range c.want {
			if got := labels(figures[figure]); got != want {
				t.Errorf("%s: %s has %q, want %q", name, figure, got, want)
			}
		}
	}
}

func TestKeysOfATableMakeSeries(t *testing.T) {
	plan, results := reporttest.Wide(5)
	blocks := []study.Block{{Solvers: []string{"ga5"}, Metric: study.Error, Stats: []study.Stat{study.Mean, study.CI}}}
	plan.Tables = []study.Table{
		{Rows: []string{"n"}, Across: []string{"a"}, Blocks: blocks, Plot: study.LinePlot},
		{Rows: []string{"n", "a"}, Blocks: blocks, Plot: study.LinePlot},
	}
	figures := plotsOf(t, plan, results)
	across, rows := figures["table-1"], figures["table-2"]
	if labels(across) != "a = 1.001; a = 1.1" || fmt.Sprint(across.Series) != fmt.Sprint(rows.Series) {
		t.Fatalf("across gives %v, and rows %v", across.Series, rows.Series)
	}
	if p := across.Series[1].Points[1]; p.X != 12 || p.Low >= p.Y || p.High <= p.Y {
		t.Errorf("the point %+v has no error bar", p)
	}
}
