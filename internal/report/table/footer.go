package table

import (
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/stats"
	"github.com/schedlab/schedlab/internal/study"
)

var footerNotes = map[study.Footer]string{
	study.MinRow:  "min is the least figure of the rows",
	study.MaxRow:  "max is the greatest figure of the rows",
	study.WinsRow: "wins counts the rows in which a solver is best after rounding, and a tie counts for each",
}

// fillFooters computes the footers from the finished figures of the other rows.
func fillFooters(t *sheet.Table, l *layout, rankings []ranking) {
	for i, footer := range l.rows {
		kind := footer.group.footer
		if kind != study.MinRow && kind != study.MaxRow {
			continue
		}
		for k, row := range l.rows {
			if row.group.total || row.setting != footer.setting {
				continue
			}
			for c := range t.Columns {
				cell, part := &t.Rows[i].Cells[c], &t.Rows[k].Cells[c]
				cover(cell, part)
				if part.Value != nil && (cell.Value == nil || (*part.Value > *cell.Value) == (kind == study.MaxRow)) {
					cell.Value = part.Value
				}
			}
		}
	}
	for _, c := range rankings {
		for i, stat := range c.block.Stats {
			if !c.total && ranks(stat) && c.block.Metric != study.Yardstick {
				c.countWins(i)
			}
		}
	}
	for i, row := range l.rows {
		for c := range t.Columns {
			if cell := &t.Rows[i].Cells[c]; row.group.footer != "" && cell.Value != nil && cell.Count < cell.Instances {
				addMarks(cell, sheet.Partial)
			}
		}
	}
}

// countWins adds one row's outcome on the i-th statistic to the footer of wins, if there is one.
func (c *ranking) countWins(i int) {
	// A paper would print as 0.000 what we show as <0.001, and count it as a tie with 0.
	winners, _ := c.winners(i, func(column *sheet.Column, x, y float64) bool {
		return column.Alike(x, y) || !column.Scientific && stats.Rounded(x, column.Digits) == stats.Rounded(y, column.Digits)
	})
	for _, v := range c.candidates {
		if v.wins == nil {
			continue
		}
		cell, own := &v.wins[i], &v.cells[i]
		if cover(cell, own); own.Value == nil {
			continue
		}
		if cell.Value == nil {
			cell.Value, cell.Whole = new(0.0), true
		}
		*cell.Value += stats.Indicator(slices.Contains(winners, own))
		for _, other := range c.candidates { // a win rests on the losers' figures too
			addMarks(cell, other.cells[i].Marks...)
		}
	}
}

// cover adds to a footer's cell the instances and the warnings of a cell above it.
func cover(cell, part *sheet.Cell) {
	cell.Count += part.Count
	cell.Instances += part.Instances
	cell.Proved += part.Proved
	cell.Published += part.Published
	cell.BestKnown += part.BestKnown
	cell.ZeroReferences += part.ZeroReferences
	cell.Infeasible += part.Infeasible
	cell.ZeroMissed += part.ZeroMissed
	addMarks(cell, part.Marks...)
}

func addMarks(cell *sheet.Cell, marks ...sheet.Mark) {
	cell.Marks = append(cell.Marks, marks...)
	slices.SortFunc(cell.Marks, compareMarks)
	cell.Marks = slices.Compact(cell.Marks)
}

func (l *layout) footerNotes() []sheet.Note {
	var parts []string
	for _, g := range l.groups {
		if g.footer != "" {
			parts = append(parts, footerNotes[g.footer])
		}
	}
	if parts == nil {
		return nil
	}
	return []sheet.Note{{Text: "At the foot, " + strings.Join(parts, "; ") + "."}}
}
