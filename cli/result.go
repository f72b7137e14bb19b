package cli

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/dustin/go-humanize"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/solvers"
)

// writeResult shows a result to a person. The verdict comes last, where the eye lands
// after a long schedule.
func writeResult(w io.Writer, problem *solvers.Problem, in *solvers.Instance, r *solvers.Result) error {
	if len(r.Schedule) > 0 {
		table := tabwriter.NewWriter(w, 0, 0, 3, ' ', tabwriter.AlignRight)
		fmt.Fprintln(table, "job\tmachine\tstart\tend\t")
		for _, slot := range r.Schedule {
			fmt.Fprintf(table, "%s\t%d\t%s\t%s\t\n", jobName(in, slot.Job), slot.Machine+1, figure(slot.Start), figure(slot.End))
		}
		if err := table.Flush(); err != nil {
			return err
		}
		fmt.Fprintln(w)
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "problem\t%s, %s\n", problem.ID, literal.Plural(in.Len(), "job"))
	fmt.Fprintf(table, "solver\t%s (time %s, nodes %s)\n", r.Solver, literal.Seconds(r.Seconds), humanize.Comma(r.Nodes))
	if r.Objective != nil {
		writeScore(table, problem, solvers.Score{Objective: *r.Objective, Measures: r.Measures})
	}
	fmt.Fprintf(table, "status\t%s\n", verdict(r))
	if r.Message != "" && r.Status != solvers.Failed {
		fmt.Fprintf(table, "note\t%s\n", r.Message)
	}
	return table.Flush()
}

func writeScore(table io.Writer, problem *solvers.Problem, score solvers.Score) {
	fmt.Fprintf(table, "objective\t%s\n", figure(score.Objective))
	for _, measure := range problem.Measures {
		if x, ok := score.Measures[measure.Name]; ok {
			fmt.Fprintf(table, "%s\t%s\n", measure.Name, figure(x))
		}
	}
}

func verdict(r *solvers.Result) string {
	text := string(r.Status)
	switch r.Status {
	case solvers.Optimal:
		return text + ": no schedule is better"
	case solvers.Failed:
		return text
	case solvers.None:
		text += ": no schedule was found"
	default:
		text += ": not proved optimal"
	}
	if r.Bound != nil {
		text += "; the optimum is at least " + figure(*r.Bound)
		if r.Objective != nil && *r.Bound != 0 {
			text += fmt.Sprintf(" (gap %.3g%%)", 100*(*r.Objective-*r.Bound)/math.Abs(*r.Bound))
		}
	}
	if r.Limit != "" {
		text += fmt.Sprintf("; stopped by the limit on %s", r.Limit)
	}
	return text
}

func jobName(in *solvers.Instance, job int) string {
	if len(in.Names) == 0 || in.Names[job] == "" {
		return strconv.Itoa(job + 1)
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, in.Names[job])
}

// figure writes an objective, a bound or a time of a schedule.
func figure(x float64) string { return literal.Significant(x, 12) }
