package results

import (
	"fmt"
	"slices"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/solvers"
)

// A run has used a small part of its limits below the first share, and has used them up from the second.
const smallShare, wholeShare = 0.5, 0.9

// UnusedBudgets says which heuristics stop early, in cells where most runs of another solver use up the same limits.
func (r *Set) UnusedBudgets() []string {
	type use struct {
		runs  int
		share float64
	}
	early, spenders := make([]use, len(r.plan.Entries)), make([]bool, len(r.plan.Entries))
	for c := range r.cells {
		spent := map[solvers.Limits][]int{}
		shares := make([][]float64, len(r.plan.Entries))
		limitsOf := func(e int) solvers.Limits {
			l := r.plan.Entries[e].In(c).Limits
			return solvers.Limits{Time: l.Time, Nodes: l.Nodes}
		}
		for e := range r.plan.Entries {
			if shares[e] = r.shares(e, c); most(shares[e], func(x float64) bool { return x >= wholeShare }) {
				spent[limitsOf(e)] = append(spent[limitsOf(e)], e)
			}
		}
		for e, entry := range r.plan.Entries {
			others := spent[limitsOf(e)]
			if others == nil || !entry.Random || entry.Limits.UntilLimit && entry.Command == nil || entry.Solver == "auto" ||
				!most(shares[e], func(x float64) bool { return x < smallShare }) || r.CountOn(e, []int{c}).Proved() > 0 {
				continue
			}
			for _, x := range shares[e] {
				early[e].runs, early[e].share = early[e].runs+1, early[e].share+x
			}
			for _, other := range others {
				spenders[other] = true
			}
		}
	}
	var idle, busy []string
	remedy := ""
	for e, entry := range r.plan.Entries {
		if u := early[e]; u.runs > 0 {
			idle = append(idle, fmt.Sprintf("%s used %s%% on %s", entry.Label, literal.Significant(100*u.share/float64(u.runs), 2), literal.Plural(u.runs, "run")))
			if entry.Command == nil {
				remedy = " With until: limit, a built-in heuristic that counts steps uses all of it."
			}
		}
		if spenders[e] && !slices.Contains(busy, entry.Family()) {
			busy = append(busy, entry.Family())
		}
	}
	if idle == nil {
		return nil
	}
	return []string{fmt.Sprintf("Unequal budgets: of a limit that %s used up, %s.%s", literal.Some(busy, maxReasons), literal.Some(idle, maxReasons), remedy)}
}

// shares returns the part of its limits that each of an entry's runs on a cell has used.
func (r *Set) shares(entry, cell int) (shares []float64) {
	limits := r.plan.Entries[entry].In(cell).Limits
	for i := range r.plan.Cells[cell].Count {
		for runs := r.Runs(Instance{cell, i}, entry); runs.From < runs.To; runs.From++ {
			o := &r.Outcomes[runs.From]
			seconds := o.Seconds
			if limits.CPUClock {
				seconds = o.CPU
			}
			if o.State != Pending && o.State != Failed {
				shares = append(shares, Share(limits, seconds, o.Nodes))
			}
		}
	}
	return shares
}

func most(shares []float64, test func(float64) bool) bool {
	count := 0
	for _, x := range shares {
		if test(x) {
			count++
		}
	}
	return 2*count > len(shares)
}
