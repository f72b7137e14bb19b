package jobfile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/cells"
)

var (
	totalLabel = regexp.MustCompile(`(?i)^((grand |sub-? ?)?totals?\b|sum(me)?\b|gesamt|average\b|avg\b|mean\b|count\b|[Σ∑])`)
	// statement matches a line such as "machines: 3", with its cells joined by spaces.
	statement = regexp.MustCompile(`^[#%/ ]*(\pL[\pL ]*?)[ :=]+([-+]?[\d.,]+)$`)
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

// pickJobs leaves out the rows that are plainly no jobs, and says which. A row in doubt
// stays, so that its first bad cell is reported.
func (t *table) pickJobs() []cells.Row {
	fields, name := t.fields(), t.column(jobNameKey)
	last := -1 // the last row with a number for each field
	for i, row := range slices.Backward(t.body) {
		if numbersUnder(row, fields) == len(fields) && !commentedOut(row) {
			last = i
			break
		}
	}
	jobs := make([]cells.Row, 0, len(t.body))
	var plain, doubtful, hidden []string
	for i, row := range t.body {
		numbers := numbersUnder(row, fields)
		whole := numbers == len(fields)
		apart := i > 0 && row.Number > t.body[i-1].Number+1 || len(jobs) > 0 && jobs[len(jobs)-1].Number != t.body[i-1].Number
		nameless := name == nil || row.At(name.index).Text == ""
		labelled := (!whole || i >= last || !nameless && mayBeTotal(row.At(name.index).Text)) &&
			slices.ContainsFunc(row.Cells[:min(len(row.Cells), fields[0].index+1)], func(c cells.Cell) bool { return totalLabel.MatchString(c.Text) })
		switch {
		case commentedOut(row) && !whole,
			numbers == 0 && t.repeatsHeader(row, fields),
			labelled && (!whole && !t.spoilt(row, fields) && (i > last || t.sumsUp(row, jobs, fields)) || t.sumsUp(row, jobs, fields)),
			nameless && !slices.ContainsFunc(fields, func(c *column) bool { return row.At(c.index).Text != "" }):
			plain = append(plain, t.quote(row, true))
			continue
		case commentedOut(row),
			numbers == 0 && row.Filled() == 1 && i+1 < len(t.body) && t.repeatsHeader(t.body[i+1], fields),
			i > last && last >= 0 && t.isFootnote(row, numbers, apart),
			i >= last && nameless && (name != nil || !whole) && len(jobs) > 1 && t.sumsUp(row, jobs, fields):
			doubtful = append(doubtful, t.quote(row, true))
			continue
		case whole && (labelled || i == last && nameless && len(jobs) > 2 && t.sumsUp(row, jobs, fields)):
			t.warn("%s is read as a job; if it is a total, delete it", t.quote(row, true))
		}
		if row.Hidden {
			hidden = append(hidden, strconv.Itoa(row.Number))
		}
		jobs = append(jobs, row)
	}
	if len(plain) > 0 {
		t.note("left out %s", abridge(plain, 5))
	}
	if len(doubtful) > 0 {
		t.warn("left out %s; check that no job is among them", abridge(doubtful, 5))
	}
	if len(hidden) > 0 {
		t.warn("hidden rows are read as jobs too: %s; delete them to leave them out", abridge(hidden, 5))
	}
	return jobs
}

// mayBeTotal spares most names a match of totalLabel.
func mayBeTotal(name string) bool { return strings.ContainsRune("gGsStT", rune(name[0])) }

// spoilt reports whether a field holds a text that is neither a total's label nor a dash.
func (t *table) spoilt(row cells.Row, fields []*column) bool {
	return slices.ContainsFunc(fields, func(c *column) bool {
		cell := row.At(c.index)
		return squeeze(cell.Text) != "" && !cell.Numeric() && !totalLabel.MatchString(cell.Text) && !strings.HasPrefix(cell.Text, "=")
	})
}

// isFootnote judges a row below the last job. It is apart if no job is right above it.
func (t *table) isFootnote(row cells.Row, numbers int, apart bool) bool {
	words := row.Filled() - countNumbers(row)
	if t.sheet.Aligned() && words > 2 {
		return numbers == 0 || len(row.Cells) != len(t.header.Cells)
	}
	return numbers == 0 && (apart || row.Filled() < len(t.fields())) || apart && row.Filled() == 2 && words == 1 && !row.At(0).Numeric()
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

// sumsUp reports whether the row has numbers, and each is the sum or the mean of its column.
func (t *table) sumsUp(row cells.Row, jobs []cells.Row, fields []*column) bool {
	if t.sums++; t.sums > searchedRows { // each takes a pass over the jobs
		return false
	}
	found := false
	for _, c := range fields {
		x, err := t.sheet.Number(row.At(c.index))
		if err != nil {
			continue
		}
		sum := 0.0
		for _, job := range jobs {
			y, _ := t.sheet.Number(job.At(c.index)) // a bad cell is reported later
			sum += y
		}
		const rounding = 0.0051
		mean := totalLabel.MatchString(rowText(row)) && math.Abs(x-sum/float64(len(jobs))) < rounding
		if found = math.Abs(x-sum) <= 1e-9*math.Abs(sum) || mean; !found {
			return false
		}
	}
	return found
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
