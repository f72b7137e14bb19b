package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/dustin/go-humanize"

	"github.com/schedlab/schedlab/internal/drawing"
	"github.com/schedlab/schedlab/internal/gantt"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/schedulefile"
	"github.com/schedlab/schedlab/internal/timetable"
	"github.com/schedlab/schedlab/solvers"
)

// resultFlags say where a result goes.
type resultFlags struct {
	files  []string
	asJSON bool
}

func (f *resultFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVarP(&f.files, "out", "o", nil, "also write the schedule to a `file`: .csv, .xlsx, .json, or a Gantt chart as .svg or .pdf; may be repeated")
	flags.BoolVar(&f.asJSON, "json", false, "print the result as JSON")
}

func (f *resultFlags) check(input string) error {
	for _, path := range f.files {
		if err := checkResultFile(path, input); err != nil {
			return usagef("-o %s: %w", path, err)
		}
	}
	return nil
}

func (f *resultFlags) show(a *app, s timetable.Subject, r *solvers.Result) error {
	// The files come first, because a reader such as head may end us while we print.
	err := a.saveResult(f.files, s, r)
	return errors.Join(err, writeTo("", func(w io.Writer) error {
		if f.asJSON {
			return schedulefile.WriteJSON(w, s.Instance, r, nil)
		}
		return writeResult(w, s, r)
	}))
}

// subject joins an instance that the flags have read to its calendar.
func (f *instanceFlags) subject(problem *solvers.Problem, in *solvers.Instance) timetable.Subject {
	return timetable.Subject{Problem: problem, Instance: in, Calendar: f.calendar}
}

type resultWriter func(io.Writer, timetable.Subject, *solvers.Result) error

// writerFor returns the writer that a file's ending stands for, or nil.
func writerFor(path string) resultWriter {
	switch endingOf(path) {
	case ".csv":
		return schedulefile.WriteCSV
	case ".xlsx":
		return schedulefile.WriteXLSX
	case ".json":
		return func(w io.Writer, s timetable.Subject, r *solvers.Result) error {
			return schedulefile.WriteJSON(w, s.Instance, r, s.Problem.Fields)
		}
	case ".svg":
		return chartWriter(drawing.SVG)
	case ".pdf":
		return chartWriter(drawing.PDF)
	}
	return nil
}

func chartWriter(format drawing.Format) resultWriter {
	return func(w io.Writer, s timetable.Subject, r *solvers.Result) error {
		label := fmt.Sprintf("%s: objective %s (%s)", s.Title(), literal.Figure(*r.Objective), r.Status)
		return gantt.Write(w, format, s, gantt.Panel{Label: label, Schedule: r.Schedule, Setups: s.Score(r).Setups})
	}
}

// checkResultFile finds out before a long search that its result could not be saved.
// It leaves the disk as it was.
func checkResultFile(path, input string) error {
	if writerFor(path) == nil {
		return errors.New("the ending chooses the format, and must be .csv, .xlsx, .json, .svg or .pdf")
	}
	_, err := os.Stat(path)
	isNew := errors.Is(err, fs.ErrNotExist)
	mode := os.O_WRONLY
	switch {
	case isNew:
		mode |= os.O_CREATE | os.O_EXCL
	case isInput(path, input):
		return errors.New("that is the instance's own file, which is not overwritten; choose another name")
	case err == nil && protectedFile(path):
		return errors.New("that file belongs to a results folder, and is not overwritten; choose another name")
	}
	file, err := os.OpenFile(path, mode, 0o600)
	if err != nil {
		return cannotWrite(err)
	}
	if err = file.Close(); isNew {
		err = errors.Join(err, os.Remove(path))
	}
	return err
}

// isInput sees through links, and through a shell's redirection of standard input.
func isInput(path, input string) bool {
	source, err := os.Stat(input)
	if input == "-" {
		source, err = os.Stdin.Stat()
	}
	target, missing := os.Stat(path)
	return err == nil && missing == nil && os.SameFile(source, target)
}

// saveResult tries every file, so that one full disk loses no more than it must.
func (a *app) saveResult(paths []string, s timetable.Subject, r *solvers.Result) (err error) {
	for _, path := range paths {
		if len(r.Schedule) == 0 && endingOf(path) != ".json" {
			a.warn("there is no schedule, so " + path + " was not written")
			continue
		}
		err = errors.Join(err, writeTo(path, func(w io.Writer) error { return writerFor(path)(w, s, r) }))
	}
	return err
}

// writeResult shows a result to a person. The status comes last, so that it stays
// in view after a long schedule.
func writeResult(w io.Writer, s timetable.Subject, r *solvers.Result) error {
	if len(r.Schedule) > 0 {
		if err := s.WriteText(w, r); err != nil {
			return err
		}
		fmt.Fprintln(w)
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	nodes := func(count int64) string {
		if r.NodesUnknown {
			return "not counted"
		}
		return humanize.Comma(count)
	}
	if r.Trace != nil {
		fmt.Fprintln(table, "time\tnodes\tobjective")
		for _, point := range r.Trace {
			fmt.Fprintf(table, "%s\t%s\t%s\n", literal.Seconds(point.Seconds), nodes(point.Nodes), literal.Figure(point.Objective))
		}
		fmt.Fprintln(table)
	}
	writeSubject(table, s)
	fmt.Fprintf(table, "solver\t%s (time %s, nodes %s)\n", r.Solver, literal.Seconds(r.Seconds), nodes(r.Nodes))
	if r.Objective != nil {
		writeScore(table, s.Problem, solvers.Score{Objective: *r.Objective, Measures: r.Measures})
	}
	fmt.Fprintf(table, "status\t%s\n", statusLine(r))
	if r.Message != "" && r.Status != solvers.Failed {
		fmt.Fprintf(table, "note\t%s\n", r.Message)
	}
	return table.Flush()
}

// writeSubject says what was minimised, and what the table of jobs leaves out.
func writeSubject(table io.Writer, s timetable.Subject) {
	fmt.Fprintf(table, "problem\t%s\n", s.Title())
	if goal := s.Goal(); goal != "" {
		fmt.Fprintf(table, "goal\t%s\n", goal)
	}
	var params []string
	for _, f := range s.Problem.Params {
		params = append(params, f.Name+" = "+literal.Figure(s.Instance.Params[f.Name]))
	}
	if params != nil {
		fmt.Fprintf(table, "given\t%s\n", strings.Join(params, ", "))
	}
	if s.Calendar != nil {
		fmt.Fprintf(table, "times\t%s\n", timetable.Unit(s.Calendar))
	}
}

func writeScore(table io.Writer, problem *solvers.Problem, score solvers.Score) {
	fmt.Fprintf(table, "objective\t%s\n", literal.Figure(score.Objective))
	for _, measure := range problem.Measures {
		if x, ok := score.Measures[measure.Name]; ok {
			fmt.Fprintf(table, "%s\t%s\n", measure.Name, literal.Figure(x))
		}
	}
}

func statusLine(r *solvers.Result) string {
	text := string(r.Status)
	switch r.Status {
	case solvers.Optimal:
		return text + ": no schedule is better"
	case solvers.Infeasible:
		return text + ": it is proved that no schedule meets the conditions"
	case solvers.Failed:
		return text
	case solvers.None:
		text += ": no schedule was found"
	default:
		text += ": not proved optimal"
	}
	if r.Bound != nil {
		text += "; the optimum is at least " + literal.Figure(*r.Bound)
		if r.Objective != nil && *r.Bound != 0 {
			text += fmt.Sprintf(" (gap %.3g%%)", 100*(*r.Objective-*r.Bound)/math.Abs(*r.Bound))
		}
	}
	if r.Limit != "" {
		text += fmt.Sprintf("; stopped by the limit on %s", r.Limit)
	}
	return text
}
