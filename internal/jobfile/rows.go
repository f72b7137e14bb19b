package jobfile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/schedlab/schedlab/internal/cells"
)

var (
	totalLabel = regexp.MustCompile(`(?i)^((grand |sub-? ?)?totals?\b|[Σ∑]|(sum|summe|gesamt|average|avg|mean|count|min|minimum|max|maximum)( of .*| ?[:=.])?$)`)
	// statement matches a line such as "machines: 3", with its cells joined by spaces.
	statement = regexp.MustCompile(`^[#%/ ]*(\pL[\pL ]*?|\pL\w*)[ :=]+([-+]?[\d.,]+)$`)
)

func rowText(row cells.Row) string {
	var texts []string
	for _, c := range row.Cells {
		if c.Text != "" {
			texts = append(texts, c.Text)
		}
	}
	return strings.Join(texts, " ")
}

// quote names a row and shows its start.
func (t *table) quote(row cells.Row, inBody bool) string {
	place := "row " + strconv.Itoa(row.Number)
	if t.transposed && inBody {
		place = "column " + row.At(0).Letter()
	}
	return place + " " + cells.Cell{Text: rowText(row)}.Quoted()
}

// numbersUnder counts the row's numbers under the columns.
func numbersUnder(row cells.Row, columns []*column) int {
	n := 0
	for _, c := range columns {
		if cell := row.At(c.index); cell.Numeric() || cell.Dated() {
			n++
		}
	}
	return n
}

// A verdict says what a row under the header is.
type verdict int

const (
	aJob verdict = iota
	jobOrTotal
	noJob
	hardlyAJob
)

// pickJobs leaves out the rows that are no jobs, and says which.
func (t *table) pickJobs() []cells.Row {
	p := picker{table: t, numeric: t.fields(), name: t.column(jobNameKey), last: -1, jobs: make([]cells.Row, 0, len(t.body))}
	for i, row := range slices.Backward(t.body) {
		if numbersUnder(row, p.numeric) == len(p.numeric) && !commentedOut(row) {
			p.last = i
			break
		}
	}
	quoted := map[verdict][]string{}
	var hidden []string
	for i, row := range t.body {
		v := p.judge(i)
		if v != aJob {
			quoted[v] = append(quoted[v], t.quote(row, true))
		}
		if v == aJob || v == jobOrTotal {
			if p.jobs = append(p.jobs, row); row.Hidden {
				hidden = append(hidden, strconv.Itoa(row.Number))
			}
		}
	}
	if rows := quoted[noJob]; rows != nil {
		t.note("left out %s", abridge(rows, 5))
	}
	if rows := quoted[hardlyAJob]; rows != nil {
		t.warn("left out %s; check that no job is among them", abridge(rows, 5))
	}
	if rows := quoted[jobOrTotal]; rows != nil {
		t.warn("read as a job: %s; if that is a total, delete it", abridge(rows, 5))
	}
	if p.repeated > 0 {
		t.warn("the header comes again in row %d; the jobs above and below it are read as one instance", p.repeated)
	}
	if hidden != nil {
		t.warn("hidden rows are read as jobs too: %s; delete them to leave them out", abridge(hidden, 5))
	}
	return p.jobs
}

// A picker goes down a table's rows.
type picker struct {
	*table
	numeric []*column
	name    *column
	// last is the last row with a number for each field, or −1.
	last int
	jobs []cells.Row
	// tried counts the rows that were compared with the jobs' totals.
	tried int
	// repeated is the first row between jobs that repeats the header, or 0.
	repeated int
}

// judge takes a row in doubt for a job, so that its first bad cell is reported.
func (p *picker) judge(i int) verdict {
	row := p.body[i]
	numbers := numbersUnder(row, p.numeric)
	whole := numbers == len(p.numeric)
	nameless := p.name == nil || row.At(p.name.index).Text == ""
	labelled := slices.ContainsFunc(row.Cells[:min(len(row.Cells), p.numeric[0].index+1)], isTotalLabel) || !nameless && isTotalLabel(row.At(p.name.index))
	apart := len(p.jobs) > 0 && row.Number > p.jobs[len(p.jobs)-1].Number+1
	switch {
	case commentedOut(row) && numbers > 0:
		return hardlyAJob
	case numbers == 0 && p.repeatsHeader(row, p.numeric):
		if p.repeated == 0 && len(p.jobs) > 0 && i < p.last && !p.transposed {
			p.repeated = row.Number
		}
		return noJob
	case commentedOut(row),
		nameless && !slices.ContainsFunc(p.numeric, func(c *column) bool { return row.At(c.index).Text != "" }):
		return noJob
	case labelled && !p.spoilt(row, p.numeric):
		switch sums, figures := p.summarises(row); {
		case numbers > 0 && sums == numbers && len(p.jobs) > 1, !whole && i > p.last && p.last >= 0:
			return noJob
		case numbers > 0 && figures == numbers, sums > 0 && len(p.jobs) > 1:
			return hardlyAJob
		}
		return jobOrTotal
	case numbers == 0 && row.Filled() == 1 && i+1 < len(p.body) && p.repeatsHeader(p.body[i+1], p.numeric),
		i > p.last && p.last >= 0 && p.isFootnote(row, numbers, apart):
		return hardlyAJob
	case i >= p.last && p.last >= 0 && nameless && len(p.jobs) > 1 && numbers > 0:
		if sums, _ := p.summarises(row); sums < numbers {
			return aJob
		}
		if whole && p.name == nil {
			return jobOrTotal
		}
		return hardlyAJob
	}
	return aJob
}

func isTotalLabel(c cells.Cell) bool {
	first, _ := utf8.DecodeRuneInString(c.Text) // spares most cells the pattern
	return strings.ContainsRune("acgmstσ∑", unicode.ToLower(first)) && totalLabel.MatchString(c.Text)
}

// spoilt reports whether a field holds a text that is neither a total's label nor a dash.
func (t *table) spoilt(row cells.Row, fields []*column) bool {
	return slices.ContainsFunc(fields, func(c *column) bool {
		cell := row.At(c.index)
		return squeeze(cell.Text) != "" && !cell.Numeric() && !isTotalLabel(cell) && !strings.HasPrefix(cell.Text, "=")
	})
}

// isFootnote judges a row below the last job. It is apart if no job is right above it.
func (t *table) isFootnote(row cells.Row, numbers int, apart bool) bool {
	words := row.Filled() - countNumbers(row)
	if t.sheet.Aligned() && words > 2 {
		return numbers == 0 || len(row.Cells) != len(t.header.Cells)
	}
	return numbers == 0 && (apart || t.transposed || row.Filled() < len(t.fields())) || apart && row.Filled() == 2 && words == 1 && !row.At(0).Numeric()
}

func (t *table) repeatsHeader(row cells.Row, fields []*column) bool {
	if t.sheet.Aligned() {
		row = alignHeader(row, len(t.header.Cells))
	}
	return !slices.ContainsFunc(fields, func(c *column) bool {
		text := row.At(c.index).Text
		h := parseHeading(text, strings.HasPrefix(c.key, "p_"))
		key, _ := t.match(h)
		return text == "" || !strings.EqualFold(text, c.header.Text) && (key != c.key || h.unit != "" && h.unit != c.unit)
	})
}

// summarises counts the row's numbers that are the sum of the jobs so far, and those that
// are their sum, mean, least or greatest.
func (p *picker) summarises(row cells.Row) (sums, figures int) {
	if p.tried++; p.tried > searchedRows || len(p.jobs) == 0 { // each try takes a pass over the jobs
		return 0, 0
	}
	for _, c := range p.numeric {
		x, err := p.sheet.Number(row.At(c.index))
		if err != nil {
			continue
		}
		sum, least, greatest := 0.0, math.Inf(1), math.Inf(-1)
		for _, job := range p.jobs {
			y, _ := p.sheet.Number(job.At(c.index)) // a bad cell is reported later
			sum, least, greatest = sum+y, min(least, y), max(greatest, y)
		}
		const rounding = 0.051 // of a mean that is shown with one decimal
		isSum := math.Abs(x-sum) <= 1e-9*math.Abs(sum)
		if isSum {
			sums++
		}
		if isSum || x == least || x == greatest || math.Abs(x-sum/float64(len(p.jobs))) < rounding {
			figures++
		}
	}
	return sums, figures
}

// readAbove goes through the rows above the table. It checks a count of the jobs, and
// returns the parameters that they state.
func (t *table) readAbove(jobs int) (map[string]float64, error) {
	params, fields := map[string]float64{}, t.fields()
	var titles []string
	for _, row := range t.above {
		text := rowText(row)
		word, value := "", text
		if m := statement.FindStringSubmatch(text); m != nil {
			word, value = squeeze(m[1]), m[2]
		}
		x, err := t.sheet.Number(cells.Cell{Text: value})
		param := slices.IndexFunc(fieldNames(t.problem.Params), func(name string) bool { return word == squeeze(name) || word == "numberof"+squeeze(name) })
		numbers := numbersUnder(row, fields)
		switch {
		case err == nil && slices.Contains([]string{"", "n", "jobs", "numberofjobs"}, word):
			if x != float64(jobs) {
				return nil, fmt.Errorf("row %d counts %s jobs, but the table has %d; mend the count, or delete its row", row.Number, value, jobs)
			}
		case err == nil && param >= 0:
			params[t.problem.Params[param].Name] = x
			t.note("row %d gives the parameter %s as %v, which --param overrides", row.Number, t.problem.Params[param].Name, x)
		case commentedOut(row) || t.transposed && countNumbers(row) < 2:
			titles = append(titles, t.quote(row, false))
		case row.At(0).Text == strconv.Itoa(jobs) && row.Filled() == 2 && len(t.columns) > 2:
			t.warn("%s is taken to count the jobs, and its second cell is ignored", t.quote(row, false))
		case t.transposed:
			t.warn("left out %s, which has no header", t.quote(row, false))
		case numbers >= max(2, len(fields)), len(t.header.Cells) == 0 && numbers > 0 && 2*countNumbers(row) >= row.Filled() && numbers >= len(fields)-1:
			return nil, fmt.Errorf("%s may be a job, but lacks a number or stands above the header; mend or delete it", t.quote(row, false))
		default:
			titles = append(titles, t.quote(row, false))
		}
	}
	if len(titles) > 0 {
		t.note("left out %s", abridge(titles, 3))
	}
	return params, nil
}
