// Package sheet is the format-neutral model of a report, with one renderer a format.
//
// The model holds finished figures and users' text as it was given. A renderer
// computes nothing, and makes the text safe for its own format.
package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
)

// A Document is a whole report.
type Document struct {
	// FaultCount is the number of contradictions, and Faults describes the first few.
	// Every format puts them first.
	FaultCount int      `json:"fault_count"`
	Faults     []string `json:"faults"`

	Name    string   `json:"name"`
	Problem string   `json:"problem"`
	Quick   bool     `json:"quick"`
	Summary []string `json:"summary"`
	// Cautions are those of the Summary's sentences that bear on every figure, and so go wherever one goes.
	Cautions []string `json:"-"`
	// Overview ends the text and opens the HTML page. It may be nil.
	Overview *Summary `json:"-"`
	// Advice names the best settings of varied solvers.
	Advice Advice `json:"best_settings,omitzero"`
	// Formulas states a problem that is given by formulas, one a line. HTML and LaTeX say the same
	// in markup, which is safe as it is; they may be empty.
	Formulas    []string `json:"formulas,omitempty"`
	HTML, LaTeX string   `json:"-"`
	Tables      []Table  `json:"tables"`
}

// Advice is some paragraphs, and then lines for the reader to paste, which no format may wrap.
type Advice struct {
	Texts []string `json:"texts"`
	Lines []string `json:"lines"`
}

// A Part is a group of a report's tables.
type Part string

// The parts, in the order in which they come.
const (
	Declared   Part = "tables"     // the spec's
	Published  Part = "published"  // ours beside the published figures
	Statistics Part = "statistics" // comparisons of solvers, and effects
	// Findings asks for just the best settings and the effects, out of the statistics. No table has it.
	Findings Part = "findings"
	// Overview asks for the [Summary]. No table has it.
	Overview Part = "summary"
)

// Parts lists every part.
func Parts() []Part { return []Part{Declared, Published, Statistics} }

// A Table has a cell for each row and column.
type Table struct {
	Part  Part   `json:"part"`
	Title string `json:"title"`
	// Subtitle names what all the columns have in common.
	Subtitle string `json:"subtitle"`
	// Keys heads the rows' values, and Across names the columns' values.
	Keys    []Key    `json:"keys"`
	Across  []Key    `json:"across"`
	Columns []Column `json:"columns"`
	Rows    []Row    `json:"rows"`
	Notes   []Note   `json:"notes"`
	// BestNote explains the bold, for the formats that have it. It is empty if no cell is Best.
	BestNote string `json:"best_note,omitempty"`
}

// A Key is a name by whose values rows or columns differ.
type Key struct {
	Name    string `json:"name"`
	Numeric bool   `json:"numeric"`
}

// A Column is one statistic of one metric.
type Column struct {
	// Heading has a text for each level of the table's header, from the top.
	// Neighbours share a heading as far down as their texts agree.
	Heading []string `json:"heading"`
	// Across has a value for each of the table's Across.
	Across []string `json:"across"`
	// Block names the metric for a reader.
	Block string `json:"block"`
	// Solver is empty if the rows name the solvers.
	Solver    string `json:"solver"`
	Metric    string `json:"metric"`
	Measure   string `json:"measure"`
	Reference string `json:"reference"`
	Stat      string `json:"stat"`
	// Digits is the number of decimals to show, of the mantissa if Scientific.
	Digits     int      `json:"digits"`
	Scientific bool     `json:"scientific"`
	Rounding   Rounding `json:"-"`
	// Joined says that a table should not be split just before this column.
	Joined bool `json:"-"`
}

// A Row is one group of instances.
type Row struct {
	// Values has one for each of the table's Keys. A total has only a solver's.
	Values []string `json:"values"`
	// Total says that the row sums up the others. Footer says how, unless it pools their instances.
	Total  bool   `json:"total"`
	Footer string `json:"footer,omitempty"`
	Cells  []Cell `json:"cells"`
}

// A Cell is one figure, with what it rests on.
type Cell struct {
	// Value is nil if there is no figure.
	Value *float64 `json:"value"`
	// Whole says that the figure is a count of rows, to which the column's decimals do not apply.
	Whole bool `json:"-"`
	// Count is the number of instances in the figure, out of Instances. Instances is 0
	// where the solver was never meant to run.
	Count     int    `json:"count"`
	Instances int    `json:"instances"`
	Marks     []Mark `json:"marks,omitempty"`
	// Best says that the figure beats those of the rival solvers, or ties with the best.
	Best bool `json:"best,omitempty"`
	Basis
	// ZeroReferences counts the solver's instances whose reference is 0, and ZeroMissed
	// those of them that have no percentage or ratio, and are left out.
	ZeroReferences int `json:"zero_references,omitempty"`
	ZeroMissed     int `json:"zero_missed,omitempty"`
	// Infeasible counts the instances that are left out because they are proved to have no schedule.
	Infeasible int `json:"infeasible,omitempty"`
}

// Basis counts a cell's instances by what their reference is.
type Basis struct {
	Proved    int `json:"reference_proved,omitempty"`
	Published int `json:"reference_published,omitempty"`
	BestKnown int `json:"reference_best_known,omitempty"`
}

// A Mark warns about a figure. The table's notes give the counts.
type Mark string

// The marks.
const (
	Partial     Mark = "partial"     // it covers fewer instances or runs than its row has
	Failed      Mark = "failed"      // a run failed or found no schedule
	Limited     Mark = "limited"     // a limit cut a run short
	Frozen      Mark = "frozen"      // a run's process was stopped for part of its time
	Provisional Mark = "provisional" // the reference lacks a result
	Differs     Mark = "differs"     // it differs from the published figure by more than sampling error
)

// Symbol returns the character that stands for the mark beside a figure.
func (m Mark) Symbol() string {
	switch m {
	case Partial:
		return "*"
	case Failed:
		return "!"
	case Limited:
		return "^"
	case Frozen:
		return "~"
	case Provisional:
		return "?"
	case Differs:
		return "#"
	}
	return ""
}

// A Note stands under a table. It explains a mark if it has one.
type Note struct {
	Mark Mark   `json:"mark,omitempty"`
	Text string `json:"text"`
}

// notesWithBold returns the notes for a format that shows the best in bold.
func (t *Table) notesWithBold() []Note {
	if t.BestNote == "" {
		return t.Notes
	}
	at := slices.IndexFunc(t.Notes, func(n Note) bool { return n.Mark != "" })
	if at < 0 {
		at = len(t.Notes)
	}
	return slices.Concat(t.Notes[:at], []Note{{Text: t.BestNote}}, t.Notes[at:])
}

func (d *Document) title() string {
	if d.Quick {
		return fmt.Sprintf("%s (problem %s, quick version)", d.Name, d.Problem)
	}
	return fmt.Sprintf("%s (problem %s)", d.Name, d.Problem)
}

// Alarm returns the warning about faults, then the faults. It is empty if there are none.
func (d *Document) Alarm() []string {
	if d.FaultCount == 0 {
		return nil
	}
	lines := append([]string{fmt.Sprintf(
		"BUG: %s found. A solver or a published value is wrong; do not rely on these figures.",
		literal.Plural(d.FaultCount, "contradiction"))}, d.Faults...)
	if more := d.FaultCount - len(d.Faults); more > 0 {
		lines = append(lines, fmt.Sprintf("And %s more.", literal.Count(more)))
	}
	return lines
}

// labels returns a row's values for a reader: a total says "all", and a footer its name.
func (r *Row) labels() []string {
	labels := make([]string, len(r.Values))
	said := !r.Total
	for k, value := range r.Values {
		if labels[k] = value; !said && value == "" {
			labels[k], said = cmp.Or(r.Footer, "all"), true
		}
	}
	return labels
}

func (c *Cell) symbols() string {
	var symbols strings.Builder
	for _, m := range c.Marks {
		symbols.WriteString(m.Symbol())
	}
	return symbols.String()
}
