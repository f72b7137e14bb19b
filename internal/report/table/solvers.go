package table

import (
	"slices"

	"github.com/schedlab/schedlab/internal/report/metric"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/study"
)

// A solver is an entry or a rival, with its places in a table.
type solver struct {
	// name is its label without the varied options that are keys of the table.
	name  string
	entry int // −1 for a rival
	level func(key string) string
	// rows and across list the layout's rowSettings and acrossSettings under which it stands.
	rows, across []int
}

// A section is one repetition of the blocks, for some values of the keys in across.
type section struct {
	Heading
	pool    int // an index in the layout's across, which has the values of cells
	setting int // and in its acrossSettings, which has those of options
}

// listSolvers places the entries of all blocks, and then their rivals.
func listSolvers(r *results.Set, l *layout) {
	shown := slices.Concat(l.table.Rows, l.table.Across)
	for _, entry := range l.entries {
		e := &r.Plan().Entries[entry]
		l.solvers = append(l.solvers, &solver{name: e.Name(shown), entry: entry, level: e.Level})
	}
	for _, b := range l.blocks {
		for _, name := range b.Rivals {
			if !slices.ContainsFunc(l.solvers, func(s *solver) bool { return s.entry < 0 && s.name == name }) {
				l.solvers = append(l.solvers, &solver{name: name, entry: -1, level: func(string) string { return "" }})
			}
		}
	}
	l.rowSettings = settings(l.solvers, l.table.Rows, func(s *solver) *[]int { return &s.rows })
	l.acrossSettings = settings(l.solvers, l.table.Across, func(s *solver) *[]int { return &s.across })
	for pool, cells := range l.across {
		for setting, options := range l.acrossSettings {
			l.sections = append(l.sections, section{cells.joined(options), pool, setting})
		}
	}
	slices.SortStableFunc(l.sections, func(a, b section) int { return a.compare(b.Heading) })
}

// settings lists the values that the solvers have for those keys that speak of them, and not of cells. It notes
// each solver's places. A solver that does not vary an option stands under each of the option's levels.
func settings(solvers []*solver, keys []string, places func(*solver) *[]int) []Heading {
	own := make([]Heading, len(solvers))
	for i, s := range solvers {
		own[i] = Heading{make([]string, len(keys)), make([]int, len(keys))}
		for k, key := range keys {
			if own[i].Values[k] = s.level(key); key == study.SolverKey {
				own[i].Values[k] = s.name
			}
			own[i].ranks[k] = slices.IndexFunc(own, func(h Heading) bool { return h.Values[k] == own[i].Values[k] })
		}
	}
	fits := func(h, setting Heading) bool {
		return slices.EqualFunc(h.Values, setting.Values, func(a, b string) bool { return a == "" || a == b })
	}
	all, _ := Distinct(own)
	kept := slices.DeleteFunc(slices.Clone(all), func(h Heading) bool {
		return slices.ContainsFunc(all, func(other Heading) bool { return h.compare(other) != 0 && fits(h, other) })
	})
	for i, s := range solvers {
		for place, setting := range kept {
			if fits(own[i], setting) {
				*places(s) = append(*places(s), place)
			}
		}
	}
	return kept
}

// joined returns a copy with the values that the other heading has.
func (h Heading) joined(other Heading) Heading {
	for k, value := range other.Values {
		if h.Values[k] == "" {
			h = h.With(k, value, other.ranks[k])
		}
	}
	return h
}

// solversOf lists a block's solvers in its own order.
func (l *layout) solversOf(b *metric.Block) (solvers []*solver) {
	for _, entry := range b.Entries {
		solvers = append(solvers, l.solvers[slices.Index(l.entries, entry)])
	}
	for _, s := range l.solvers[len(l.entries):] {
		if slices.Contains(b.Rivals, s.name) {
			solvers = append(solvers, s)
		}
	}
	return solvers
}

// covers reports whether a solver has a task, or a rival a figure, on one of some instances.
func (l *layout) covers(r *results.Set, s *solver, instances []results.Instance) bool {
	return slices.ContainsFunc(instances, func(in results.Instance) bool {
		if s.entry < 0 {
			return l.rivals.cells[rivalCell{s.name, in.Cell}]
		}
		return r.RunsOn(s.entry, in.Cell)
	})
}
