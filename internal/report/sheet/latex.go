package sheet

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
)

const preamble = `% Compile with pdflatex. Each table is a block that can be pasted into another document.
\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{array,booktabs,graphicx,longtable,pdflscape}

% Only this document needs the rest: it keeps the tables in order, and under the spec's numbers.
\usepackage{float}
\floatplacement{table}{H}
\usepackage[font=small,labelfont=bf,labelsep=period,justification=centering,position=top,skip=6pt]{caption}
\newcommand{\tabletag}{}
\DeclareCaptionLabelFormat{tag}{\tabletag}
\captionsetup{labelformat=tag}
\setlength{\intextsep}{16pt}
\setlength{\parindent}{0pt}
\frenchspacing

\begin{document}
`

// bold is squeezed to the width of the plain digits, so that the decimal points stay in line.
const bold = `\def\best#1{{\sbox2{#1}\resizebox{\wd2}{\height}{\bfseries\boldmath#1}}}`

// longestCaption is in em. A caption cannot break over pages.
const longestCaption = 200

// numbered matches a title that brings its own number, as in "Table 1, totals: Optima".
var numbered = regexp.MustCompile(`(?is)^((?:table|tab\.|figure|fig\.) ?([a-z]?\.?\d{1,6}(?:\.\d+)*[a-z]?|[ivx]+)(?:, [^:]{1,40})?)(?:[:.] +(.*)|$)`)

// tags returns each table's number, as in "Table 2", and its title without it. Tables that
// have none are numbered on from the greatest.
func (d *Document) tags() (tags, titles []string) {
	tags, titles = make([]string, len(d.Tables)), make([]string, len(d.Tables))
	greatest := 0
	for i := range d.Tables {
		titles[i] = d.Tables[i].Title
		if match := numbered.FindStringSubmatch(titles[i]); match != nil {
			n, _ := strconv.Atoi(match[2]) // 0 for the likes of A1
			tags[i], titles[i], greatest = match[1], match[3], max(greatest, n)
		}
	}
	for i := range tags {
		if tags[i] == "" {
			greatest++
			tags[i] = "Table " + strconv.Itoa(greatest)
		}
	}
	return tags, titles
}

// WriteLaTeX writes a document for pdflatex or, as a fragment, just the tables, for \input.
func (d *Document) WriteLaTeX(w io.Writer, fragment bool) error {
	out := bufio.NewWriter(w)
	title, summary := latex(d.title()).code, latex(strings.Join(d.Summary, " ")).code
	switch {
	case fragment:
		fmt.Fprintf(out, "%% %s\n%% %s\n", title, summary)
		for _, line := range d.Formulas {
			fmt.Fprintf(out, "%% %s\n", literal.Printable(line))
		}
	case d.LaTeX != "":
		fmt.Fprint(out, strings.Replace(preamble, "{array,", "{amsmath,array,", 1))
	default:
		fmt.Fprint(out, preamble)
	}
	for _, line := range d.Alarm() {
		fmt.Fprintf(out, "{\\raggedright\\bfseries %s\\par\\medskip}\n", latex(line).code)
	}
	if !fragment {
		fmt.Fprintf(out, "{\\raggedright{\\Large\\bfseries %s\\par}\\medskip\n%s\\par}\n", title, summary)
	}
	for _, text := range d.Advice.Texts {
		if fragment {
			fmt.Fprint(out, "% ")
		}
		fmt.Fprintf(out, "{\\raggedright\\medskip %s\\par}\n", latex(text).code)
	}
	for _, line := range d.Advice.Lines {
		if fragment {
			fmt.Fprint(out, "% ")
		}
		fmt.Fprintf(out, "{\\raggedright\\hspace*{%dex}%s\\par}\n", len(line)-len(strings.TrimLeft(line, " ")), latex(line).code)
	}
	// A fragment is only tables, and needs no further package.
	if d.LaTeX != "" && !fragment {
		fmt.Fprintf(out, "\n%% Needs \\usepackage{amsmath}\n\\section*{Problem}\n%s\n\\bigskip\n", d.LaTeX)
	}
	tags, titles := d.tags()
	name := regexp.MustCompile(`[^A-Za-z0-9]+`).ReplaceAllString(d.Name, "-")
	for i := range d.Tables {
		if !fragment {
			fmt.Fprintf(out, "\n\\renewcommand{\\tabletag}{%s}\n", latex(tags[i]).code)
		}
		t := d.Tables[i] // a table is pasted by itself, and so must carry the cautions
		for _, text := range d.Cautions {
			t.Notes = append(slices.Clip(t.Notes), Note{Text: text})
		}
		t.withoutCommonStat().writeLaTeX(out, titles[i], fmt.Sprintf("tab:%s-%d", name, i+1))
	}
	if !fragment {
		fmt.Fprint(out, "\n\\end{document}\n")
	}
	return out.Flush()
}

// withoutCommonStat moves a statistic that heads every column into the subtitle.
func (t *Table) withoutCommonStat() *Table {
	if len(t.Columns) < 2 || slices.ContainsFunc(t.Columns, func(c Column) bool {
		return len(c.Heading) < 2 || c.Heading[len(c.Heading)-1] != t.Columns[0].Stat
	}) {
		return t
	}
	short := *t
	if short.Subtitle += ", " + t.Columns[0].Stat; t.Subtitle == "" {
		short.Subtitle = "Statistic: " + t.Columns[0].Stat
	}
	short.Columns = slices.Clone(t.Columns)
	for c, column := range short.Columns {
		short.Columns[c].Heading = column.Heading[:len(column.Heading)-1]
	}
	return &short
}

func (t *Table) writeLaTeX(w io.Writer, title, label string) {
	if title != "" && t.Subtitle != "" {
		title = strings.TrimSuffix(title, ".") + ". " + t.Subtitle
	}
	caption := clipped(cmp.Or(title, t.Subtitle, "Results"), longestCaption)
	if len(t.Columns) == 0 {
		notes, _ := latexNotes(t.Notes, 1)
		fmt.Fprintf(w, "\n\\begin{table}\n\\caption{%s}\\label{%s}\n\\centering\\footnotesize\n%s\\end{table}\n", caption.code, label, notes)
		return
	}
	lt := newLaTeXTable(t)
	parts := lt.fit()
	lt.widenColumns(parts)
	for i, columns := range parts {
		p := latexPart{latexTable: lt, columns: columns, caption: caption, first: i == 0, label: label}
		if len(parts) > 1 {
			p.caption = caption.plus(tex{fmt.Sprintf(" (part %d of %d)", i+1, len(parts)), 6})
		}
		if i == len(parts)-1 {
			p.notes = t.notesWithBold()
		}
		p.write(w)
	}
}

// A latexPart is some columns of a table, as one self-contained block.
type latexPart struct {
	*latexTable
	columns run
	caption tex
	label   string
	first   bool
	notes   []Note
}

func (p *latexPart) write(w io.Writer) {
	pageWidth, pageLines := p.page()
	width := max(p.measure(p.columns), 0.6*pageWidth)
	head, headLines := p.head(p.columns)
	body, bodyLines := p.body(p.columns, false)
	notes, noteLines := latexNotes(p.notes, width)
	// Upright, a table that nearly fills a page would leave the page before it empty.
	most := 0.7 * pageLines
	if p.landscape {
		most = 0.92 * pageLines
	}
	long := linesOf(p.caption, pageWidth)+headLines+bodyLines+noteLines+3 > most

	packages := "array,booktabs,graphicx"
	if long {
		packages += ",longtable"
	}
	if p.landscape {
		packages += ",pdflscape"
	}
	fmt.Fprintf(w, "\n%% Needs \\usepackage{%s}\n", packages)
	if p.landscape {
		fmt.Fprintln(w, `\begin{landscape}`)
		defer fmt.Fprintln(w, `\end{landscape}`)
	}
	caption := fmt.Sprintf(`\caption{%s}\label{%s}`, p.caption.code, p.label)
	if !p.first {
		fmt.Fprintln(w, `\addtocounter{table}{-1}`)
		caption = fmt.Sprintf(`\caption[]{%s}`, p.caption.code)
	}
	style := fmt.Sprintf("%s\\setlength{\\tabcolsep}{%.2fem}\\setlength{\\cmidrulekern}{\\tabcolsep}\n%s", p.size, p.padding, bold)
	if !long {
		fmt.Fprintf(w, floating, caption, style, p.columnTypes(p.columns), head, body, notes)
		return
	}
	body, _ = p.body(p.columns, true)
	fmt.Fprintf(w, breaking, caption, style, p.columnTypes(p.columns), head, body, notes, p.killRow(p.columns), p.caption.code, width)
}

// floating shrinks the table if it is pasted into a narrower page, and sets the notes to its width.
const floating = `\begin{table}
%s
\centering%s
\sbox0{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%%
\begin{tabular}{%s}
%s
%s\bottomrule
\end{tabular}}}
\edef\notewidth{\the\dimexpr\ifdim\wd0>.4\linewidth\wd0\else.6\linewidth\fi\relax}
\usebox0\par\smallskip
\parbox{\notewidth}{\footnotesize\raggedright
%s}
\end{table}
`

const breaking = `\begingroup
%[2]s
\setlength{\LTcapwidth}{\linewidth}\setlength{\LTpost}{3pt}
\edef\notemargin{\the\dimexpr\ifdim\linewidth>%.2[9]fem(\linewidth-%.2[9]fem)/2\else0pt\fi\relax}
\begin{longtable}{%[3]s}
%[7]s
%[1]s \\
%[4]s
\endfirsthead
\caption[]{%[8]s (continued)} \\
%[4]s
\endhead
\bottomrule
\endfoot
%[5]s\end{longtable}
\footnotesize\raggedright\advance\leftskip\notemargin\advance\rightskip\notemargin
%[6]s\endgroup\bigskip
`
