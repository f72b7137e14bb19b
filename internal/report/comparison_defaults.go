package report

import (
	"slices"

	"github.com/schedlab/schedlab/internal/study"
)

// defaultLineups sets like against like: an exact method would always win on the objective,
// and its time buys a proof, which a heuristic's does not.
func (r *Results) defaultLineups() ([]lineup, error) {
	var lineups []lineup
	all := map[study.Metric]lineup{}
	for metric := range comparedNouns {
		l, err := r.newLineup(study.Comparison{Metric: metric})
		if err != nil {
			return nil, err
		}
		all[metric] = l
	}
	// add reports whether the solvers gave a comparison.
	add := func(metric study.Metric, who string, entries []int) bool {
		l := all[metric]
		l.title, l.entries = who+" by "+l.noun(), entries
		if l.onEffort() {
			l = r.without(l, "for finishing fewer than half of the runs", func(c Counts) bool { return 2*(c.Limited+c.Failed) > c.Done })
		}
		parts := r.divide(l)
		lineups = append(lineups, parts...)
		return len(parts) > 0
	}

	var everyone, exact, heuristics []int
	unproved := false
	for entry := range r.plan.Entries {
		everyone = append(everyone, entry)
		if c := r.countOn(entry, all[study.Error].cells); c.proves() {
			exact, unproved = append(exact, entry), unproved || c.Optimal < c.Done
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
		before := len(lineups)
		add(study.Error, "All solvers", everyone)
		lineups = append(lineups[:before], slices.DeleteFunc(lineups[before:], func(l lineup) bool {
			return before > 0 && !slices.ContainsFunc(l.entries, func(entry int) bool {
				c := r.countOn(entry, l.cells)
				return slices.Contains(exact, entry) && c.Optimal < c.Done
			})
		})...)
	}
	if a, b := add(study.Time, who, heuristics), add(study.Time, "Exact solvers", exact); !a && !b {
		add(study.Time, "All solvers", everyone)
	}
	for _, entries := range r.variants(exact) {
		add(study.Nodes, "Settings of "+r.plan.Entries[entries[0]].Solver, entries)
	}
	return lineups, nil
}

// proves reports whether the results are those of an exact method: most are proofs, or some
// are and only a limit stopped the others.
func (c Counts) proves() bool {
	return 2*c.Optimal > c.Done || c.Optimal > 0 && c.Feasible+c.None <= c.Limited
}

// variants groups the entries that count nodes by their method, since a node of one method
// is not a node of another.
func (r *Results) variants(entries []int) [][]int {
	var groups [][]int
	for _, e := range entries {
		entry := &r.plan.Entries[e]
		if entry.Command != nil || !r.countsNodes(e) {
			continue
		}
		if g := slices.IndexFunc(groups, func(g []int) bool { return r.plan.Entries[g[0]].Solver == entry.Solver }); g >= 0 {
			groups[g] = append(groups[g], e)
		} else {
			groups = append(groups, []int{e})
		}
	}
	return groups
}

func (r *Results) countsNodes(entry int) bool {
	for c, cell := range r.plan.Cells {
		for i := range cell.Count {
			runs := r.runs(instance{c, i}, entry)
			if slices.ContainsFunc(r.outcomes[runs.from:runs.to], func(o outcome) bool { return o.nodes > 0 }) {
				return true
			}
		}
	}
	return false
}
