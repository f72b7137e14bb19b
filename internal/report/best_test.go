package report

import (
	"strings"
	"testing"

	ex "github.com/schedlab/schedlab/experiments"
	"github.com/schedlab/schedlab/solvers"
)

func TestBest(t *testing.T) {
	type results = []*solvers.Result // a, b and c on one instance, then on another
	plain := results{found(100), found(110), found(120), found(200), found(260), found(210)}
	proved := results{proof(100), found(110), found(120), proof(200), found(260), found(210)}
	crash := &solvers.Result{Status: solvers.Failed}
	of := func(metric ex.Metric, stat ex.Stat) ex.Block { return ex.Block{Metric: metric, Stats: []ex.Stat{stat}} }
	with := func(b ex.Block, change func(*ex.Block)) ex.Block { change(&b); return b }
	reward := func(b *ex.Block) { b.Measure = "reward" }
	for name, c := range map[string]struct {
		block   ex.Block
		results results
		want    string
	}{
		"least error":            {of(ex.Error, ex.Mean), plain, "a"},
		"most hits":              {ex.Block{Metric: ex.Hits}, plain, "a"},
		"greatest reward":        {with(of(ex.Value, ex.Mean), reward), plain, "a"},
		"least error of reward":  {with(of(ex.Error, ex.Mean), reward), plain, "a"},
		"greatest reward ratio":  {with(of(ex.Ratio, ex.Mean), reward), plain, "a"},
		"greatest bound":         {of(ex.Bound, ex.Mean), results{bounded(9, 1), bounded(9, 3), found(9), bounded(9, 1), bounded(9, 3), found(9)}, "b"},
		"a spread has no best":   {of(ex.Value, ex.SD), plain, ""},
		"a tie as shown":         {with(of(ex.Value, ex.Min), func(b *ex.Block) { b.Digits = new(0) }), append(results{found(100.1), found(100.3), found(120)}, plain[3:]...), "a b"},
		"all tie":                {of(ex.Value, ex.Min), append(results{found(1), found(1), found(1)}, plain[3:]...), ""},
		"one solver":             {with(of(ex.Value, ex.Min), func(b *ex.Block) { b.Solvers = []string{"b"} }), plain, ""},
		"exact is the yardstick": {of(ex.Error, ex.Mean), proved, "c"},
		"but not for time":       {of(ex.Time, ex.Mean), proved, "a"},
		"a lone reference":       {with(of(ex.Error, ex.Mean), func(b *ex.Block) { b.Reference = ex.Reference{Kind: ex.BestOf, Solvers: []string{"a"}} }), plain, "c"},
		"a lead on fewer":        {of(ex.Value, ex.Mean), append(plain[:5:5], nil), ""},
		"a loser on fewer":       {of(ex.Value, ex.Min), append(plain[:5:5], crash), "a"},
		"all lack the same":      {of(ex.Value, ex.Mean), append(plain[:3:3], nil, nil, nil), "a"},
		"quick by giving up":     {of(ex.Time, ex.Mean), append(results{bounded(100, 1)}, plain[1:]...), ""},
	} {
		if c.block.Solvers == nil {
			c.block.Solvers = []string{"a", "b", "c"}
		}
		r := load(t, &ex.Plan{
			Entries: []ex.Entry{entry("a", 1), entry("b", 1), entry("c", 1)}, Cells: []ex.Cell{{Count: 2}},
			Measures: []solvers.Measure{{Name: "reward", Maximise: true, Equivalent: true}},
			Tables:   []ex.Table{{Blocks: []ex.Block{c.block}}, {Rows: []string{ex.SolverKey}, Blocks: []ex.Block{c.block}}},
		}, c.results)
		for _, table := range document(t, r).Tables {
			var best []string
			for _, row := range table.Rows {
				for i, cell := range row.Cells {
					if cell.Best {
						best = append(best, strings.Join(row.Values, "")+table.Columns[i].Solver)
					}
				}
			}
			if got := strings.Join(best, " "); got != c.want || (table.BestNote == "") != (c.want == "") {
				t.Errorf("%s, rows %v: the best are %q with the note %q, want %q", name, table.Keys, got, table.BestNote, c.want)
			}
		}
	}
}
