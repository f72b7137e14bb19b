package page

import (
	"fmt"
	"math"
	"slices"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/metric"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
)

func addSummary(r *results.Set, p *content, progress results.Progress, verdicts []string, advice sheet.Advice) {
	instances, infeasible, kinds := countBases(r)
	proofs := kinds[results.Proved] + kinds[results.Confirmed] + infeasible
	p.Warnings = r.OriginWarnings()
	p.Solvers = progress.Table()
	p.Solvers.Title = "of tasks by solver"
	p.Tiles = []tile{
		{Name: "of " + literal.Plural(progress.Tasks, "task") + " done", Number: literal.Count(progress.Done)},
		{Name: "of " + literal.Plural(instances, "instance") + " proved", Number: literal.Count(proofs)},
		{Name: "failed", Number: literal.Count(progress.Failed), Bad: progress.Failed > 0},
		{Name: "of CPU time", Number: literal.Seconds(progress.CPUSeconds)},
	}
	for _, f := range []fact{
		{Name: "What ran", Texts: whatRan(r, instances, progress)},
		{Name: "What is proved", Texts: append(whatIsProved(instances, infeasible, kinds), r.Unproved(progress)...)},
		{Name: "Who won", Texts: whoWon(verdicts)},
		{Name: "Best settings", Texts: advice.Texts, Lines: advice.Lines},
		{Name: "What failed", Texts: whatFailed(r, progress)},
		{Name: "What is left", Texts: whatIsLeft(progress)},
	} {
		if len(f.Texts) > 0 {
			p.Summary = append(p.Summary, f)
		}
	}
}

// countBases counts the instances by what is known of their optimum.
func countBases(r *results.Set) (instances, infeasible int, kinds [results.NumBases]int) {
	for c := range r.Plan().Cells {
		for i := range r.Plan().Cells[c].Count {
			in := results.Instance{Cell: c, Index: i}
			if instances++; r.Infeasible(in) {
				infeasible++
				continue
			}
			kind, tasks := r.Optimum(in, results.Objective).Basis, r.TasksOn(in)
			if kind == results.Absent && slices.ContainsFunc(r.Outcomes[tasks.From:tasks.To], func(o results.Outcome) bool { return o.Scheduled() }) {
				kind = results.BestKnown
			}
			kinds[kind]++
		}
	}
	return instances, infeasible, kinds
}

func whatRan(r *results.Set, instances int, progress results.Progress) []string {
	var labels []string
	settings := map[string]int{}
	for _, entry := range r.Plan().Entries {
		if settings[entry.Family()]++; settings[entry.Family()] == 1 {
			labels = append(labels, entry.Family())
		}
	}
	for i, label := range labels {
		if settings[label] > 1 {
			labels[i] += " (" + literal.Plural(settings[label], "setting") + ")"
		}
	}
	least, most := math.MaxInt, 0
	for _, cell := range r.Plan().Cells {
		least, most = min(least, cell.Values.Int("n")), max(most, cell.Values.Int("n"))
	}
	sizes := literal.Between(least, most, "job")
	texts := []string{fmt.Sprintf("%s on %s of %s: %s.", literal.Plural(len(labels), "solver"), literal.Plural(instances, "instance"), sizes, literal.Some(labels, mostNamed))}
	return append(texts, progress.Unused()...)
}

func whatIsProved(instances, infeasible int, kinds [results.NumBases]int) []string {
	text := "No optimum is proved."
	switch proofs := kinds[results.Proved] + kinds[results.Confirmed]; {
	case proofs == instances:
		text = "The optimum of every instance."
	case proofs > 0:
		text = fmt.Sprintf("The optimum of %s of the %s.", literal.Count(proofs), literal.Plural(instances, "instance"))
	}
	if infeasible > 0 {
		text += " It is proved that there is no schedule for " + literal.Plural(infeasible, "instance") + "."
	}
	for _, kind := range []struct {
		basis  results.Basis
		format string
	}{
		{results.Confirmed, " The proof agrees with the published optimum on %s."},
		{results.Published, " A published optimum stands in for a proof on %s."},
		{results.BestKnown, " On %s only a best value is known, so errors there may be understated."},
		{results.Absent, " No schedule is known for %s."},
	} {
		if n := kinds[kind.basis]; n > 0 {
			text += fmt.Sprintf(kind.format, literal.Plural(n, "instance"))
		}
	}
	return []string{text}
}

func whoWon(verdicts []string) []string {
	const most = 8
	if more := len(verdicts) - most; more > 0 {
		return append(verdicts[:most], "The statistical tests have "+literal.Plural(more, "more comparison")+".")
	}
	return verdicts
}

func whatFailed(r *results.Set, progress results.Progress) []string {
	if progress.Failed == 0 {
		return []string{"Nothing."}
	}
	const most = 3
	texts, causes := countSentence(progress, "failed", func(c results.Counts) int { return c.Failed }), r.Causes()
	for _, cause := range causes[:min(len(causes), most)] {
		texts = append(texts, cause.Text)
	}
	if len(causes) > most {
		texts = append(texts, "The command status gives more causes.")
	}
	return texts
}

func whatIsLeft(progress results.Progress) []string {
	texts := slices.Concat(
		countSentence(progress, "pending", func(c results.Counts) int { return c.Pending }),
		countSentence(progress, "cut short by a limit", func(c results.Counts) int { return c.Limited }),
		countSentence(progress, "ended without a schedule", func(c results.Counts) int { return c.Missed }))
	if len(texts) == 0 {
		return []string{"Nothing is pending, and no limit cut a run short."}
	}
	return texts
}

// countSentence returns a sentence that counts some tasks by solver, or none if there are no such tasks.
func countSentence(progress results.Progress, what string, count func(results.Counts) int) []string {
	var labels []string
	for _, entry := range progress.Entries {
		if n := count(entry.Counts); n > 0 {
			labels = append(labels, metric.Counted(entry.Label, n))
		}
	}
	if labels == nil {
		return nil
	}
	return []string{fmt.Sprintf("%s %s: %s.", literal.Plural(count(progress.Counts), "task"), what, literal.Some(labels, mostNamed))}
}
