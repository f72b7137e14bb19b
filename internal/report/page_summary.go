package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/page"
)

func (r *Results) addSummary(p *page.Report, progress Progress) {
	instances, kinds := r.countBases()
	proofs := kinds[proved] + kinds[confirmed]
	p.Warnings = r.mixtures()
	p.Solvers = progress.table()
	p.Solvers.Title = "of tasks by solver"
	p.Tiles = []page.Tile{
		{Name: "of " + literal.Plural(progress.Tasks, "task") + " done", Number: literal.Count(progress.Done)},
		{Name: "of " + literal.Plural(instances, "instance") + " proved", Number: literal.Count(proofs)},
		{Name: "failed", Number: literal.Count(progress.Failed), Bad: progress.Failed > 0},
		{Name: "of CPU time", Number: literal.Seconds(progress.CPUSeconds)},
	}
	for _, fact := range []page.Fact{
		{Name: "What ran", Texts: r.whatRan(instances, progress)},
		{Name: "What is proved", Texts: whatIsProved(instances, kinds)},
		{Name: "Who won", Texts: r.whoWon()},
		{Name: "What failed", Texts: r.whatFailed(progress)},
		{Name: "What is left", Texts: whatIsLeft(progress)},
	} {
		if len(fact.Texts) > 0 {
			p.Summary = append(p.Summary, fact)
		}
	}
}

// countBases counts the instances by what is known of their optimum.
func (r *Results) countBases() (instances int, kinds [bases]int) {
	for c := range r.plan.Cells {
		for i := range r.plan.Cells[c].Count {
			in := instance{c, i}
			kind, tasks := r.optimum(in, objective).basis, r.tasksOn(in)
			if kind == absent && slices.ContainsFunc(r.outcomes[tasks.from:tasks.to], func(o outcome) bool { return o.scheduled() }) {
				kind = bestKnown
			}
			kinds[kind]++
			instances++
		}
	}
	return instances, kinds
}

func (r *Results) whatRan(instances int, progress Progress) []string {
	labels := make([]string, len(r.plan.Entries))
	for e, entry := range r.plan.Entries {
		labels[e] = entry.Label
	}
	least, most := math.MaxInt, 0
	for _, cell := range r.plan.Cells {
		least, most = min(least, cell.Values.Int("n")), max(most, cell.Values.Int("n"))
	}
	sizes := literal.Between(least, most, "job")
	texts := []string{fmt.Sprintf("%s on %s of %s: %s.", literal.Plural(len(labels), "solver"), literal.Plural(instances, "instance"), sizes, literal.Some(labels, mostNamed))}
	return append(texts, progress.unused()...)
}

func whatIsProved(instances int, kinds [bases]int) []string {
	text := "No optimum is proved."
	switch proofs := kinds[proved] + kinds[confirmed]; {
	case proofs == instances:
		text = "The optimum of every instance."
	case proofs > 0:
		text = fmt.Sprintf("The optimum of %s of the %s.", literal.Count(proofs), literal.Plural(instances, "instance"))
	}
	for _, kind := range []struct {
		basis  basis
		format string
	}{
		{confirmed, " The proof agrees with the published optimum on %s."},
		{published, " A published optimum stands in for a proof on %s."},
		{bestKnown, " On %s only a best value is known, so errors there may be understated."},
		{absent, " There is no schedule for %s."},
	} {
		if n := kinds[kind.basis]; n > 0 {
			text += fmt.Sprintf(kind.format, literal.Plural(n, "instance"))
		}
	}
	return []string{text}
}

func (r *Results) whoWon() []string {
	const most = 8
	verdicts := r.verdicts()
	if more := len(verdicts) - most; more > 0 {
		return append(verdicts[:most], "The statistical tests have "+literal.Plural(more, "more comparison")+".")
	}
	return verdicts
}

func (r *Results) whatFailed(progress Progress) []string {
	if progress.Failed == 0 {
		return []string{"Nothing."}
	}
	const most = 3
	texts, causes := tally(progress, "failed", func(c Counts) int { return c.Failed }), r.Causes()
	for _, cause := range causes[:min(len(causes), most)] {
		texts = append(texts, cause.Text)
	}
	if len(causes) > most {
		texts = append(texts, "The command status gives more causes.")
	}
	return texts
}

func whatIsLeft(progress Progress) []string {
	texts := slices.Concat(
		tally(progress, "pending", func(c Counts) int { return c.Pending }),
		tally(progress, "cut short by a limit", func(c Counts) int { return c.Limited }),
		tally(progress, "ended without a schedule", func(c Counts) int { return c.None }))
	if len(texts) == 0 {
		return []string{"Nothing is pending, and no limit cut a run short."}
	}
	return texts
}

// tally returns a sentence that counts some tasks by solver, or none if there are no such tasks.
func tally(progress Progress, what string, count func(Counts) int) []string {
	var labels []string
	for _, entry := range progress.Entries {
		if n := count(entry.Counts); n > 0 {
			labels = append(labels, counted(entry.Label, n))
		}
	}
	if labels == nil {
		return nil
	}
	return []string{fmt.Sprintf("%s %s: %s.", literal.Plural(count(progress.Counts), "task"), what, literal.Some(labels, mostNamed))}
}
