package sheet

import (
	"bufio"
	"io"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/schedlab/schedlab/internal/literal"
)

const defaultWidth = 120

// screen ignores the locale, so that a report is the same for everybody.
var screen = &runewidth.Condition{StrictEmojiNeutral: true}

// A page writes lines that are never wider than its width.
type page struct {
	out   *bufio.Writer // which keeps the first error for Flush
	width int
}

// WriteText writes the document for a terminal of that many columns, or of 120 if
// width is 0. A table that is too wide is split into parts that repeat the row headers.
func (d *Document) WriteText(w io.Writer, width int) error {
	if width <= 0 {
		width = defaultWidth
	}
	p := page{bufio.NewWriter(w), width}
	for i, line := range d.Alarm() {
		if i == 0 {
			p.paragraph("", line)
		} else {
			p.paragraph("- ", line)
		}
	}
	if d.FaultCount > 0 {
		p.line("")
	}
	p.paragraph("", d.title())
	for _, line := range d.Formulas {
		p.paragraph("  ", line)
	}
	for _, line := range d.Summary {
		p.paragraph("", line)
	}
	for _, text := range d.Advice.Texts {
		p.line("")
		p.paragraph("", text)
	}
	for _, line := range d.Advice.Lines {
		_, _ = p.out.WriteString(literal.Printable(line) + "\n")
	}
	for i := range d.Tables {
		p.table(&d.Tables[i])
	}
	if d.Overview != nil {
		p.line("")
		for _, line := range d.Overview.lines() {
			p.line(line)
		}
	}
	return p.out.Flush()
}

func (p page) table(t *Table) {
	p.line("")
	if t.Title != "" {
		p.line("")
	}
	p.paragraph("", t.Title)
	p.paragraph("", t.Subtitle)
	g := newGrid(t, p.width)
	parts := g.split(p.width, g.width)
	for i, columns := range parts {
		if i > 0 {
			p.line("")
			p.paragraph("", "Continued, part "+literal.Count(i+1)+" of "+literal.Count(len(parts)))
		}
		g.draw(p, columns)
	}
	for _, note := range t.Notes {
		if note.Mark == "" {
			p.paragraph("", note.Text)
		} else {
			p.paragraph(note.Mark.Symbol()+" ", note.Text)
		}
	}
}

// line breaks a line that is too long, which only a very narrow page needs.
func (p page) line(text string) {
	for _, piece := range chop(strings.TrimRight(text, " "), p.width) {
		_, _ = p.out.WriteString(piece)
		_ = p.out.WriteByte('\n')
	}
}

// paragraph wraps text, hanging from its bullet.
func (p page) paragraph(bullet, text string) {
	for _, line := range wrap(literal.Printable(text), p.width-len(bullet)) {
		p.line(bullet + line)
		bullet = spaces(len(bullet))
	}
}

// wrap breaks text into lines between words, and within a word that no line holds.
func wrap(text string, width int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && screen.StringWidth(lines[last])+1+screen.StringWidth(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, chop(word, width)...)
		}
	}
	return lines
}

func chop(text string, width int) []string {
	if len(text) <= width || screen.StringWidth(text) <= width {
		return []string{text}
	}
	return strings.Split(strings.TrimPrefix(screen.Wrap(text, max(width, 1)), "\n"), "\n")
}

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

// A box is a text in a space of fixed width, after a gap.
type box struct {
	text       string
	gap, width int
	align      alignment
}

// An alignment is the number of halves of the spare room that go before the text.
type alignment int

const (
	left alignment = iota
	centre
	right
)

// boxes writes boxes side by side, on as many lines as their texts need.
func (p page) boxes(boxes []box) {
	texts, height := make([][]string, len(boxes)), 1
	for i, b := range boxes {
		if texts[i] = []string{b.text}; screen.StringWidth(b.text) > b.width {
			texts[i] = wrap(b.text, b.width)
		}
		height = max(height, len(texts[i]))
	}
	for n := range height {
		var line strings.Builder
		for i, b := range boxes {
			text := ""
			if n < len(texts[i]) {
				text = texts[i][n]
			}
			spare := b.width - screen.StringWidth(text)
			before := spare * int(b.align) / 2
			line.WriteString(spaces(b.gap+before) + text + spaces(spare-before))
		}
		p.line(line.String())
	}
}
