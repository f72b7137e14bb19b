package experiments

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/cells"
	"github.com/schedlab/schedlab/internal/nearest"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers"
)

// A publishedFile is a file of published figures while it is read.
type publishedFile struct {
	r *reader
	d *draft // the full version
	// at is the place in the spec at which the file's mistakes are reported.
	at        *node
	name      string
	instances int // for rows that give none
	builtIn   bool
	leftOut   []string // why rows of a built-in file were left out

	// rivals names the solvers that are not run: those found so far, or all if the spec has declared them.
	rivals    []string
	declared  bool
	rivalRows []rivalRow

	headers map[string]string            // the file's header for a field, where the spec names one
	words   map[string]map[string]string // by field: what the file's words stand for, in lower case

	sheet   *cells.Sheet
	columns map[string]int // by field
}

func figureFields() []string { return []string{"mean", "value", "max", "count", "sd", "instances"} }

// fields lists what a column may hold. A remark is for the file's readers.
func (f *publishedFile) fields() []solvers.Option {
	return slices.Concat(f.d.space.keys, words("table", "solver", "metric", "instance", "remark"), words(figureFields()...))
}

func (f *publishedFile) readMapping(columns, values *node) {
	f.headers, f.words = map[string]string{}, map[string]map[string]string{}
	for field, header := range f.r.fields(columns, f.fields()) {
		f.headers[field] = f.r.text(header)
	}
	for field, n := range f.r.fields(values, slices.Concat(f.d.space.keys, words("table", "solver", "metric"))) {
		if f.words[field] = map[string]string{}; f.r.is(n, yamltree.Map) {
			for _, p := range n.Pairs {
				f.words[field][strings.ToLower(p.Key.Text)] = f.r.text(p.Value)
			}
		}
	}
}

func (f *publishedFile) fail(c cells.Cell, format string, args ...any) {
	f.r.fail(f.at, "%s: %s: %s", f.name, c.Place(), fmt.Sprintf(format, args...))
}

// mismatch notes a row for which the spec has no column. That is no mistake in a built-in
// file, which the user cannot edit, and which may have grown since its spec was copied.
func (f *publishedFile) mismatch(c cells.Cell, format string, args ...any) {
	if f.builtIn {
		f.leftOut = append(f.leftOut, c.Place()+": "+fmt.Sprintf(format, args...))
	} else {
		f.fail(c, format, args...)
	}
}

// read returns the file's rows, which are of no use if the reader has noted a mistake.
func (f *publishedFile) read(data []byte, sheet, decimal string) []publishedRow {
	sheets, err := cells.Read(data, cells.Options{Decimal: decimal})
	if err == nil {
		f.sheet, err = chooseSheet(sheets, sheet)
	}
	if err != nil {
		f.r.fail(f.at, "%s: %v", f.name, err)
		return nil
	}
	lines := slices.DeleteFunc(slices.Clone(f.sheet.Rows), func(row cells.Row) bool { return row.Comment })
	switch {
	case len(lines) < 2:
		f.r.fail(f.at, "%s: there must be a row of headers, and rows of figures under it", f.name)
		return nil
	case len(lines)-1 > maxPublishedRows:
		f.r.fail(f.at, "%s: there are %d rows, and the limit is %d", f.name, len(lines)-1, maxPublishedRows)
		return nil
	}
	if f.readHeader(lines[0]); len(f.r.mistakes) > 0 {
		return nil
	}
	var rows []publishedRow
	seen := map[string]int{}
	for _, line := range lines[1:] {
		if f.r.full() {
			break
		}
		for i, c := range line.Cells {
			if c.Text != "" && lines[0].At(i).Text == "" {
				f.fail(c, "%s has no header; put a value that has a comma in quotes", c.Quoted())
			}
		}
		row, ok := f.readRow(line)
		if !ok {
			continue
		}
		if first, twice := seen[row.subject(row.Block)]; twice {
			f.fail(line.At(0), "row %d has the same table, keys, solver and metric; keep one of them", first)
		}
		seen[row.subject(row.Block)], rows = row.number, append(rows, row)
	}
	f.finish(rows)
	return rows
}

func chooseSheet(sheets []*cells.Sheet, wanted string) (*cells.Sheet, error) {
	var names []string
	var filled []*cells.Sheet
	for i, s := range sheets {
		if wanted != "" && (strings.EqualFold(s.Name, wanted) || wanted == strconv.Itoa(i+1)) {
			return s, nil
		}
		if len(s.Rows) > 0 && !s.Hidden {
			names, filled = append(names, s.Name), append(filled, s)
		}
	}
	switch {
	case wanted != "" && sheets[0].Name == "":
		return nil, fmt.Errorf("a text file has no sheet %q; leave the key sheet out", wanted)
	case wanted != "":
		return nil, fmt.Errorf("there is no sheet %q; %s", wanted, nearest.Hint(wanted, names))
	case len(filled) != 1:
		return nil, fmt.Errorf("say with the key sheet which sheet holds the figures; %s", nearest.Hint("", names))
	}
	return filled[0], nil
}

func (f *publishedFile) readHeader(header cells.Row) {
	f.columns = map[string]int{}
	for i, c := range header.Cells {
		if c.Text == "" {
			continue
		}
		field, err := setting.Find(f.fields(), c.Text)
		for _, mapped := range f.fields() {
			if strings.EqualFold(f.headers[mapped.Name], c.Text) {
				field, err = mapped, nil
			}
		}
		switch first, twice := f.columns[field.Name]; {
		case err != nil:
			f.fail(c, "unknown header %s; %s; or say what it stands for with the key columns", c.Quoted(),
				strings.TrimSuffix(nearest.Hint(c.Text, optionNames(f.fields())), "?"))
		case twice && field.Name != "remark":
			f.fail(c, "column %s holds %s already", header.At(first).Letter(), field.Name)
		default:
			f.columns[field.Name] = i
		}
	}
	_, hasValues := f.columns["value"]
	for _, field := range optionNames(f.fields()) {
		_, found := f.columns[field]
		switch name, mapped := f.headers[field]; {
		case !found && mapped:
			f.r.fail(f.at, "%s: row %d: no header is %q, which columns gives for %s", f.name, header.Number, name, field)
		case !found && (field == "solver" || field == "metric" && !hasValues):
			f.r.fail(f.at, "%s: row %d: a column headed %s is missing", f.name, header.Number, field)
		}
	}
}

// cell returns a field's cell, which is empty if the file has no such column.
func (f *publishedFile) cell(line cells.Row, field string) cells.Cell {
	if i, ok := f.columns[field]; ok {
		return line.At(i)
	}
	return cells.Cell{Row: int32(line.Number), Column: 1}
}

// meanCell returns the cell under mean or, which suits one instance better, under value.
func (f *publishedFile) meanCell(line cells.Row) cells.Cell {
	mean, value := f.cell(line, "mean"), f.cell(line, "value")
	if _, hasMeans := f.columns["mean"]; !hasMeans || mean.Text == "" && value.Text != "" {
		return value
	}
	if value.Text != "" {
		f.fail(value, "the row has both a mean and a value; keep one")
	}
	return mean
}

// word returns a field's cell, and its text as the spec's values translate it.
func (f *publishedFile) word(line cells.Row, field string) (cells.Cell, string) {
	c := f.cell(line, field)
	if meaning, ok := f.words[field][strings.ToLower(c.Text)]; ok {
		return c, meaning
	}
	return c, c.Text
}

// finish fills in what one row can learn only from the others.
func (f *publishedFile) finish(rows []publishedRow) {
	type column struct{ table, block int }
	solved, finest := map[string]int{}, map[column]float64{}
	for _, row := range rows {
		if f.d.Tables[row.table].Blocks[row.Block].Metric == study.Solved {
			solved[row.subject(0)] = *row.Count
		}
		if c := (column{row.table, row.Block}); row.Unit > 0 && (finest[c] == 0 || row.Unit < finest[c]) {
			finest[c] = row.Unit
		}
	}
	for i := range rows {
		row := &rows[i]
		if row.Instances == 0 { // the mean is over the solved instances
			row.Instances = solved[row.subject(0)]
		}
		// A spreadsheet saves 0.000 as 0, which would be taken for anything below 0.5.
		if row.Mean != nil && *row.Mean == 0 && row.Unit == 1 {
			row.Unit = finest[column{row.table, row.Block}]
		}
	}
}
