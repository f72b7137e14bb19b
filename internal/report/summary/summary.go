// Package summary says in a few sentences what ran, who won and what to beware of.
package summary

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/comparison"
	"github.com/schedlab/schedlab/internal/report/published"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
)

// So many solvers are named in a full sentence, and in a brief one.
const mostNamed, fewNamed = 16, 3

const whoWon = "Who won"

// Of sums up some results, given the report's comparisons of them.
func Of(r *results.Set, comparisons []*comparison.Comparison) (*sheet.Summary, error) {
	progress, bases := r.Progress(), countBases(r)
	s := &sheet.Summary{Ran: whatRan(r, progress, bases)}
	rows, err := addSolvers(r, s, progress)
	if err != nil {
		return nil, err
	}
	if r.Faults() > 0 {
		s.Findings = []sheet.Fact{same(whoWon, "Nobody is named while results contradict each other.")}
	} else {
		settings, winners, err := comparison.Winners(r, comparisons)
		if err != nil {
			return nil, err
		}
		s.Findings = slices.Concat(provers(progress, bases), winners, rivalsAhead(rows))
		if s.Findings == nil && settings == nil {
			s.Findings = []sheet.Fact{same(whoWon, "Nobody: no two solvers have results on the same instances.")}
		}
		for i := range s.Findings {
			s.Findings[i].Name = whoWon
		}
		s.Findings = append(s.Findings, settings...)
	}
	for _, t := range r.NewBests() {
		s.Findings = append(s.Findings, same("New bests", "The best-known value is beaten on "+literal.Plural(len(t.Rows), "instance")+
			"; export --new-best writes the schedules."))
	}
	agreement, err := published.Agreement(r)
	s.Findings, s.Warnings = append(s.Findings, agreement...), warnings(r, progress, rows)
	return s, err
}

func same(name, text string) sheet.Fact { return sheet.Fact{Name: name, Text: text, Brief: text} }

// bases counts the instances by what is known of their optimum.
type bases struct {
	instances, infeasible int
	kinds                 [results.NumBases]int
}

func countBases(r *results.Set) (b bases) {
	for c := range r.Plan().Cells {
		for i := range r.Plan().Cells[c].Count {
			in := results.Instance{Cell: c, Index: i}
			switch tasks := r.TasksOn(in); {
			case tasks.From == tasks.To:
				continue
			case r.Infeasible(in):
				b.infeasible++
			default:
				b.kinds[r.BestKnown(in, results.Objective).Basis]++
			}
			b.instances++
		}
	}
	return b
}

func whatRan(r *results.Set, progress results.Progress, b bases) sheet.Fact {
	plan, families := r.Plan(), map[string]bool{}
	for _, entry := range plan.Entries {
		families[entry.Family()] = true
	}
	least, most := math.MaxInt, 0
	for c, cell := range plan.Cells {
		if tasks := r.TasksOn(results.Instance{Cell: c}); tasks.From < tasks.To {
			least, most = min(least, cell.Values.Int("n")), max(most, cell.Values.Int("n"))
		}
	}
	who := literal.Plural(len(families), "solver")
	if len(families) < len(plan.Entries) {
		who += " in " + literal.Plural(len(plan.Entries), "setting")
	}
	what := fmt.Sprintf("%s on %s of %s", who, literal.Plural(b.instances, "instance"), literal.Between(least, most, "job"))
	name := plan.Name
	if plan.Quick {
		name += ", quick version"
	}
	return sheet.Fact{
		Name: "What ran",
		Text: fmt.Sprintf("%s: %s of %s done, in %s of CPU time. %s", what, literal.Count(progress.Done), literal.Plural(progress.Tasks, "task"),
			literal.Seconds(progress.CPUSeconds), b.references()),
		Brief: fmt.Sprintf("%s: %s. %s", name, what, b.references()),
	}
}

// references says what errors and hits are measured against.
func (b bases) references() string {
	var parts, rest []string
	for _, kind := range []struct {
		name  string
		count int
	}{
		{"the proved optimum", b.kinds[results.Proved] + b.kinds[results.Confirmed]},
		{"the published optimum", b.kinds[results.Published]},
		{"the best value known", b.kinds[results.BestKnown]},
	} {
		switch kind.count {
		case 0:
		case b.instances:
			parts = append(parts, kind.name)
		default:
			parts = append(parts, kind.name+" on "+literal.Count(kind.count))
		}
	}
	if parts != nil {
		rest = []string{"Errors are against " + strings.Join(parts, " and ")}
	}
	if b.infeasible > 0 {
		rest = append(rest, literal.Plural(b.infeasible, "instance")+" proved infeasible")
	}
	if n := b.kinds[results.Absent]; n > 0 {
		rest = append(rest, literal.Plural(n, "instance")+" with no schedule known")
	}
	return strings.Join(rest, "; ") + "."
}

// provers names the solvers that settle every instance, and so cannot be beaten on the objective.
func provers(progress results.Progress, b bases) []sheet.Fact {
	var labels []string
	for _, e := range progress.Entries {
		if e.Proved() == e.Tasks && e.Instances == b.instances {
			labels = append(labels, e.Label)
		}
	}
	if labels == nil {
		return nil
	}
	what := " proved every optimum."
	if b.infeasible > 0 {
		what = " settled every instance with a proof."
	}
	return []sheet.Fact{{Text: literal.Some(labels, mostNamed) + what, Brief: literal.Some(labels, fewNamed) + what}}
}
