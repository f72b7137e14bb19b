package report

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/plot"
	"github.com/schedlab/schedlab/internal/report/comparison"
	"github.com/schedlab/schedlab/internal/report/effects"
	"github.com/schedlab/schedlab/internal/report/page"
	"github.com/schedlab/schedlab/internal/report/plots"
	"github.com/schedlab/schedlab/internal/report/published"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/summary"
	"github.com/schedlab/schedlab/internal/report/table"
	"github.com/schedlab/schedlab/internal/resolve"
	"github.com/schedlab/schedlab/internal/store"
)

// A Setting is what the HTML report needs beyond the results.
type Setting = page.Setting

// A Verification is the outcome of checking the stored schedules again.
type Verification = results.Verification

// Results is a set of results with the tables and comparisons that every format shares.
type Results struct {
	*results.Set
	// Page ends the summary of the text: it says where the HTML report is, or how to make it.
	Page string
	// Edits warn of programs that were changed during the run, which the results do not show.
	Edits       []string
	tables      func() ([]sheet.Table, error)
	comparisons func() ([]*comparison.Comparison, error)
	effects     func() ([]*effects.Analysis, error)
}

// Load joins the tasks of the store's latest plan with their results.
// The reader must stay open for as long as schedules are read.
func Load(reader *store.Reader) (*Results, error) {
	set, err := results.Load(reader)
	if err != nil {
		return nil, err
	}
	return newResults(set), nil
}

func newResults(set *results.Set) *Results {
	return &Results{
		Set:         set,
		tables:      sync.OnceValues(func() ([]sheet.Table, error) { return table.All(set) }),
		comparisons: sync.OnceValues(func() ([]*comparison.Comparison, error) { return comparison.All(set) }),
		effects:     sync.OnceValues(func() ([]*effects.Analysis, error) { return effects.All(set) }),
	}
}

// Plots returns the report's plots, and notes on those that the spec names and the results cannot give.
func (r *Results) Plots() (figures []plot.Figure, notes []string, err error) {
	analyses, err := r.effects()
	if err != nil {
		return nil, nil, err
	}
	figures, notes, err = plots.All(r.Set, r.tables, effects.Plots(analyses))
	for _, caution := range r.Cautions() {
		for i := range figures {
			figures[i].Caption += " " + caution.Text
		}
	}
	return figures, notes, err
}

// Formats lists the formats of [Results.Write].
func Formats() []string { return []string{"text", "markdown", "csv", "json", "html", "latex", "xlsx"} }

func unknownFormat(format string, known []string) error {
	return fmt.Errorf("there is no format %q; use one of %s", format, strings.Join(known, ", "))
}

// Document computes some parts of the report.
func (r *Results) Document(parts ...sheet.Part) (*sheet.Document, error) {
	doc := r.heading(r.Progress())
	doc.Formulas = resolve.Formulas(r.Plan().Definition)
	doc.HTML, doc.LaTeX = resolve.Typeset(r.Plan().Definition)
	if slices.Contains(parts, sheet.Statistics) {
		parts = append(slices.Clip(parts), sheet.Findings)
	}
	for _, part := range []struct {
		name   sheet.Part
		tables func() ([]sheet.Table, error)
	}{
		{sheet.Declared, r.tables},
		{sheet.Published, func() ([]sheet.Table, error) { return published.Tables(r.Set) }},
		{sheet.Findings, func() ([]sheet.Table, error) {
			if r.Plan().VariedKeys() != nil {
				comparisons, err := r.comparisons()
				if err != nil {
					return nil, err
				}
				doc.Advice = comparison.BestSettings(r.Set, comparisons)
			}
			analyses, err := r.effects()
			return effects.Tables(analyses), err
		}},
		{sheet.Statistics, func() ([]sheet.Table, error) {
			comparisons, err := r.comparisons()
			return comparison.Tables(r.Set, comparisons), err
		}},
	} {
		if !slices.Contains(parts, part.name) {
			continue
		}
		tables, err := part.tables()
		if err != nil {
			return nil, err
		}
		doc.Tables = append(doc.Tables, tables...)
	}
	if !slices.Contains(parts, sheet.Overview) {
		return doc, nil
	}
	comparisons, err := r.comparisons()
	if err != nil {
		return nil, err
	}
	if doc.Overview, err = summary.Of(r.Set, comparisons); err != nil {
		return nil, err
	}
	if doc.Overview.Page = r.Page; r.Edits != nil {
		doc.Overview.Warnings = append(doc.Overview.Warnings, sheet.Fact{Text: strings.Join(r.Edits, ". ") + ".", Brief: "a program changed during the run"})
	}
	return doc, nil
}

// Write writes some parts of the report. Text is never wider than width, or than 120
// columns if width is 0.
func (r *Results) Write(w io.Writer, format string, width int, parts ...sheet.Part) error {
	if !slices.Contains(Formats(), format) {
		return unknownFormat(format, Formats())
	}
	if format == "html" {
		return r.WriteHTML(w, page.Setting{Program: "schedlab", Dir: "DIR", ChartErr: errors.New("the problem was not given")}, parts...)
	}
	doc, err := r.Document(parts...)
	if err != nil {
		return err
	}
	switch format {
	case "text":
		return doc.WriteText(w, width)
	case "markdown":
		return doc.WriteMarkdown(w)
	case "csv":
		return doc.WriteCSV(w)
	case "latex":
		return doc.WriteLaTeX(w, false)
	case "xlsx":
		return doc.WriteXLSX(w)
	}
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(struct {
		*sheet.Document
		Progress results.Progress `json:"progress"`
	}{doc, r.Progress()})
}

// heading returns a document with all but its tables.
func (r *Results) heading(p results.Progress) *sheet.Document {
	doc := &sheet.Document{
		FaultCount: r.Faults(), Faults: append([]string{}, r.FaultTexts...),
		Name: r.Plan().Name, Problem: r.Plan().Problem, Quick: r.Plan().Quick, Tables: []sheet.Table{},
	}
	var states []string
	for _, s := range []struct {
		count int
		name  string
	}{{p.Pending, "pending"}, {p.Failed, "failed"}, {p.Infeasible, "proved infeasible"}, {p.Missed, "without a schedule"}, {p.Limited, "cut short by a limit"},
		{p.Frozen, "frozen for part of their time (use clock: cpu)"}} {
		if s.count > 0 {
			states = append(states, literal.Count(s.count)+" "+s.name)
		}
	}
	if p.Failed == 0 {
		states = append(states, "none failed")
	}
	doc.Summary = []string{fmt.Sprintf("%s of %s done; %s.", literal.Count(p.Done), literal.Plural(p.Tasks, "task"), strings.Join(states, ", "))}
	for _, caution := range r.Cautions() {
		doc.Cautions = append(doc.Cautions, "Warning: t"+strings.TrimPrefix(caution.Text, "T"))
	}
	doc.Summary = slices.Concat(doc.Summary, r.Unproved(p), r.UnusedBudgets(), doc.Cautions, p.Unused())
	return doc
}

// WriteHTML writes the report as one file, with some parts of its tables. The reader must
// still be open.
func (r *Results) WriteHTML(w io.Writer, s page.Setting, parts ...sheet.Part) error {
	doc, err := r.Document(append(slices.Clip(parts), sheet.Overview)...)
	if err != nil {
		return err
	}
	figures, notes, err := r.Plots()
	if err != nil {
		return err
	}
	return page.Write(w, r.Set, s, doc, figures, notes)
}

// WriteStatus writes the progress of each solver, and the causes of failures, as text.
func (r *Results) WriteStatus(w io.Writer) error {
	progress := r.Progress()
	doc, t := r.heading(progress), progress.Table()
	t.Notes = r.Causes()
	doc.Tables = []sheet.Table{t}
	return doc.WriteText(w, 0)
}
