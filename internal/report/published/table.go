package published

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/table"
	"github.com/schedlab/schedlab/internal/study"
)

// share is the statistic of a count. The two sides' samples may differ in size, so they are
// shown as percentages.
const share study.Stat = "share"

// A columnPair is two columns, ours and the paper's.
type columnPair struct {
	block, solver int // indices in the table's blocks, and in the block's solvers
	stat          study.Stat
}

// besideTable has a row for each group of instances that the paper has figures for.
func besideTable(r *results.Set, p *study.Published, pairings []*pairing) sheet.Table {
	keys := slices.DeleteFunc(slices.Clone(r.Plan().Keys), func(key string) bool {
		return len(p.Where[key]) == 1 || !slices.ContainsFunc(pairings, func(pair *pairing) bool { return pair.theirs.Values[key] != "" })
	})
	if len(keys) == 0 {
		keys = r.Plan().Keys[:1]
	}
	t := sheet.Table{Part: sheet.Published, Title: besideTitle(p.Title), Keys: r.Keys(keys), Across: []sheet.Key{{Name: "source"}}}
	columns := addColumnPairs(&t, p, pairings)
	rows, places := table.Distinct(besideHeadings(r, p, pairings, keys))
	for _, h := range rows {
		t.Rows = append(t.Rows, sheet.Row{Values: h.Values, Cells: make([]sheet.Cell, len(t.Columns))})
	}
	for k := range t.Keys {
		t.Keys[k].Numeric = t.Keys[k].Numeric && !slices.ContainsFunc(rows, func(h table.Heading) bool { return h.Values[k] == pooledValue })
	}
	units := map[int]float64{} // the finest that a column of the paper's has
	for i, pair := range pairings {
		for _, c := range pair.columnPairs(p) {
			cells := t.Rows[places[i]].Cells[columns[c]:]
			cells[0], cells[1] = pair.cells(c.stat)
			if unit := pair.theirs.Unit; unit > 0 {
				units[columns[c]] = min(cmp.Or(units[columns[c]], unit), unit)
			}
		}
	}
	for c, first := range columns {
		digits := p.Blocks[c.block].Digits
		if c.stat == share {
			digits = new(0)
		}
		table.ChooseDigits(&t, first, digits)
		table.ChooseDigits(&t, first+1, digits)
		if c.stat != share && units[first] > 0 {
			showAsPrinted(&t, first+1, units[first])
		}
	}
	return t
}

// showAsPrinted gives a column the paper's decimals, no more and no fewer.
func showAsPrinted(t *sheet.Table, c int, unit float64) {
	digits := table.DecimalsFor(unit, 1)
	for _, row := range t.Rows {
		if x := row.Cells[c].Value; x != nil {
			_, decimals, _ := strings.Cut(literal.Exact(*x), ".")
			digits = max(digits, len(decimals))
		}
	}
	if digits <= table.MaxDigits && !t.Columns[c].Scientific {
		t.Columns[c].Digits = digits
	}
}

func besideTitle(title string) string {
	if name, rest, found := strings.Cut(title, ": "); found {
		return name + ", beside the paper: " + rest
	}
	return title + ", beside the paper"
}

// pooledValue stands in a row that pools a key's values.
const pooledValue = "all"

// besideHeadings ranks values as the plan has them, with pooled rows last.
func besideHeadings(r *results.Set, p *study.Published, pairings []*pairing, keys []string) []table.Heading {
	var cells []int
	for _, pair := range pairings {
		if len(pair.row) == 0 { // the plan has no such figure unless it was damaged
			cells = append(cells, 0)
		} else {
			cells = append(cells, pair.row[0].Cell)
		}
	}
	headings := table.Headings(r, cells, keys)
	for i, pair := range pairings {
		for k, key := range keys {
			if pair.theirs.Values[key] == "" && len(p.Where[key]) != 1 {
				headings[i] = headings[i].With(k, pooledValue, math.MaxInt)
			}
		}
	}
	return headings
}

func (p *pairing) columnPairs(table *study.Published) []columnPair {
	var columnPairs []columnPair
	add := func(stat study.Stat, given bool) {
		if given {
			columnPairs = append(columnPairs, columnPair{p.theirs.Block, slices.Index(table.Blocks[p.theirs.Block].Solvers, p.theirs.Solver), stat})
		}
	}
	add(share, p.theirs.Count != nil)
	add(study.Mean, p.theirs.Mean != nil)
	add(study.Max, p.theirs.Max != nil)
	return columnPairs
}

// addColumnPairs adds the columns, and returns the first of each pair.
func addColumnPairs(t *sheet.Table, p *study.Published, pairings []*pairing) map[columnPair]int {
	examples := map[columnPair]*pairing{}
	var columnPairs []columnPair
	for _, pair := range pairings {
		for _, c := range pair.columnPairs(p) {
			if examples[c] == nil {
				examples[c], columnPairs = pair, append(columnPairs, c)
			}
		}
	}
	slices.SortFunc(columnPairs, func(a, b columnPair) int { // "mean" comes before "max"
		return cmp.Or(a.block-b.block, a.solver-b.solver, cmp.Compare(b.stat, a.stat))
	})
	hasBlocks := slices.ContainsFunc(columnPairs, func(c columnPair) bool { return c.block != columnPairs[0].block })
	statName := func(c columnPair) string {
		return table.StatName(examples[c].block, strings.Replace(string(c.stat), string(share), "% of instances", 1), nil, examples[c].entry)
	}
	hasStats := slices.ContainsFunc(columnPairs, func(c columnPair) bool { return statName(c) != statName(columnPairs[0]) })
	var common []string
	if !hasBlocks {
		common = append(common, pairings[0].block.Name)
	}
	if !hasStats && len(columnPairs) > 0 {
		common = append(common, statName(columnPairs[0]))
	}
	if t.Subtitle = strings.Join(common, ", "); hasBlocks && !hasStats {
		t.Subtitle = "Statistic: " + t.Subtitle
	}
	alone := len(columnPairs) > 1 && !slices.ContainsFunc(columnPairs, func(c columnPair) bool {
		return examples[c].theirs.Solver != examples[columnPairs[0]].theirs.Solver
	})
	if alone {
		table.NameLoneSolver(t, examples[columnPairs[0]].theirs.Solver)
	}

	columns := map[columnPair]int{}
	for i, c := range columnPairs {
		b, solver := examples[c].block, examples[c].theirs.Solver
		var heading []string
		if hasBlocks {
			heading = append(heading, b.Name)
		}
		if !alone {
			heading = append(heading, solver)
		}
		if hasStats {
			heading = append(heading, statName(c))
		}
		columns[c] = len(t.Columns)
		for side, source := range []string{"ours", "paper"} {
			t.Columns = append(t.Columns, sheet.Column{
				Heading: append(slices.Clone(heading), source), Across: []string{source}, Block: b.Name, Solver: solver,
				Metric: string(b.Metric), Measure: b.Measure, Reference: b.ReferenceName(), Stat: string(c.stat),
				Joined: side > 0 || i > 0 && columnPairs[i-1].block == c.block && columnPairs[i-1].solver == c.solver,
			})
		}
	}
	return columns
}

func (p *pairing) cells(stat study.Stat) (ours, theirs sheet.Cell) {
	theirs = sheet.Cell{Value: p.theirs.Mean, Count: p.theirs.Instances, Instances: p.theirs.Instances}
	switch stat {
	case share:
		theirs.Value = new(100 * float64(*p.theirs.Count) / float64(max(p.theirs.Instances, 1)))
		if ours = p.sample.Cells([]study.Stat{study.Mean})[0]; ours.Value != nil {
			ours.Value = new(100 * *ours.Value)
		}
	case study.Max:
		theirs.Value = p.theirs.Max
		fallthrough
	default:
		ours = p.sample.Cells([]study.Stat{stat})[0]
	}
	if p.whole() { // leaving out the unsolved is what the block asks for
		ours.Marks = slices.DeleteFunc(ours.Marks, func(m sheet.Mark) bool { return m == sheet.Partial })
	}
	if p.differs && stat != study.Max {
		ours.Marks = append(ours.Marks, sheet.Differs)
	}
	return ours, theirs
}
