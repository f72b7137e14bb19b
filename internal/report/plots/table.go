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
		name := fmt.Sprintf("table-%d", i+1)
		if declared.Plot == study.ConvergencePlot || declared.Plot == study.TargetPlot {
			b := declared.Blocks[0]
			errs, err := table.NewSizeTable(r, study.Block{Metric: study.Error, Solvers: b.Solvers, Reference: b.Reference}, declared.Where)
			if err != nil {
				return nil, err
			}
			f := tracePlot(r, declared.Plot, errs, declared.Target)
			f.Name, f.Title = name+"-"+string(declared.Plot), declared.Title+". "+f.Title
			figures = append(figures, f)
			continue
		}
		tables, err := computed()
		if err != nil {
			return nil, err
		}
		t := &tables[i]
		// Columns share a figure if they differ only in solver and across.
		var subjects []string
		columns := map[string][]int{}
		for c, column := range t.Columns {
			if column.Stat == string(study.CI) && sibling(t, c, study.Mean) >= 0 {
				continue
			}
			subject := subjectOf(column)
			if columns[subject] == nil {
				subjects = append(subjects, subject)
			}
			columns[subject] = append(columns[subject], c)
		}
		for k, subject := range subjects {
			f := columnPlot(r, t, columns[subject], declared.Plot)
			if f.Name, f.Title = name, t.Title; len(subjects) > 1 {
				f.Name, f.Title = fmt.Sprintf("%s-%d", name, k+1), t.Title+". "+subject
			}
			figures = append(figures, f)
		}
	}
	return figures, nil
}

// sibling finds the column that differs from one only by having some statistic, or returns −1.
func sibling(t *sheet.Table, c int, stat study.Stat) int {
	own := &t.Columns[c]
	return slices.IndexFunc(t.Columns, func(other sheet.Column) bool {
		return other.Stat == string(stat) && other.Block == own.Block && other.Solver == own.Solver && slices.Equal(other.Across, own.Across)
	})
}

func subjectOf(column sheet.Column) string {
	if column.Stat == "" {
		return column.Block
	}
	return column.Block + ", " + column.Heading[len(column.Heading)-1]
}

// columnPlot has a series for each of some columns that has a figure, and for each value of the row keys that are
// not along the axis.
func columnPlot(r *results.Set, t *sheet.Table, columns []int, kind study.Plot) plot.Figure {
	first := t.Columns[columns[0]]
	f := plot.Figure{Kind: plot.Lines, Y: plot.Axis{Label: subjectOf(first)}}
	if first.Stat == "" || first.Stat == string(study.Count) {
		f.Y.Linear, f.Y.Whole, f.Y.Include = true, true, []float64{0}
	}
	rows := slices.DeleteFunc(slices.Clone(t.Rows), func(row sheet.Row) bool { return row.Total })
	along, apart := splitKeys(t, rows, len(columns), kind)
	var xs []float64
	f.X, xs = rowAxis(t, rows, along)
	if kind == study.PointPlot {
		f.Kind = plot.Points
	}
	lone := !slices.ContainsFunc(columns, func(c int) bool { return t.Columns[c].Solver != first.Solver })
	text := "The figures are those of the table."
	for _, c := range columns {
		column, from := &t.Columns[c], len(f.Series)
		ci := -1
		if column.Stat == string(study.Mean) {
			ci = sibling(t, c, study.CI)
		}
		for i, row := range rows {
			if row.Cells[c].Value == nil {
				continue
			}
			p := plot.Point{X: xs[i], Y: *row.Cells[c].Value}
			if ci >= 0 && row.Cells[ci].Value != nil {
				p.Low, p.High = p.Y-*row.Cells[ci].Value, p.Y+*row.Cells[ci].Value
				f.Y.Linear = f.Y.Linear || p.Low < 0
				text = "The figures are those of the table, and the error bars are Student's 95% confidence intervals."
			}
			s := plot.Series{Label: settings(t, column, row, apart), Style: len(f.Series)}
			switch {
			case s.Label == "":
				// A column that is no entry is a rival, or a solver whose options are keys of the table.
				s.Label, s.Style = column.Solver, len(r.Plan().Entries)+len(f.Series)
				if entry := slices.IndexFunc(r.Plan().Entries, func(e study.Entry) bool { return e.Label == column.Solver }); entry >= 0 {
					s = series(r, entry)
				}
			case !lone:
				s.Label = column.Solver + ", " + s.Label
			}
			at := from + slices.IndexFunc(f.Series[from:], func(other plot.Series) bool { return other.Label == s.Label })
			if at < from {
				at, f.Series = len(f.Series), append(f.Series, s)
			}
			f.Series[at].Points = append(f.Series[at].Points, p)
		}
	}
	for _, s := range f.Series {
		slices.SortFunc(s.Points, func(a, b plot.Point) int { return cmp.Compare(a.X, b.X) })
	}
	if lone && first.Solver != "" && len(t.Across)+len(apart) > 0 {
		text += " The solver is " + first.Solver + "."
	}
	f.Caption = caption(text, t.Notes)
	return f
}

// settings writes the values that tell a solver's series apart: a column's across, and some of a row's.
func settings(t *sheet.Table, column *sheet.Column, row sheet.Row, keys []int) string {
	var names []string
	for _, key := range slices.Concat(t.Across, pick(t.Keys, keys)) {
		names = append(names, key.Name)
	}
	return table.Settings(names, slices.Concat(column.Across, pick(row.Values, keys)))
}

func pick[T any](all []T, places []int) (some []T) {
	for _, place := range places {
		some = append(some, all[place])
	}
	return some
}

// distinct lists the rows' values for some keys, and gives each row's place among them.
func distinct(rows []sheet.Row, keys []int) (names []string, places []float64) {
	known := map[string]int{}
	for _, row := range rows {
		name := strings.Join(pick(row.Values, keys), ", ")
		if _, ok := known[name]; !ok {
			known[name], names = len(names), append(names, name)
		}
		places = append(places, float64(known[name]))
	}
	return names, places
}

// splitKeys puts the first row key that varies along the axis, and lets the others tell lines apart. If that would give
// too many, or the plot is of points, all go along the axis.
func splitKeys(t *sheet.Table, rows []sheet.Row, columns int, kind study.Plot) (along, apart []int) {
	for k := range t.Keys {
		if values, _ := distinct(rows, []int{k}); len(values) > 1 || len(rows) == 1 {
			along = append(along, k)
		}
	}
	if len(along) > 1 && kind == study.LinePlot {
		if lines, _ := distinct(rows, along[1:]); len(lines)*columns <= mostSeries {
			return along[:1], along[1:]
		}
	}
	return along, nil
}

// rowAxis returns an axis of numbers if there is one key and it is a number, and else of categories, with each row's place.
func rowAxis(t *sheet.Table, rows []sheet.Row, keys []int) (axis plot.Axis, xs []float64) {
	axis.Names, xs = distinct(rows, keys)
	if len(keys) == 1 && !slices.ContainsFunc(axis.Names, func(name string) bool { return !literal.IsNumber(name) }) {
		for i, row := range rows {
			xs[i], _ = strconv.ParseFloat(row.Values[keys[0]], 64)
		}
		return keyAxis(t.Keys[keys[0]].Name), xs
	}
	for _, key := range pick(t.Keys, keys) {
		axis.Label = strings.TrimPrefix(axis.Label+", "+key.Name, ", ")
	}
	return axis, xs
}
