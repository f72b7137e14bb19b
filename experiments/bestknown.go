package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/cells"
	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/orlib"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers"
)

// The headers of a table of best-known values.
var (
	nameHeader  = regexp.MustCompile(`(?i)^(instance([ _]?(name|id|number))?|inst\.?|name|id|k|no\.?|number|#)$`)
	bestHeader  = regexp.MustCompile(`(?i)^(best([ _-]?known)?([ _]?(value|solution|objective|ub))?|bk[sv]?|ub|(\w+[ _])?upper([ _]?bound)?|value|objective|cost)$`)
	lowerHeader = regexp.MustCompile(`(?i)^((best[ _]?)?lb|(\w+[ _])?lower([ _]?bound)?|bound)$`)
)

// A bestTable is a table of best-known values while it is read. A column that it lacks is −1.
type bestTable struct {
	sheet             *cells.Sheet
	rows              []cells.Row
	name, best, lower int
	keys              map[int]solvers.Option // by column
}

// bestKnown gives the instances of one item of files their best-known values and lower bounds.
func (r *reader) bestKnown(n *node, products []product, keys []solvers.Option) {
	if !r.is(n, yamltree.Scalar) {
		return
	}
	path, index := r.path(n.Text), newInstanceIndex(products)
	data, err := readFile(path, maxPublishedBytes)
	if !r.ok(n, err) {
		return
	}
	for _, p := range r.problem.Params {
		keys = append(slices.Clip(keys), solvers.Option{Name: p.Name, Kind: solvers.Number})
	}
	// Numbers alone are a list if there is one for each instance, and otherwise may be a table without a header.
	list, listErr := orlib.Optima(path, data)
	if listErr != nil || !listInOrder(list, index) {
		table, err := readBestTable(data, keys)
		if errors.Is(err, errOneColumn) && listErr == nil {
			err = fmt.Errorf("a list of %d numbers needs one file of as many instances, read with one value of each parameter; else name the instances in a column", len(list))
		}
		if err == nil {
			err = table.apply(index, optionNames(keys))
		}
		if err != nil {
			r.fail(n, "%s: %v", path, err)
			return
		}
	}
	lacking := map[string]int{}
	for _, p := range products {
		for i, g := range p.given {
			if g.Best == nil && g.Known == nil {
				lacking[p.origins[i].path]++
			} else if g.Best != nil && g.Known != nil && solvers.Better(*g.Best, *g.Known) {
				r.fail(n, "%s: instance %d: the best-known value %s is below the known optimum %s", p.origins[i].path, p.origins[i].number, literal.Exact(*g.Best), literal.Exact(*g.Known))
			}
		}
	}
	for _, file := range slices.Sorted(maps.Keys(lacking)) {
		r.notes.add(file, jobfile.Note{Text: n.Text + " gives no best-known value for " + literal.Plural(lacking[file], "instance"), Warning: true})
	}
}

// listInOrder applies a list, if that has a number for each instance of a lone file, or for each that is taken.
func listInOrder(list []float64, x *instanceIndex) bool {
	all := slices.Clone(x.spots[fileAndNumber{}])
	originOf := func(s spot) origin { return x.products[s.cell].origins[s.index] }
	slices.SortFunc(all, func(a, b spot) int { return originOf(a).number - originOf(b).number })
	for i := 1; i < len(all); i++ {
		if a, b := originOf(all[i-1]), originOf(all[i]); a.path != b.path || a.number == b.number {
			return false
		}
	}
	if len(list) != len(all) && len(list) != originOf(all[0]).of {
		return false
	}
	for i, s := range all {
		if len(list) != len(all) {
			i = originOf(s).number - 1
		}
		x.products[s.cell].given[s.index].Best = &list[i]
	}
	return true
}

var errOneColumn = errors.New("each row needs an instance's name and its value")

func readBestTable(data []byte, keys []solvers.Option) (*bestTable, error) {
	sheet, rows, err := onlySheet(data)
	if err != nil {
		return nil, err
	}
	heads := func(c cells.Cell) bool { return bestHeader.MatchString(c.Text) || lowerHeader.MatchString(c.Text) }
	// A title, or the upper row of a header.
	for len(rows) > 0 && rows[0].Filled() < 2 || len(rows) > 1 && slices.ContainsFunc(rows[1].Cells, heads) && !slices.ContainsFunc(rows[1].Cells, cells.Cell.Numeric) {
		rows = rows[1:]
	}
	if len(rows) == 0 {
		return nil, errOneColumn
	}
	t := &bestTable{sheet: sheet, rows: rows, name: 0, best: 1, lower: 2}
	if header := rows[0]; !slices.ContainsFunc(header.Cells, cells.Cell.Numeric) && header.At(1).Text != "-" {
		t.rows = rows[1:]
		err = t.readHeader(header, keys)
	} else if i := slices.IndexFunc(rows, func(row cells.Row) bool { return row.Filled() > 3 }); i >= 0 {
		err = fmt.Errorf("row %d has more than a name, a value and a lower bound; add headers, such as instance, best_known and lower_bound", rows[i].Number)
	}
	sheet.Settle(func(yield func(cells.Cell) bool) {
		_ = slices.ContainsFunc(t.rows, func(row cells.Row) bool {
			return t.best >= 0 && !yield(row.At(t.best)) || t.lower >= 0 && !yield(row.At(t.lower))
		})
	})
	return t, err
}

func (t *bestTable) readHeader(header cells.Row, keys []solvers.Option) error {
	t.name, t.best, t.lower, t.keys = -1, -1, -1, map[int]solvers.Option{}
	var others []int
	for i, c := range header.Cells {
		var column *int
		switch key, err := setting.Find(keys, c.Text); {
		case err == nil && key.Name != fileKey:
			t.keys[i] = key
		case err == nil:
			t.keys[i] = solvers.Option{Name: fileKey, Kind: solvers.Text}
		case nameHeader.MatchString(c.Text):
			column = &t.name
		case lowerHeader.MatchString(c.Text):
			column = &t.lower
		case bestHeader.MatchString(c.Text):
			column = &t.best
		case c.Text != "":
			others = append(others, i)
		}
		if column != nil && *column >= 0 {
			return fmt.Errorf("%s: %s says the same as %s; rename or delete one", c.Place(), c.Quoted(), header.At(*column).Quoted())
		} else if column != nil {
			*column = i
		}
	}
	if t.name < 0 && len(t.keys) == 0 && len(others) > 0 && others[0] == 0 {
		t.name, others = 0, others[1:]
	}
	if t.best < 0 && len(others) == 1 {
		t.best = others[0]
	}
	if t.best < 0 || t.name < 0 && len(t.keys) == 0 {
		return fmt.Errorf("row %d: head the names with instance, the values with best_known, and any lower bounds with lower_bound", header.Number)
	}
	if i := slices.IndexFunc(t.rows, func(row cells.Row) bool { return row.Filled() > len(header.Cells) }); i >= 0 {
		return fmt.Errorf("row %d has more values than there are headers; put a value that has a comma in quotes", t.rows[i].Number)
	}
	return nil
}

func (t *bestTable) apply(x *instanceIndex, keys []string) error {
	rowOf := map[spot]int{}
	for _, row := range t.rows {
		name, values := "", solvers.Values{}
		if t.name >= 0 {
			name = row.At(t.name).Text
		}
		for column, key := range t.keys {
			text := row.At(column).Text
			if number, err := t.sheet.Number(row.At(column)); err == nil && key.Name != fileKey {
				text, _ = solvers.Option{Kind: solvers.Number}.Canonical(literal.Exact(number)) // it is finite
			}
			values[key.Name] = text
		}
		found := x.find(name, values)
		switch {
		case len(found) == 0: // the table is of a larger set
			continue
		case len(found) > 1:
			return fmt.Errorf("row %d: %s", row.Number, x.ambiguity(found, keys))
		case rowOf[found[0]] > 0:
			return fmt.Errorf("rows %d and %d name the same instance; delete one", rowOf[found[0]], row.Number)
		}
		rowOf[found[0]] = row.Number
		if err := t.read(row, &x.products[found[0].cell].given[found[0].index]); err != nil {
			return err
		}
	}
	if len(rowOf) == 0 {
		o := x.products[0].origins[0]
		example := strings.TrimSuffix(filepath.Base(o.path), filepath.Ext(o.path))
		if o.of > 1 {
			example += "_" + strconv.Itoa(o.number)
		}
		return fmt.Errorf("no row names one of the instances; write a name as in %s", example)
	}
	return nil
}

func (t *bestTable) read(row cells.Row, g *study.Given) error {
	number := func(column int) (*float64, error) {
		if column < 0 || row.At(column).Text == "" || row.At(column).Text == "-" {
			return nil, nil
		}
		x, err := t.sheet.Number(row.At(column))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", row.At(column).Place(), err)
		}
		return &x, nil
	}
	var bestErr, lowerErr error
	g.Best, bestErr = number(t.best)
	g.Lower, lowerErr = number(t.lower)
	switch {
	case g.Best == nil || g.Lower == nil:
	case *g.Lower > *g.Best:
		return fmt.Errorf("row %d: the lower bound %s is above the best-known value %s; head the columns best_known and lower_bound",
			row.Number, literal.Exact(*g.Lower), literal.Exact(*g.Best))
	case *g.Lower == *g.Best:
		g.Known = cmp.Or(g.Known, g.Best)
	}
	return cmp.Or(bestErr, lowerErr)
}
