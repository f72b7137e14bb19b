package sheet

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
)

// WriteMarkdown writes the document in GitHub's Markdown. Its tables have one header
// row, so a column's headings are joined.
func (d *Document) WriteMarkdown(w io.Writer) error {
	out := bufio.NewWriter(w)
	if alarm := d.Alarm(); alarm != nil {
		fmt.Fprintf(out, "**%s**\n\n", markdown(alarm[0]))
		for _, line := range alarm[1:] {
			fmt.Fprintf(out, "- %s\n", markdownBlock(line))
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintf(out, "# %s\n\n%s\n", markdown(d.title()), markdownBlock(strings.Join(d.Summary, " ")))
	if d.Formulas != nil {
		fmt.Fprintln(out)
	}
	for _, line := range d.Formulas {
		fmt.Fprintf(out, "    %s\n", literal.Printable(line))
	}
	for _, text := range d.Advice.Texts {
		fmt.Fprintf(out, "\n%s\n", markdownBlock(text))
	}
	if d.Advice.Lines != nil {
		fmt.Fprintln(out)
	}
	for _, line := range d.Advice.Lines {
		fmt.Fprintf(out, "    %s\n", literal.Printable(line))
	}
	for i := range d.Tables {
		t := &d.Tables[i]
		title := t.Title
		if title == "" {
			title = "Table " + literal.Count(i+1)
		}
		fmt.Fprintf(out, "\n## %s\n\n", markdown(title))
		if t.Subtitle != "" {
			fmt.Fprintf(out, "%s\n\n", markdownBlock(t.Subtitle))
		}
		t.writeMarkdown(out)
		for _, note := range t.notesWithBold() {
			fmt.Fprintf(out, "- %s\n", markdownBlock(note.Mark.Symbol()+" "+note.Text))
		}
	}
	return out.Flush()
}

func (t *Table) writeMarkdown(w io.Writer) {
	if len(t.Columns) == 0 {
		return
	}
	line := func(cells []string) { fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | ")) }
	var names, alignments []string
	for _, key := range t.Keys {
		alignment := ":--"
		if key.Numeric {
			alignment = "--:"
		}
		names, alignments = append(names, markdown(key.Name)), append(alignments, alignment)
	}
	for _, column := range t.Columns {
		names, alignments = append(names, markdown(strings.Join(column.Heading, " "))), append(alignments, "--:")
	}
	line(names)
	line(alignments)
	for i := range t.Rows {
		row := &t.Rows[i]
		cells := row.labels()
		for c := range t.Columns {
			cells = append(cells, t.Columns[c].figure(&row.Cells[c])+row.Cells[c].symbols())
		}
		for c, text := range cells {
			cells[c] = markdown(text)
			if at := c - len(t.Keys); at >= 0 && row.Cells[at].Best {
				cells[c] = "**" + cells[c] + "**"
			}
		}
		line(cells)
	}
	fmt.Fprintln(w)
}

// markdown escapes whatever has a meaning within a line.
func markdown(text string) string {
	var escaped strings.Builder
	for _, r := range strings.TrimSpace(literal.Printable(text)) {
		if strings.ContainsRune("\\`*_[]<>|&~$#^", r) {
			escaped.WriteByte('\\')
		}
		escaped.WriteRune(r)
	}
	return escaped.String()
}

// markdownBlock also keeps the start of a line from opening a list or a rule.
func markdownBlock(text string) string {
	text = markdown(text)
	rest := strings.TrimLeft(text, "0123456789")
	openers := ".)"
	if rest == text {
		openers = "-+="
	}
	if rest != "" && strings.IndexByte(openers, rest[0]) >= 0 {
		return text[:len(text)-len(rest)] + `\` + rest
	}
	return text
}
