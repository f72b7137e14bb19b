package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/cells"
	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/internal/orlib"
)

// known holds the optima of one file's instances, in order.
type known struct {
	at     *node
	optima []float64
}

// known reads the optima of an item's files: a list for one file, or a table of names and optima.
func (r *reader) known(n *node, paths []string) map[string]*known {
	return parsed(r, n, nil, func(name string) (map[string]*known, error) {
		path := r.path(name)
		data, err := readFile(path, maxFileBytes)
		if err != nil {
			return nil, err
		}
		list, listErr := orlib.Optima(path, data)
		if listErr == nil && len(paths) == 1 {
			return map[string]*known{paths[0]: {n, list}}, nil
		}
		named, err := namedOptima(data, paths)
		switch {
		case errors.Is(err, errNoNames) && len(paths) == 1:
			return nil, listErr
		case err != nil:
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		all := map[string]*known{}
		for _, file := range paths {
			if x, found := named[file]; found {
				all[file] = &known{n, []float64{x}}
			} else {
				r.notes.add(file, jobfile.Note{Text: name + " gives no optimum for it", Warning: true})
			}
		}
		return all, nil
	})
}

var (
	errNoNames    = errors.New("the known optima of several files need a table, with a file's name and its optimum in each row")
	optimumHeader = regexp.MustCompile(`(?i)^(known[ _]?)?(opt|optimum|optimal|optima)([ _]?(value|cost|objective))?$|^known$`)
)

// onlySheet reads a table, and returns its rows without the comments.
func onlySheet(data []byte) (*cells.Sheet, []cells.Row, error) {
	sheets, err := cells.Read(data, cells.Options{})
	if err != nil {
		return nil, nil, err
	}
	if sheets = slices.DeleteFunc(sheets, func(s *cells.Sheet) bool { return len(s.Rows) == 0 }); len(sheets) > 1 {
		return nil, nil, errors.New("the workbook has several sheets; keep the values in one of their own")
	}
	return sheets[0], slices.DeleteFunc(slices.Clone(sheets[0].Rows), func(row cells.Row) bool { return row.Comment }), nil
}

// namedOptima reads a table in which one column names files, and returns the optima by path.
func namedOptima(data []byte, paths []string) (map[string]float64, error) {
	sheet, rows, err := onlySheet(data)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(rows, func(row cells.Row) bool { return row.Filled() > 1 }) {
		return nil, errNoNames
	}
	files, neighbours := byName(paths), byName(beside(paths))
	names := namesColumn(rows, files)
	rows, column, err := optimaColumn(rows, names, files)
	if err != nil {
		return nil, err
	}
	sheet.Settle(func(yield func(cells.Cell) bool) {
		_ = slices.ContainsFunc(rows, func(row cells.Row) bool { return !yield(row.At(column)) })
	})
	optima, rowOf := map[string]float64{}, map[string]int{}
	var stray error
	for _, row := range rows {
		name, value := row.At(names), row.At(column)
		matches := files[nameKey(name.Text)]
		switch {
		case len(matches) == 0 && neighbours[nameKey(name.Text)] != nil: // the pattern picks a part of the folder
			continue
		case len(matches) == 0:
			stray = cmp.Or(stray, fmt.Errorf("%s: %s names no file, such as %s; mend the name, or put # before it", name.Place(), name.Quoted(), filepath.Base(paths[0])))
			continue
		case len(matches) > 1:
			return nil, fmt.Errorf("%s: %s names both %s and %s; add the extension or the folder", name.Place(), name.Quoted(), matches[0], matches[1])
		case rowOf[matches[0]] > 0:
			return nil, fmt.Errorf("rows %d and %d both name %s; delete one", rowOf[matches[0]], row.Number, matches[0])
		}
		if rowOf[matches[0]] = row.Number; value.Text == "" || value.Text == "-" {
			continue
		}
		if optima[matches[0]], err = sheet.Number(value); err != nil {
			return nil, fmt.Errorf("%s: %w", value.Place(), err)
		}
	}
	// Where every file has its row, a further name is no misspelling: the table is of a larger set.
	if stray != nil && len(rowOf) < len(paths) {
		return nil, stray
	}
	return optima, nil
}

// namesColumn returns the first of the columns that name the most files.
func namesColumn(rows []cells.Row, files map[string][]string) int {
	counts, best := map[int]int{}, 0
	for _, row := range rows {
		for i, cell := range row.Cells {
			if files[nameKey(cell.Text)] != nil {
				counts[i]++
			}
			if counts[i] > counts[best] || counts[i] == counts[best] && i < best {
				best = i
			}
		}
	}
	return best
}

// optimaColumn returns the rows below any header, and the column of optima: the one so headed, or the only one beside the names.
func optimaColumn(rows []cells.Row, names int, files map[string][]string) ([]cells.Row, int, error) {
	var header cells.Row
	for len(rows) > 0 && files[nameKey(rows[0].At(names).Text)] == nil && (rows[0].Filled() < 2 || !slices.ContainsFunc(rows[0].Cells, cells.Cell.Numeric)) {
		header, rows = rows[0], rows[1:]
	}
	isOptimum := func(c cells.Cell) bool { return optimumHeader.MatchString(c.Text) }
	column := slices.IndexFunc(header.Cells, isOptimum)
	if column >= 0 && column != names && !slices.ContainsFunc(header.Cells[column+1:], isOptimum) &&
		!slices.ContainsFunc(rows, func(row cells.Row) bool { return row.Filled() > len(header.Cells) }) {
		return rows, column, nil
	}
	column = -1
	for _, row := range rows {
		for i, cell := range row.Cells {
			if cell.Text == "" || i == names || i == column {
				continue
			}
			if column >= 0 {
				return nil, 0, fmt.Errorf(`row %d has more than a name and a number; give every column a header, and one of them "optimum"`, row.Number)
			}
			column = i
		}
	}
	if column < 0 {
		return nil, 0, errNoNames
	}
	return rows, column, nil
}

func nameKey(name string) string {
	return strings.TrimPrefix(strings.ToLower(strings.ReplaceAll(name, `\`, "/")), "./")
}

// byName lists the paths under each name that may stand for them: any end of the path, with or without its extension.
func byName(paths []string) map[string][]string {
	named := map[string][]string{}
	for _, path := range paths {
		for name, more := nameKey(path), true; more; _, name, more = strings.Cut(name, "/") {
			for _, key := range slices.Compact([]string{name, strings.TrimSuffix(name, filepath.Ext(name))}) {
				named[key] = append(named[key], path)
			}
		}
	}
	return named
}

// beside lists all that the files' folders hold.
func beside(paths []string) (all []string) {
	seen := map[string]bool{}
	for _, path := range paths {
		if dir := filepath.Dir(path); !seen[dir] {
			seen[dir] = true
			entries, _ := os.ReadDir(dir) // without them, a name is reported as unknown
			for _, entry := range entries {
				all = append(all, filepath.Join(dir, entry.Name()))
			}
		}
	}
	return all
}
