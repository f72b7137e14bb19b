package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/report/metric"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/stats"
	"github.com/schedlab/schedlab/internal/study"
)

// A ranking is the solvers' samples in one block, on the same instances.
type ranking struct {
	block      *metric.Block
	total      bool
	candidates []candidate
}

// A candidate is one solver's place in a table, with a column and a cell for each statistic.
type candidate struct {
	entry   int // −1 for a rival
	columns []sheet.Column
	cells   []sheet.Cell
	wins    []sheet.Cell // in the footer, if the table counts wins
	coverage
}

// coverage says how far a sample can be compared with the others of its row.
type coverage struct {
	// whole says that it has every run on every instance that any of them has.
	whole bool
	// cutShort says that some run stopped without an answer, or at a limit.
	cutShort bool
}

func coverages(samples map[int]*metric.Sample) map[int]coverage {
	var covered []bool
	for _, s := range samples {
		if covered == nil {
			covered = make([]bool, len(s.Figures))
		}
		for i, x := range s.Figures {
			covered[i] = covered[i] || !math.IsNaN(x)
		}
	}
	coverages := make(map[int]coverage, len(samples))
	for entry, s := range samples {
		whole := !s.FewerRuns
		for i, x := range s.Figures {
			whole = whole && covered[i] != math.IsNaN(x)
		}
		coverages[entry] = coverage{whole, s.Limited || s.Failed}
	}
	return coverages
}

// markBest needs the columns' digits, because figures that look alike are a tie. It takes the
// baselines out of the rankings.
func markBest(r *results.Set, t *sheet.Table, l *layout, rankings []ranking) {
	baselines := map[*metric.Block][]int{}
	for _, b := range l.blocks {
		baselines[b] = baselinesOf(r, l, b)
	}
	marked := false
	var aside []string
	for k := range rankings {
		c := &rankings[k]
		c.candidates = slices.DeleteFunc(c.candidates, func(v candidate) bool { return slices.Contains(baselines[c.block], v.entry) })
		if c.block.Metric == study.Nodes && slices.ContainsFunc(c.candidates, func(v candidate) bool { return methodOf(r, v) != methodOf(r, c.candidates[0]) }) {
			c.candidates = nil // a node of one method is not a node of another
		}
		for i, stat := range c.block.Stats {
			if ranks(stat) && c.decide(i) {
				marked = true
				for _, entry := range baselines[c.block] {
					aside = append(aside, r.Plan().Entries[entry].Label)
				}
			}
		}
	}
	if !marked {
		return
	}
	t.BestNote = "Bold marks the best of the solvers, unless all tie."
	if slices.Sort(aside); len(aside) > 0 {
		t.BestNote += " Not ranked on quality, as the baseline: " + strings.Join(slices.Compact(aside), ", ") + "."
	}
}

// methodOf is the same for the settings of one built-in solver, or of one program.
func methodOf(r *results.Set, v candidate) string {
	entry := &r.Plan().Entries[v.entry]
	if entry.Command != nil {
		return fmt.Sprintf("%q", entry.Command.Args)
	}
	return entry.Solver
}

// ranks reports whether a statistic is in the metric's own terms, so that one can be best.
func ranks(stat study.Stat) bool {
	return slices.Contains([]study.Stat{"", study.Mean, study.Median, study.Min, study.Max, study.Sum}, stat)
}

// baselinesOf lists the solvers that the others' values are measured by, and which would win
// every row by definition: a lone reference, and exact methods beside several heuristics.
func baselinesOf(r *results.Set, l *layout, b *metric.Block) []int {
	if b.Metric == study.BoundRatio || b.Metric != study.Value && !b.Compares() {
		return nil
	}
	var exact []int
	for _, entry := range b.Entries {
		if counts := r.CountOn(entry, l.cells); 2*counts.Proved() > counts.Done {
			exact = append(exact, entry)
		}
	}
	if len(b.Entries)-len(exact) < 2 {
		exact = nil
	}
	if b.Compares() && b.Reference.Kind != study.BoundOf && len(b.ReferenceEntries) == 1 && slices.Contains(b.Entries, b.ReferenceEntries[0]) {
		return append(exact, b.ReferenceEntries[0])
	}
	return exact
}

// decide marks the winners on the i-th statistic unless all tie, and reports whether it marked any.
func (c *ranking) decide(i int) bool {
	winners, beaten := c.winners(i, (*sheet.Column).Alike)
	for _, cell := range winners {
		cell.Best = beaten
	}
	return beaten && len(winners) > 0
}

// winners returns the best cells on the i-th statistic, and whether any candidate is beaten. A figure
// that leads only by leaving out instances or by giving up does not win, and neither does the
// next, which a reader would see beaten.
func (c *ranking) winners(i int, tie func(column *sheet.Column, x, y float64) bool) (winners []*sheet.Cell, beaten bool) {
	b := c.block
	candidates := slices.DeleteFunc(slices.Clone(c.candidates), func(v candidate) bool {
		x := v.cells[i].Value
		return x == nil || b.Metric == study.Nodes && *x == 0 // it has no search tree
	})
	// An error is positive when worse, even on a measure that is maximised.
	greater := b.MoreIsBetter() && b.Metric != study.Error && b.Metric != study.Deviation
	best := math.NaN()
	for _, v := range candidates {
		best = stats.Extreme(best, *v.cells[i].Value, greater)
	}
	effort := b.Metric.Effort()
	for _, v := range candidates {
		switch cell := &v.cells[i]; {
		case !v.whole:
		case !tie(&v.columns[i], *cell.Value, best):
			beaten = true
		case !effort || !v.cutShort:
			winners = append(winners, cell)
		}
	}
	return winners, beaten
}
