package jobfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/cells"
	"github.com/schedlab/schedlab/internal/nearest"
)

func sheetNames(sheets []*cells.Sheet) []string {
	names := make([]string, len(sheets))
	for i, s := range sheets {
		names[i] = s.Name
	}
	return names
}

func quotedNames(sheets []*cells.Sheet) string {
	names := sheetNames(sheets)
	for i := range names {
		names[i] = strconv.Quote(names[i])
	}
	return abridge(names, 12)
}

func inSheet(s *cells.Sheet, err error) error {
	if s.Name == "" {
		return err
	}
	return fmt.Errorf("sheet %q: %w", s.Name, err)
}

// namedSheets returns the sheet with that name or number, or without one all that hold something.
func namedSheets(sheets []*cells.Sheet, name string) ([]*cells.Sheet, error) {
	if name == "" {
		return slices.DeleteFunc(sheets, func(s *cells.Sheet) bool { return len(s.Rows) == 0 }), nil
	}
	if sheets[0].Name == "" {
		return nil, errors.New("a text file has no sheets; leave the sheet out")
	}
	i := indexFold(sheetNames(sheets), name)
	if number, err := strconv.Atoi(name); i < 0 && err == nil {
		i = number - 1
	}
	if i < 0 || i >= len(sheets) {
		return nil, fmt.Errorf("the workbook has no sheet %q; %s", name, nearest.Hint(name, sheetNames(sheets)))
	}
	if len(sheets[i].Rows) == 0 {
		return nil, fmt.Errorf("sheet %q is empty", sheets[i].Name)
	}
	return sheets[i : i+1], nil
}

// chooseSheet takes the only sheet with a table of jobs. A hidden one counts if no other has one.
func chooseSheet(sheets []*cells.Sheet, v *vocabulary) (*table, error) {
	for _, hidden := range []bool{false, true} {
		var holders []*cells.Sheet
		var chosen *table
		var fault error
		for _, s := range sheets {
			if s.Hidden != hidden {
				continue
			}
			// A table with a faulty header is still a rival.
			t, err := newTable(s, v)
			if err == nil || len(sheets) == 1 || len(t.body) > 0 && v.score(t.header) >= max(2, len(v.problem.Fields)) {
				holders, chosen, fault = append(holders, s), t, err
			}
		}
		switch {
		case len(holders) > 1:
			return nil, fmt.Errorf("the sheets %s each hold jobs; pick one with --sheet (sheet: in a spec)", quotedNames(holders))
		case fault != nil:
			return nil, inSheet(chosen.sheet, fault)
		case chosen != nil:
			if others := slices.DeleteFunc(slices.Clone(sheets), func(s *cells.Sheet) bool { return s == chosen.sheet }); len(others) > 0 {
				chosen.note("read the sheet %q, and ignored %s", chosen.sheet.Name, quotedNames(others))
			}
			return chosen, nil
		}
	}
	largest := slices.MaxFunc(sheets, func(a, b *cells.Sheet) int { return len(a.Rows) - len(b.Rows) })
	_, err := newTable(largest, v)
	return nil, fmt.Errorf("none of the sheets %s holds a table of jobs; --sheet picks one; %w", quotedNames(sheets), inSheet(largest, err))
}

// onlyFit returns the one problem that uses all the columns of a table. The error suggests others.
func onlyFit(sheets []*cells.Sheet, o Options) (string, error) {
	var all, full, partial []string
	for _, p := range o.Problems {
		all = append(all, p.ID)
		v, err := newVocabulary(p, o.glossary, o.Columns)
		if err != nil {
			continue
		}
		for _, s := range sheets {
			t, err := newTable(s, v)
			if err != nil {
				continue
			}
			unused := t.where(func(c *column) bool {
				_, known := t.glossary.find(c.heading)
				i := slices.Index(fieldNames(p.Fields), c.key)
				return known && c.filled > 0 && (c.key == "" || i >= 0 && p.Fields[i].Inert)
			})
			if len(unused) == 0 {
				full = append(full, p.ID)
			} else {
				partial = append(partial, fmt.Sprintf("%s (without %s)", p.ID, t.labels(unused)))
			}
			break
		}
	}
	const ask = "a table does not name its problem, so give --problem"
	switch {
	case len(full) == 1:
		return full[0], nil
	case len(full) > 0:
		return "", fmt.Errorf("%s; its columns fit %s", ask, strings.Join(full, ", "))
	case len(partial) > 0:
		return "", fmt.Errorf("%s; none uses all its columns, but some of them fit %s", ask, strings.Join(partial, ", "))
	}
	return "", fmt.Errorf("%s, one of %s; none fits its headers as they are, so give --columns too", ask, strings.Join(all, ", "))
}
