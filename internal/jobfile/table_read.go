package jobfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/cells"
	"github.com/schedlab/schedlab/solvers"
)

// newTable finds the header, the columns and the table's end.
func newTable(s *cells.Sheet, v *vocabulary) (*table, error) {
	l, err := byLines(s, findLayout(s, v), v)
	if err != nil {
		return &table{vocabulary: v, sheet: s, layout: l}, err
	}
	// The first block shows what a job looks like, since what lies below may be anything.
	rows, first := l.body, firstBlock(s, l)
	upTo := func(end int) (*table, error) {
		l.body, l.beyond = rows[:end], rows[end:]
		return fit(s, v, l)
	}
	t, err := upTo(first)
	if first == len(rows) {
		return t, err
	}
	if err != nil { // a column may be empty in the first block
		whole, wholeErr := upTo(len(rows))
		if wholeErr != nil {
			return t, err
		}
		t = whole
	}
	if end := t.findEnd(rows, first); end > first || err != nil {
		return upTo(end)
	}
	return t, nil
}

// fit gives the fields their columns. It fails unless every field needed has one.
func fit(s *cells.Sheet, v *vocabulary, l layout) (*table, error) {
	t := &table{vocabulary: v, sheet: s, layout: l}
	t.survey()
	const mostColumns = 16384 // as in a workbook
	if len(t.columns) > mostColumns {
		return t, fmt.Errorf("the table has more than %d columns; give each job a row, under a header", mostColumns)
	}
	if err := t.assign(); err != nil {
		return t, err
	}
	if len(t.missing()) > 0 || len(t.fields()) == 0 {
		return t, t.missingError()
	}
	return t, nil
}

// readTable reads the one instance of a text table or a workbook.
func readTable(data []byte, o Options) ([]Record, error) {
	if err := nameForeign(data, false); err != nil {
		return nil, err
	}
	sheets, err := cells.Read(data, cells.Options{Decimal: o.Decimal})
	if err != nil {
		return nil, err
	}
	if sheets[0].Name != "" {
		o.workbook = slices.Clone(sheets)
	}
	if sheets, err = namedSheets(sheets, o.Sheet); err != nil {
		return nil, err
	}
	if len(sheets) == 1 {
		if err := checkSingle(sheets[0]); err != nil {
			return nil, inSheet(sheets[0], err)
		}
	}
	if o.Problem == "" {
		if o.Problem, err = onlyFit(sheets, o); err != nil {
			return nil, err
		}
		o.noteFit(o.Problem)
	}
	p, err := o.problem("")
	if err != nil {
		return nil, err
	}
	in, err := readSheets(p, sheets, o)
	if err != nil {
		return nil, err
	}
	return []Record{{Instance: in}}, nil
}

// readSheets looks for the jobs in the sheets that hold no matrix, if there are any.
func readSheets(p *solvers.Problem, sheets []*cells.Sheet, o Options) (*solvers.Instance, error) {
	apart, err := o.findMatrixSheets(p)
	if err != nil {
		return nil, err
	}
	rest := slices.Clone(sheets)
	for _, matrix := range apart {
		rest = slices.DeleteFunc(rest, func(s *cells.Sheet) bool { return s == matrix.Sheet })
	}
	if p, err = o.withMachineColumns(p, rest, apart); err != nil {
		return nil, err
	}
	v, err := newVocabulary(p, o.glossary, o.Columns)
	if err != nil {
		return nil, err
	}
	numeric := needsColumn(v, rest)
	if len(rest) > 0 {
		sheets = rest
	}
	if !numeric {
		if len(rest) > 1 {
			return nil, fmt.Errorf("any of the sheets %s may list the jobs; pick one with --sheet, and name those of tables with --table (sheet: and tables: in a spec)", quotedNames(rest))
		}
		return o.readNames(p, sheets[0])
	}
	t, err := chooseSheet(sheets, v)
	if err != nil {
		return nil, err
	}
	in, err := t.instance(o)
	if err != nil {
		return nil, inSheet(t.sheet, err)
	}
	return in, nil
}

// missingError asks for the columns that could not be found.
func (t *table) missingError() error {
	missing := t.missing()
	if len(t.body) == 0 {
		return errors.New("the table has a header but no jobs")
	}
	if len(t.header.Cells) == 0 && len(t.choices) == 0 {
		if len(t.where(func(c *column) bool { return c.numbers > 0 })) == 0 {
			return errors.New("found no table of jobs, which has a header and then a row of numbers for each job")
		}
		// An example would be copied, whatever the file's order.
		return fmt.Errorf("the table has no header, so list its columns in the file's order with --columns (columns: in a spec), or its lines if each is a field; "+
			"join them by commas, from %s, name, and - for one to skip; only a file in OR-Library's layout needs --input-format (format: in a spec) instead",
			strings.Join(t.keys, ", "))
	}
	var wanted, example []string
	for _, key := range missing {
		wanted = append(wanted, t.describe(key))
	}
	// Fields that have a default are shown too: a weight left out gives a wrong answer, not an error.
	for _, f := range t.problem.Fields {
		if slices.Contains(missing, f.Name) || f.Default != nil && !f.Inert && t.column(f.Name) == nil {
			example = append(example, f.Name+"=HEADER")
		}
	}
	return fmt.Errorf("found no filled column for %s among %s; say which is which with --columns %s (columns: in a spec), "+
		"or give a value that all jobs share with --param %s=VALUE; problem %s reads %s",
		strings.Join(wanted, " or "), t.labels(t.columns), strings.Join(example, ","), missing[0], t.problem.ID, strings.Join(t.keys, ", "))
}
