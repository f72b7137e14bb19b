package comparison

import (
	"slices"

	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/study"
)

// defaultSelections sets like against like: an exact method would always win on the objective,
// and its time buys a proof, which a heuristic's does not. A varied solver takes part with its best setting.
func defaultSelections(r *results.Set, settings []*Comparison) ([]selection, error) {
	var selections []selection
	losers, outdone := standings(settings)
	clock := r.Plan().TimeMetric()
	all := map[study.Metric]selection{}
	for _, metric := range []study.Metric{study.Error, clock, study.Nodes} {
		l, err := newSelection(r, study.Comparison{Metric: metric})
		if err != nil {
			return nil, err
		}
		all[metric] = l
	}
	// add reports whether the solvers gave a comparison.
	add := func(metric study.Metric, who string, entries []int) bool {
		l := all[metric]
		if l.title, l.entries = who+" by "+l.noun(), entries; metric == study.Nodes {
			l.family = familyOf(r, entries)
		} else {
			l.entries, l.outdone = slices.DeleteFunc(slices.Clone(entries), func(entry int) bool { return losers[entry] }), outdone
		}
		if l.onEffort() {
			l = without(r, l, "for finishing fewer than half of the runs", func(_ int, c results.Counts) bool { return 2*(c.Limited+c.Failed) > c.Done })
		}
		if metric == clock {
			l = without(r, l, "for running as long as the limit allows", func(entry int, c results.Counts) bool { return 2*runsToLimit(r, entry) > c.Done })
		}
		parts := divide(r, l)
		selections = append(selections, parts...)
		return len(parts) > 0
	}

	var everyone, exact, heuristics []int
	unproved := false
	for entry := range r.Plan().Entries {
		everyone = append(everyone, entry)
		if c := r.CountOn(entry, all[study.Error].cells); c.Exact() {
			exact, unproved = append(exact, entry), unproved || c.Proved() < c.Done
		} else {
			heuristics = append(heuristics, entry)
		}
	}
	who := "Heuristics"
	if len(exact) == 0 {
		who = "Solvers"
	}

	// Beside a comparison of heuristics, one with solvers that prove every optimum says nothing new.
	if !add(study.Error, who, heuristics) || unproved {
		before := len(selections)
		add(study.Error, "All solvers", everyone)
		selections = append(selections[:before], slices.DeleteFunc(selections[before:], func(l selection) bool {
			return before > 0 && !slices.ContainsFunc(l.entries, func(entry int) bool {
				c := r.CountOn(entry, l.cells)
				return slices.Contains(exact, entry) && c.Proved() < c.Done
			})
		})...)
	}
	if a, b := add(clock, who, heuristics), add(clock, "Exact solvers", exact); !a && !b {
		add(clock, "All solvers", everyone)
	}
	for _, entries := range variants(r, exact) {
		add(study.Nodes, "Settings of "+r.Plan().Entries[entries[0]].Solver, entries)
	}
	return selections, nil
}

// standings returns the settings that lead no calibration, and for each leader how many it has outdone. Merged results
// may have several calibrations of one solver, and one that has no instances yet must not oust the leader of another.
func standings(settings []*Comparison) (losers map[int]bool, outdone map[int]int) {
	losers, outdone = map[int]bool{}, map[int]int{}
	for _, c := range settings {
		decidedElsewhere := func(other *Comparison) bool { return other.family == c.family && len(other.instances) > 0 }
		if first := c.treatments[0].entry; len(c.instances) > 0 || !slices.ContainsFunc(settings, decidedElsewhere) {
			outdone[first] = max(outdone[first], len(c.treatments)-1)
		}
		for _, v := range c.treatments {
			losers[v.entry] = true
		}
	}
	for leader := range outdone {
		delete(losers, leader)
	}
	return losers, outdone
}

// runsToLimit counts the runs that were told to use their whole time limit, and did. Their times differ only by
// how late they noticed it.
func runsToLimit(r *results.Set, entry int) (count int) {
	const whole = 0.95
	for c, cell := range r.Plan().Cells {
		limits := r.Plan().Entries[entry].In(c).Limits
		for i := 0; i < cell.Count && limits.UntilLimit && limits.Time > 0; i++ {
			runs := r.Runs(results.Instance{Cell: c, Index: i}, entry)
			for _, o := range r.Outcomes[runs.From:runs.To] {
				if max(o.Seconds, o.CPU) >= whole*limits.Time.Seconds() {
					count++
				}
			}
		}
	}
	return count
}

// variants groups the entries that count nodes by their method, since a node of one method
// is not a node of another.
func variants(r *results.Set, entries []int) [][]int {
	var groups [][]int
	for _, e := range entries {
		entry := &r.Plan().Entries[e]
		if entry.Command != nil || !countsNodes(r, e) {
			continue
		}
		if g := slices.IndexFunc(groups, func(g []int) bool { return r.Plan().Entries[g[0]].Solver == entry.Solver }); g >= 0 {
			groups[g] = append(groups[g], e)
		} else {
			groups = append(groups, []int{e})
		}
	}
	return groups
}

func countsNodes(r *results.Set, entry int) bool {
	for c, cell := range r.Plan().Cells {
		for i := range cell.Count {
			runs := r.Runs(results.Instance{Cell: c, Index: i}, entry)
			if slices.ContainsFunc(r.Outcomes[runs.From:runs.To], func(o results.Outcome) bool { return o.Nodes > 0 }) {
				return true
			}
		}
	}
	return false
}
