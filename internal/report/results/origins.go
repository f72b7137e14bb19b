package results

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/store"
)

// mostNamed is how many builds or processors a warning names.
const mostNamed = 16

// A Contribution is what one build on one machine did for the plan.
type Contribution struct {
	store.Origin
	Tasks int
	CPU   float64
}

// Contributions leaves out the origins of superseded results, and puts the busiest first.
func (r *Set) Contributions() []Contribution {
	all := make([]Contribution, len(r.origins.values))
	for i := range r.Outcomes {
		o := &r.Outcomes[i]
		all[o.origin].Tasks++
		all[o.origin].CPU += o.CPU
	}
	for i, origin := range r.origins.values {
		all[i].Origin = origin
	}
	all = slices.DeleteFunc(all[1:], func(c Contribution) bool { return c.Tasks == 0 })
	slices.SortStableFunc(all, func(a, b Contribution) int { return b.Tasks - a.Tasks })
	return all
}

// Cautions warns if the results come from several builds or kinds of processor, or from merged folders that disagreed.
func (r *Set) Cautions() (warnings []sheet.Fact) {
	var builds, processors []string
	for _, c := range r.Contributions() {
		builds, processors = append(builds, c.Build), append(processors, strings.TrimSpace(c.Processor+" "+c.Platform))
	}
	for _, kind := range []struct {
		names        []string
		noun, format string
	}{
		{builds, "builds", "The results come from %d builds (%s), so their times may not be comparable."},
		{processors, "kinds of processor", "The results come from %d kinds of processor (%s), so their times are not comparable, and a search may not repeat exactly."},
	} {
		slices.Sort(kind.names)
		if names := slices.DeleteFunc(slices.Compact(kind.names), func(name string) bool { return name == "" }); len(names) > 1 {
			warnings = append(warnings, sheet.Fact{
				Text: fmt.Sprintf(kind.format, len(names), literal.Some(names, mostNamed)), Brief: fmt.Sprintf("times come from %d %s", len(names), kind.noun),
			})
		}
	}
	if differences := r.plan.Differences; len(differences) > 0 {
		warnings = append(warnings, sheet.Fact{Brief: "merged folders disagree", Text: fmt.Sprintf(
			"The results of %s differ in the folders that were merged though they should agree, and the first counts; one is %s.",
			literal.Plural(len(differences), "task"), differences[0])})
	}
	return warnings
}
