package report

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/sheet"
)

// Formats lists the formats of [Results.Write].
func Formats() []string { return []string{"text", "markdown", "csv", "json", "html", "latex", "xlsx"} }

func unknownFormat(format string, known []string) error {
	return fmt.Errorf("there is no format %q; use one of %s", format, strings.Join(known, ", "))
}

// Document computes some parts of the report.
func (r *Results) Document(parts ...sheet.Part) (*sheet.Document, error) {
	doc := r.heading(r.Progress())
	for _, part := range []struct {
		name   sheet.Part
		tables func() ([]sheet.Table, error)
	}{{sheet.Declared, r.tables}, {sheet.Published, r.publishedTables}, {sheet.Statistics, r.comparisonTables}} {
		if !slices.Contains(parts, part.name) {
			continue
		}
		tables, err := part.tables()
		if err != nil {
			return nil, err
		}
		doc.Tables = append(doc.Tables, tables...)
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
		return r.WriteHTML(w, Setting{Program: "schedlab", Dir: "DIR", Lack: errNoProblem}, parts...)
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
		Progress Progress `json:"progress"`
	}{doc, r.Progress()})
}

// heading returns a document with all but its tables.
func (r *Results) heading(p Progress) *sheet.Document {
	doc := &sheet.Document{
		FaultCount: r.faults, Faults: append([]string{}, r.faultTexts...),
		Name: r.plan.Name, Problem: r.plan.Problem, Quick: r.plan.Quick, Tables: []sheet.Table{},
	}
	var states []string
	for _, s := range []struct {
		count int
		name  string
	}{{p.Pending, "pending"}, {p.Failed, "failed"}, {p.None, "without a schedule"}, {p.Limited, "cut short by a limit"}} {
		if s.count > 0 {
			states = append(states, literal.Count(s.count)+" "+s.name)
		}
	}
	if p.Failed == 0 {
		states = append(states, "none failed")
	}
	doc.Summary = []string{fmt.Sprintf("%s of %s done; %s.", literal.Count(p.Done), literal.Plural(p.Tasks, "task"), strings.Join(states, ", "))}
	doc.Summary = slices.Concat(doc.Summary, r.mixtures(), p.unused())
	return doc
}

// unused returns a sentence on the results that belong to no task, if there are any.
func (p Progress) unused() []string {
	if p.Others == 0 {
		return nil
	}
	return []string{"Stored for earlier specs and not used here: " + literal.Plural(p.Others, "other result") + "."}
}
