package sheet

import (
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
)

// The size of a terminal, which a summary never outgrows.
const summaryLines, summaryWidth = 24, 80

// A Summary is the outcome of an experiment in a few words.
type Summary struct {
	Ran Fact
	// Solvers has one key, and one heading for each column. Minor marks the rows that are left out first, and Extra
	// the columns.
	Solvers      Table
	Minor, Extra []bool
	// Findings are in order of importance.
	Findings, Warnings []Fact
	// Page says where the HTML report is, or how to make it.
	Page string
}

// A Fact is said in full where there is room, and else in brief. The terminal leaves out one that has no Brief.
type Fact struct {
	Name, Text, Brief string
	// Optional says that the terminal may do without it.
	Optional bool
}

// An abridgement says how much of a summary is shown.
type abridgement struct {
	*Summary
	findings      []Fact
	rows          []int
	briefWarnings bool
	abreast       bool // the table is in two halves, if they fit
	findingLines  int  // at most, of each
}

// lines gives up detail, the least important first, until the summary fits. No warning is ever left out.
func (s *Summary) lines() []string {
	const fewRows = 4
	a := abridgement{Summary: s, findingLines: summaryLines}
	a.findings = slices.DeleteFunc(slices.Clone(s.Findings), func(f Fact) bool { return f.Brief == "" })
	for i := range s.Solvers.Rows {
		a.rows = append(a.rows, i)
	}
	for {
		lines := a.render()
		optional := lastIndex(a.findings, func(f Fact) bool { return f.Optional })
		minor := lastIndex(a.rows, func(i int) bool { return s.Minor[i] })
		switch {
		case len(lines) <= summaryLines:
			return lines
		case !a.briefWarnings:
			a.briefWarnings = true
		case optional >= 0:
			a.findings = slices.Delete(a.findings, optional, optional+1)
		case !a.abreast:
			a.abreast = true
		case minor >= 0:
			a.rows = slices.Delete(a.rows, minor, minor+1)
		case len(a.rows) > fewRows, len(a.rows) > 0 && a.findingLines == 1:
			a.rows = a.rows[:len(a.rows)-1]
		case a.findingLines > 1:
			a.findingLines--
		case len(a.findings) > 0:
			a.findings = a.findings[:len(a.findings)-1]
		default:
			return lines
		}
	}
}

func lastIndex[T any](list []T, test func(T) bool) int {
	for i, item := range slices.Backward(list) {
		if test(item) {
			return i
		}
	}
	return -1
}

func (a *abridgement) render() []string {
	lines := slices.Concat([]string{"Summary"}, hanging(a.Ran.Brief, 3), a.table())
	for i, f := range a.findings {
		if i == 0 || f.Name != a.findings[i-1].Name {
			f.Brief = f.Name + ": " + f.Brief
		} else {
			f.Brief = indent + f.Brief
		}
		lines = append(lines, hanging(f.Brief, a.findingLines)...)
	}
	var briefs []string
	for _, w := range a.Warnings {
		if briefs = append(briefs, w.Brief); !a.briefWarnings {
			lines = append(lines, hanging("Warning: "+w.Text, summaryLines)...)
		}
	}
	if a.briefWarnings && briefs != nil {
		lines = append(lines, hanging("Warnings: "+strings.Join(briefs, "; ")+".", summaryLines)...)
	}
	return append(lines, pathLines(a.Page)...)
}

const indent = "  "

// hanging wraps a paragraph into so many lines at most. All but the first are indented, and that too if the text is.
func hanging(text string, most int) []string {
	lines := wrap(literal.Printable(text), summaryWidth-len(indent))
	if len(lines) > most {
		lines = append(lines[:most-1], screen.Truncate(lines[most-1]+" "+lines[most], summaryWidth-len(indent), "…"))
	}
	for i := range lines {
		if i > 0 || strings.HasPrefix(text, indent) {
			lines[i] = indent + lines[i]
		}
	}
	return lines
}

// pathLines breaks a long path after a slash, and keeps the end of one that is longer still.
func pathLines(text string) (lines []string) {
	const most = 3
	for _, part := range strings.SplitAfter(literal.Printable(text), "/") {
		if last := len(lines) - 1; last >= 0 && screen.StringWidth(lines[last]+part) <= summaryWidth {
			lines[last] += part
		} else if part != "" {
			lines = append(lines, chop(part, summaryWidth)...)
		}
	}
	if len(lines) > most {
		return []string{lines[0], "…", lines[len(lines)-1]}
	}
	return lines
}

func (a *abridgement) table() []string {
	lines := a.columns(narrowGap, true)
	if a.abreast {
		halves := a.columns(1, false)
		if half := len(halves) / 2; half > 1 && 2*screen.StringWidth(halves[0]) <= summaryWidth {
			for k, right := range slices.Concat(halves[:1], halves[1+half:]) {
				halves[k] += right
			}
			lines = halves[:1+half]
		}
	}
	if more := len(a.Solvers.Rows) - len(a.rows); more > 0 {
		lines = append(lines, indent+"and "+literal.Count(more)+" more, in the HTML report")
	}
	return lines
}

// columns sets the table without the rules, which would take three lines.
func (a *abridgement) columns(gap int, extras bool) (lines []string) {
	t := &a.Solvers
	labels, figures := []string{t.Keys[0].Name}, make([]string, 1+len(a.rows))
	for _, i := range a.rows {
		labels = append(labels, literal.Printable(t.Rows[i].Values[0]))
	}
	for c, column := range t.Columns {
		if a.Extra[c] && !extras {
			continue
		}
		texts, marks := []string{column.Heading[0]}, []string{""}
		for _, i := range a.rows {
			text, hanging := column.aligned(&t.Rows[i].Cells[c])
			texts, marks = append(texts, text), append(marks, hanging)
		}
		width, margin := widest(texts), widest(marks)
		for k := range figures {
			figures[k] += spaces(gap+width-len(texts[k])) + texts[k] + screen.FillRight(marks[k], margin)
		}
	}
	width := min(widest(labels), max(summaryWidth-len(indent)-len(figures[0]), minFolded))
	for k, label := range labels {
		if over := screen.StringWidth(label) - width; over > 0 { // settings differ at their ends
			label = screen.Truncate(label, width/3, "") + "…" + screen.TruncateLeft(label, over+width/3+1, "")
		}
		lines = append(lines, chop(indent+screen.FillRight(label, width)+figures[k], summaryWidth)...)
	}
	return lines
}

func widest(texts []string) (width int) {
	for _, text := range texts {
		width = max(width, screen.StringWidth(text))
	}
	return width
}
