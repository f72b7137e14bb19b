package plots

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/plot"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/table"
	"github.com/schedlab/schedlab/internal/study"
)

// tablePlots draws the tables that ask for it, from their own cells.
func tablePlots(r *results.Set, computed func() ([]sheet.Table, error)) ([]plot.Figure, error) {
	var figures []plot.Figure
	for i := range r.Plan().Tables {
		declared := &r.Plan().Tables[i]
		if declared.Plot == "" {
			continue
		}
		tables, err := computed()
		if err != nil {
			return nil, err
		}
		t := tables[i]
		// Columns share a figure if they differ in solver alone.
		var subjects []string
		columns := map[string][]int{}
		for c, column := range t.Columns {
			subject := subjectOf(column)
			if len(declared.Across) > 0 {
				subject += ", " + table.Settings(declared.Across, column.Across)
			}
			if columns[subject] == nil {
				subjects = append(subjects, subject)
			}
			columns[subject] = append(columns[subject], c)
		}
		for k, subject := range subjects {
			f := columnPlot(r, &t, columns[subject])
			f.Name, f.Title = fmt.Sprintf("table-%d", i+1), t.Title
			if len(subjects) > 1 {
				f.Name, f.Title = fmt.Sprintf("%s-%d", f.Name, k+1), t.Title+". "+subject
			}
			if declared.Plot == study.PointPlot {
				f.Kind = plot.Points
			}
			figures = append(figures, f)
		}
	}
	return figures, nil
}

func subjectOf(column sheet.Column) string {
	if column.Stat == "" {
		return column.Block
	}
	return column.Block + ", " + column.Stat
}

// columnPlot has a series for each of some columns that has a figure.
func columnPlot(r *results.Set, t *sheet.Table, columns []int) plot.Figure {
	first := t.Columns[columns[0]]
	f := plot.Figure{Kind: plot.Lines, Y: plot.Axis{Label: subjectOf(first)}}
	if first.Stat == "" || first.Stat == string(study.Count) {
		f.Y.Linear, f.Y.Whole, f.Y.Include = true, true, []float64{0}
	}
	rows := slices.DeleteFunc(slices.Clone(t.Rows), func(row sheet.Row) bool { return row.Total })
	xs, numeric := keyValues(rows)
	text := "The figures are those of the table."
	if numeric {
		f.X = keyAxis(t.Keys[0].Name)
	} else {
		var names []string
		for _, key := range t.Keys {
			names = append(names, key.Name)
		}
		f.X = plot.Axis{Label: "Row of the table", Linear: true, Whole: true}
		text += " Its rows are numbered from 1, in order of " + cmp.Or(strings.Join(names, ", then "), "appearance") + "."
	}
	for _, c := range columns {
		// A column that is no entry is a rival, or a solver whose options are keys of the table.
		series := plot.Series{Label: t.Columns[c].Solver, Style: len(r.Plan().Entries) + len(f.Series)}
		if entry := slices.IndexFunc(r.Plan().Entries, func(e study.Entry) bool { return e.Label == series.Label }); entry >= 0 {
			series.Style = entry
		}
		for i, row := range rows {
			if y := row.Cells[c].Value; y != nil {
				series.Points = append(series.Points, plot.Point{X: xs[i], Y: *y})
			}
		}
		if len(series.Points) > 0 {
			slices.SortFunc(series.Points, func(a, b plot.Point) int { return cmp.Compare(a.X, b.X) })
			f.Series = append(f.Series, series)
		}
	}
	f.Caption = caption(text, t.Notes)
	return f
}

// keyValues returns the rows' values if they have one key, and it is a number; else 1, 2, 3 and so on.
func keyValues(rows []sheet.Row) (xs []float64, numeric bool) {
	numeric = len(rows) > 0 && !slices.ContainsFunc(rows, func(row sheet.Row) bool {
		return len(row.Values) != 1 || !literal.IsNumber(row.Values[0])
	})
	for i, row := range rows {
		x := float64(i + 1)
		if numeric {
			x, _ = strconv.ParseFloat(row.Values[0], 64)
		}
		xs = append(xs, x)
	}
	return xs, numeric
}
