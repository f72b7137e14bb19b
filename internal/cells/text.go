package cells

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/schedlab/schedlab/internal/plaintext"
)

// Besides single characters, these separate cells.
const (
	spaces rune = -1 - iota // any run of spaces and tabs
	gaps                    // tabs, or two spaces or more, so that a cell may hold several words
)

func readText(data []byte) ([]*Sheet, error) {
	s := &Sheet{}
	text, err := s.decode(data)
	if err != nil {
		return nil, err
	}
	first, _, _ := strings.Cut(text, "\n")
	declared, found := strings.CutPrefix(strings.ToLower(strings.Trim(first, `" `)), "sep=")
	if found && declared != "" {
		s.separator, _ = utf8.DecodeRuneInString(declared)
		text = text[len(first):]
	} else {
		s.separator = findSeparator(text)
	}
	s.Rows, err = split(text, s.separator, maxRows+1)
	if len(s.Rows) > maxRows {
		err = errTooLarge
	}
	return []*Sheet{s}, err
}

// decode falls back on Windows-1252. Digits are the same in every code page, so a wrong
// guess can spoil only names and headers.
func (s *Sheet) decode(data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("%PDF")) || bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		return "", errors.New("this is a PDF or a compressed file; save the table as CSV or xlsx")
	}
	text, err := plaintext.Decode(data)
	marked := bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff"))
	if err != nil && !marked && bytes.IndexByte(data, 0) < 0 {
		if data, err = charmap.Windows1252.NewDecoder().Bytes(bytes.TrimPrefix(data, []byte("\ufeff"))); err == nil {
			text, err = plaintext.Decode(data)
		}
		s.Notes = append(s.Notes, "the text is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8")
	}
	start := bytes.ToLower(bytes.TrimSpace(text[:min(len(text), 100)]))
	for _, tag := range []string{"<?xml", "<html", "<!doctype", "<table"} {
		if bytes.HasPrefix(start, []byte(tag)) {
			return "", errors.New("this is HTML or XML; open it in a spreadsheet, and save it as CSV or xlsx")
		}
	}
	return string(text), err
}

// unwrap splits a table whose every line is one cell. A spreadsheet makes such a table of
// a file whose separator it did not expect.
func (s *Sheet) unwrap() {
	var text strings.Builder
	line := 1
	for _, row := range s.Rows {
		c := row.At(0)
		if row.Filled() != 1 || c.Text == "" || strings.Contains(c.Text, "\n") {
			return
		}
		text.WriteString(strings.Repeat("\n", max(row.Number-line, 0)) + c.Text)
		line = row.Number
	}
	separator := findSeparator(text.String())
	rows, err := split(text.String(), separator, maxRows)
	// A column of numbers with decimal commas is no such table.
	if err == nil && separator > 0 && len(rows) > 1 && !s.Rows[len(s.Rows)-1].At(0).Numeric() && 2*try(text.String(), separator).even > min(len(rows), sampleRows) {
		s.Rows, s.separator = rows, separator
	}
}

// trim also removes the characters that cannot be seen.
func trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r) })
}

// split cuts a text into at most limit rows, and returns those before an error too.
// It stands in for encoding/csv, which either refuses an inch sign in a name or lets
// an unclosed quote swallow the rest of the file.
func split(text string, separator rune, limit int) ([]Row, error) {
	var rows []Row
	sc := scanner{rest: text, separator: separator, line: 1}
	var cells []Cell
	for total := 0; sc.rest != "" && len(rows) < limit; sc.line++ {
		line, after, _ := strings.Cut(sc.rest, "\n")
		if strings.Trim(line, " \t-=+|:_,;") == "" { // empty, or a rule under a header
			sc.rest = after
			continue
		}
		line = trim(line)
		row := Row{Number: sc.line, Comment: strings.HasPrefix(line, "#") || strings.HasPrefix(line, "%") || strings.HasPrefix(line, "//")}
		cells = cells[:0]
		for more := true; more; total++ {
			if total > maxCells {
				return rows, errTooLarge
			}
			c := Cell{Row: int32(row.Number), Column: int32(len(cells) + 1)}
			var closed bool
			if c.Text, closed = sc.cell(row.Comment); !closed {
				return rows, fmt.Errorf("%s: a quotation mark is never closed; close or remove it", c.Place())
			}
			cells, more = append(cells, c), sc.next()
		}
		if row.Cells = slices.Clone(cells); row.Filled() > 0 {
			rows = append(rows, row)
		}
	}
	return rows, nil
}

type scanner struct {
	rest      string
	separator rune
	line      int
}

func (sc *scanner) skipSpace() {
	for sc.rest != "" && (sc.rest[0] == ' ' || sc.rest[0] == '\t') && rune(sc.rest[0]) != sc.separator {
		sc.rest = sc.rest[1:]
	}
}

// end finds where the unquoted cell at the start of a text ends.
func (sc *scanner) end(text string) int {
	for i, r := range text {
		if r == '\n' || r == sc.separator || sc.separator < 0 && r == '\t' ||
			r == ' ' && (sc.separator == spaces || sc.separator == gaps && strings.HasPrefix(text[i:], "  ")) {
			return i
		}
	}
	return len(text)
}

func (sc *scanner) cell(inComment bool) (text string, closed bool) {
	sc.skipSpace()
	if body, quoted := strings.CutPrefix(sc.rest, `"`); quoted {
		i := closingQuote(body)
		lines := strings.Count(body[:max(i, 0)], "\n")
		if i >= 0 && (lines == 0 || !inComment) {
			after := body[i+1:]
			if end := sc.end(after); trim(after[:end]) == "" {
				sc.rest, sc.line = after[end:], sc.line+lines
				return trim(strings.ReplaceAll(body[:i], `""`, `"`)), true
			}
		}
		if (i < 0 || lines > 0) && !inComment {
			return "", false
		}
	}
	end := sc.end(sc.rest)
	text, sc.rest = sc.rest[:end], sc.rest[end:]
	return trim(text), true
}

func closingQuote(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			if !strings.HasPrefix(text[i+1:], `"`) {
				return i
			}
			i++
		}
	}
	return -1
}

// next passes a separator, and reports whether the row goes on.
func (sc *scanner) next() bool {
	if sc.separator < 0 {
		sc.skipSpace()
	}
	if sc.rest == "" || sc.rest[0] == '\n' {
		sc.rest = strings.TrimPrefix(sc.rest, "\n")
		return false
	}
	if sc.separator >= 0 {
		_, size := utf8.DecodeRuneInString(sc.rest)
		sc.rest = sc.rest[size:]
	}
	return true
}
