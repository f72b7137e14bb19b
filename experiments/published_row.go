package experiments

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/schedlab/schedlab/internal/cells"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/nearest"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// everyValue, in a key's column, pools the key's values.
const everyValue = "all"

// A publishedRow is one row of a file of published figures.
type publishedRow struct {
	study.PublishedFigure
	number int // in the file
	table  int // an index in the full version's tables
}

// subject is the same for rows that speak of the same solver on the same instances.
func (row *publishedRow) subject(block int) string {
	return fmt.Sprintf("%d %d %q %q", row.table, block, row.Solver, row.Values)
}

func (f *publishedFile) readRow(line cells.Row) (row publishedRow, ok bool) {
	before := len(f.r.mistakes)
	row.number = line.Number
	f.readKeys(line, &row)
	c, solver := f.word(line, "solver")
	labels := f.d.Labels()
	if i := slices.IndexFunc(labels, func(label string) bool { return strings.EqualFold(label, solver) }); i >= 0 {
		row.Solver = labels[i]
	} else {
		if row.Solver = f.rivalName(c, solver); row.Solver != "" && len(f.r.mistakes) == before {
			f.readRival(line, row)
		}
		return row, false
	}
	if instance := f.cell(line, "instance"); instance.Text != "" {
		f.fail(instance, "only a rival has rows for single instances, and the spec runs %s; give the published one another name, such as %[1]s-paper", row.Solver)
		return row, false
	}
	if !f.findBlock(line, &row) {
		return row, false
	}
	f.readFigures(line, &row, &f.d.Tables[row.table].Blocks[row.Block], true)
	return row, len(f.r.mistakes) == before && !f.r.full()
}

func (f *publishedFile) readKeys(line cells.Row, row *publishedRow) {
	for _, key := range f.d.space.keys {
		c, text := f.word(line, key.Name)
		if _, given := f.columns[key.Name]; !given || strings.EqualFold(text, everyValue) {
			continue
		}
		// A paper leaves a repeated value out, so an empty cell cannot be taken to pool.
		if text == "" {
			f.fail(c, "%s is empty; write its value in every row, or %s to pool its values", key.Name, everyValue)
			continue
		}
		if text == c.Text && key.Kind != solvers.Text && key.Kind != solvers.Interval && c.Numeric() {
			x := f.number(c)
			if x == nil {
				continue
			}
			text = literal.Exact(*x)
		}
		value, err := key.Canonical(text)
		if err != nil {
			f.fail(c, "%s: %v", key.Name, err)
		}
		if row.Values == nil {
			row.Values = map[string]string{}
		}
		row.Values[key.Name] = value
	}
}

// tableName is a title up to its colon, without the word Table.
func tableName(title string) string {
	name, _, _ := strings.Cut(strings.ToLower(title), ":")
	return strings.TrimSpace(strings.TrimPrefix(name, "table "))
}

// metricName names a block's metric, as in "error" or "error of reward".
func metricName(b *study.Block) string {
	if b.Measure != "" {
		return string(b.Metric) + " of " + b.Measure
	}
	return string(b.Metric)
}

// findBlock finds the block that the row's table, solver and metric name.
func (f *publishedFile) findBlock(line cells.Row, row *publishedRow) bool {
	tableCell, table := f.word(line, "table")
	metricCell, metric := f.word(line, "metric")
	var tables, metrics []string
	var found []publishedRow
	named := false
	for t, candidate := range f.d.Tables {
		tables = append(tables, tableName(candidate.Title))
		if table != "" && tableName(table) != tables[t] {
			continue
		}
		named = true
		for b, block := range candidate.Blocks {
			if !slices.Contains(block.Solvers, row.Solver) {
				continue
			}
			metrics = append(metrics, cmp.Or(block.Label, metricName(&block)))
			if metric != "" && (strings.EqualFold(metric, block.Label) || strings.EqualFold(metric, metricName(&block))) {
				match := *row
				match.table, match.Block = t, b
				found = append(found, match)
			}
		}
	}
	// Of tables that have the metric, only one may have the row's cells.
	if len(found) > 1 {
		covering := slices.DeleteFunc(slices.Clone(found), func(m publishedRow) bool {
			return !f.d.covers(f.d.Tables[m.table].Where, &m.PublishedFigure)
		})
		if found = found[:1]; len(covering) > 0 {
			found = covering
		}
	}
	slices.Sort(metrics)
	switch {
	case !named:
		f.mismatch(tableCell, "the spec has no table %s; %s", tableCell.Quoted(), nearest.Hint(table, tables))
	case len(metrics) == 0:
		f.mismatch(f.cell(line, "solver"), "the table has no column for %s; add one in the spec's tables", row.Solver)
	case len(found) == 0:
		f.mismatch(metricCell, "the spec's tables show no metric %s for %s here; %s", metricCell.Quoted(), row.Solver, nearest.Hint(metric, slices.Compact(metrics)))
	case len(found) > 1:
		f.fail(metricCell, "%s fits %d blocks of the spec's tables; name the table in a column headed table, and the block by its label", metricCell.Quoted(), len(found))
	default:
		*row = found[0]
		return true
	}
	return false
}

// readFigures needs the paper's number of instances only for a figure that is to be tested.
func (f *publishedFile) readFigures(line cells.Row, row *publishedRow, block *study.Block, tested bool) {
	mean, most, count, sd := f.meanCell(line), f.cell(line, "max"), f.cell(line, "count"), f.cell(line, "sd")
	counts := block.Metric.Counts()
	if c := f.cell(line, "instances"); c.Text != "" {
		row.Instances = f.whole(c, 1, maxTasks)
	} else if !block.SolvedOnly || counts {
		if row.Instances = f.instances; f.instances == 0 && tested {
			f.r.fail(f.at, "%s: the paper's number of instances is missing; give it in a column headed instances, or with the key instances", f.name)
		}
	}
	unused := []cells.Cell{count}
	if counts {
		// Papers print a count in whatever column there is.
		if unused = []cells.Cell{most, sd, mean}; count.Text == "" && mean.Text != "" {
			count, unused = mean, unused[:2]
		}
	}
	for _, c := range unused {
		if c.Text != "" {
			f.fail(c, "does not apply to the metric %s; hits and solved have a count, and the others mean, max and sd", block.Metric)
		}
	}
	switch {
	case counts && count.Text == "":
		f.fail(count, "the row has no count")
	case counts:
		row.Count = new(f.whole(count, 0, cmp.Or(row.Instances, maxTasks)))
	case mean.Text == "" && most.Text == "":
		f.fail(mean, "the row has neither a mean nor a max")
	default:
		row.Mean, row.Max, row.SD = f.number(mean), f.number(most), f.number(sd)
	}
	if row.Mean != nil {
		row.Unit = lastDigit(mean.Text, *row.Mean)
	}
	if row.Mean != nil && row.Max != nil && *row.Mean-*row.Max > (row.Unit+lastDigit(most.Text, *row.Max))/2 {
		f.fail(most, "the max %s is below the mean %s; if the paper prints that, leave the max out", most.Quoted(), mean.Quoted())
	}
	if row.SD != nil && *row.SD < 0 {
		f.fail(sd, "an sd cannot be negative")
	}
}

// number returns nil for an empty cell, and after a mistake.
func (f *publishedFile) number(c cells.Cell) *float64 {
	if c.Text == "" {
		return nil
	}
	x, err := f.sheet.Number(c)
	if err != nil {
		f.fail(c, "%v", err)
		return nil
	}
	return &x
}

func (f *publishedFile) whole(c cells.Cell, least, most int) int {
	x := f.number(c)
	if x == nil {
		return least
	}
	if *x != math.Trunc(*x) || *x < float64(least) || *x > float64(most) {
		f.fail(c, "%s must be a whole number of instances, from %d to %d", c.Quoted(), least, most)
		return least
	}
	return int(*x)
}

// lastDigit returns the worth of the last digit of x as it is written. Going by the digits
// alone makes that the same for every decimal mark and grouping.
func lastDigit(text string, x float64) float64 {
	mantissa, _, _ := strings.Cut(strings.ToLower(text), "e")
	digits := strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return r
		}
		return -1
	}, mantissa)
	if x == 0 {
		return math.Pow10(1 - len(digits))
	}
	scientific := strconv.FormatFloat(x, 'e', -1, 64)
	leading, _ := strconv.Atoi(scientific[strings.IndexByte(scientific, 'e')+1:]) // FormatFloat wrote it
	return math.Pow10(leading + 1 - max(len(strings.TrimLeft(digits, "0")), 1))
}
