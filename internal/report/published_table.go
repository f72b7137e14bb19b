package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/study"
)

// share is the statistic of a count. The two sides' samples may differ in size, so they are
// shown as percentages.
const share study.Stat = "share"

// A couple is two columns, ours and the paper's.
type couple struct {
	block, solver int // indices in the table's blocks, and in the block's solvers
	stat          study.Stat
}

// besideTable has a row for each group of instances that the paper has figures for.
func (r *Results) besideTable(p *study.Published, pairings []*pairing) sheet.Table {
	keys := slices.DeleteFunc(slices.Clone(r.plan.Keys), func(key string) bool {
		return len(p.Where[key]) == 1 || !slices.ContainsFunc(pairings, func(pair *pairing) bool { return pair.theirs.Values[key] != "" })
	})
	if len(keys) == 0 {
		keys = r.plan.Keys[:1]
	}
	t := sheet.Table{Part: sheet.Published, Title: besideTitle(p.Title), Keys: r.keys(keys), Across: []sheet.Key{{Name: "source"}}}
	columns := addCouples(&t, p, pairings)
	rows, places := distinct(r.besideHeadings(p, pairings, keys))
	for _, h := range rows {
		t.Rows = append(t.Rows, sheet.Row{Values: h.values, Cells: make([]sheet.Cell, len(t.Columns))})
	}
	for k := range t.Keys {
		t.Keys[k].Numeric = t.Keys[k].Numeric && !slices.ContainsFunc(rows, func(h heading) bool { return h.values[k] == pooledValue })
	}
	units := map[int]float64{} // the finest that a column of the paper's has
	for i, pair := range pairings {
		for _, c := range pair.couples(p) {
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
		chooseDigits(&t, first, digits)
		chooseDigits(&t, first+1, digits)
		if c.stat != share && units[first] > 0 {
			showAsPrinted(&t, first+1, units[first])
		}
	}
	return t
}

// showAsPrinted gives a column the paper's decimals, no more and no fewer.
func showAsPrinted(t *sheet.Table, c int, unit float64) {
	digits := decimalsFor(unit, 1)
	for _, row := range t.Rows {
		if x := row.Cells[c].Value; x != nil {
			_, decimals, _ := strings.Cut(literal.Exact(*x), ".")
			digits = max(digits, len(decimals))
		}
	}
	if digits <= maxDigits && !t.Columns[c].Scientific {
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
func (r *Results) besideHeadings(p *study.Published, pairings []*pairing, keys []string) []heading {
	var cells []int
	for _, pair := range pairings {
		if len(pair.row) == 0 { // the plan has no such figure unless it was damaged
			cells = append(cells, 0)
		} else {
			cells = append(cells, pair.row[0].cell)
		}
	}
	headings := r.headings(cells, keys)
	for i, pair := range pairings {
		for k, key := range keys {
			if pair.theirs.Values[key] == "" && len(p.Where[key]) != 1 {
				headings[i] = headings[i].with(k, pooledValue, math.MaxInt)
			}
		}
	}
	return headings
}

func (p *pairing) couples(table *study.Published) []couple {
	var couples []couple
	add := func(stat study.Stat, given bool) {
		if given {
			couples = append(couples, couple{p.theirs.Block, slices.Index(table.Blocks[p.theirs.Block].Solvers, p.theirs.Solver), stat})
		}
	}
	add(share, p.theirs.Count != nil)
	add(study.Mean, p.theirs.Mean != nil)
	add(study.Max, p.theirs.Max != nil)
	return couples
}

// addCouples adds the columns, and returns the first of each couple.
func addCouples(t *sheet.Table, p *study.Published, pairings []*pairing) map[couple]int {
	examples := map[couple]*pairing{}
	var couples []couple
	for _, pair := range pairings {
		for _, c := range pair.couples(p) {
			if examples[c] == nil {
				examples[c], couples = pair, append(couples, c)
			}
		}
	}
	slices.SortFunc(couples, func(a, b couple) int { // "mean" comes before "max"
		return cmp.Or(a.block-b.block, a.solver-b.solver, cmp.Compare(b.stat, a.stat))
	})
	hasBlocks := slices.ContainsFunc(couples, func(c couple) bool { return c.block != couples[0].block })
	hasStats := slices.ContainsFunc(couples, func(c couple) bool { return c.stat != couples[0].stat })
	statName := func(stat study.Stat) string {
		return strings.Replace(string(stat), string(share), "% of instances", 1)
	}
	var common []string
	if !hasBlocks {
		common = append(common, pairings[0].block.name)
	}
	if !hasStats && len(couples) > 0 {
		common = append(common, statName(couples[0].stat))
	}
	if t.Subtitle = strings.Join(common, ", "); hasBlocks && !hasStats {
		t.Subtitle = "Statistic: " + t.Subtitle
	}
	alone := len(couples) > 1 && !slices.ContainsFunc(couples, func(c couple) bool {
		return examples[c].theirs.Solver != examples[couples[0]].theirs.Solver
	})
	if alone {
		nameLoneSolver(t, examples[couples[0]].theirs.Solver)
	}

	columns := map[couple]int{}
	for i, c := range couples {
		b, solver := examples[c].block, examples[c].theirs.Solver
		var heading []string
		if hasBlocks {
			heading = append(heading, b.name)
		}
		if !alone {
			heading = append(heading, solver)
		}
		if hasStats {
			heading = append(heading, statName(c.stat))
		}
		columns[c] = len(t.Columns)
		for side, source := range []string{"ours", "paper"} {
			t.Columns = append(t.Columns, sheet.Column{
				Heading: append(slices.Clone(heading), source), Across: []string{source}, Block: b.name, Solver: solver,
				Metric: string(b.Metric), Measure: b.Measure, Reference: b.referenceName(), Stat: string(c.stat),
				Joined: side > 0 || i > 0 && couples[i-1].block == c.block && couples[i-1].solver == c.solver,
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
		if ours = p.sample.cells([]study.Stat{study.Mean})[0]; ours.Value != nil {
			ours.Value = new(100 * *ours.Value)
		}
	case study.Max:
		theirs.Value = p.theirs.Max
		fallthrough
	default:
		ours = p.sample.cells([]study.Stat{stat})[0]
	}
	if p.whole() { // leaving out the unsolved is what the block asks for
		ours.Marks = slices.DeleteFunc(ours.Marks, func(m sheet.Mark) bool { return m == sheet.Partial })
	}
	if p.differs && stat != study.Max {
		ours.Marks = append(ours.Marks, sheet.Differs)
	}
	return ours, theirs
}
