package published

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
)

// Agreement counts the figures that differ from the published ones, over all tables. It is empty if the plan has none.
func Agreement(r *results.Set) ([]sheet.Fact, error) {
	type kind struct {
		name          string
		tests, differ int
	}
	var kinds []kind
	var all kind
	untested := 0
	err := eachTable(r, func(_ int, pairings []*pairing) {
		for _, p := range pairings {
			if p.untested != tested {
				untested++
				continue
			}
			name := string(p.block.Metric) + " of " + p.theirs.Solver
			k := slices.IndexFunc(kinds, func(k kind) bool { return k.name == name })
			if k < 0 {
				k, kinds = len(kinds), append(kinds, kind{name: name})
			}
			for _, count := range []*kind{&kinds[k], &all} {
				if count.tests++; p.differs {
					count.differ++
				}
			}
		}
	})
	if err != nil || all.tests+untested == 0 {
		return nil, err
	}
	slices.SortStableFunc(kinds, func(a, b kind) int { return b.differ - a.differ })
	var parts []string
	for _, k := range kinds {
		if k.differ > 0 {
			parts = append(parts, fmt.Sprintf("%s (%s of %s)", k.name, literal.Count(k.differ), literal.Count(k.tests)))
		}
	}
	say := func(named int) string {
		if all.tests == 0 {
			return literal.Plural(untested, "figure") + " shown beside ours, of which none could be tested."
		}
		text := fmt.Sprintf("%s of %s tested differ from the paper's by more than sampling error", literal.Count(all.differ), literal.Plural(all.tests, "figure"))
		if all.differ == 1 {
			text = strings.Replace(text, "differ", "differs", 1)
		}
		if parts != nil {
			text += ": " + literal.Some(parts, named)
		}
		if untested > 0 {
			text += "; " + literal.Count(untested) + " not tested"
		}
		return text + "."
	}
	return []sheet.Fact{{Name: "Published", Text: say(16), Brief: say(2)}}, nil
}
