package table

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/schedlab/schedlab/internal/report/metric"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/stats"
	"github.com/schedlab/schedlab/internal/study"
)

// A layout says which instances each row and column of a table stands for.
type layout struct {
	table   *study.Table
	blocks  []*metric.Block
	cells   []int // the plan's cells that the table covers
	entries []int // of all blocks, in order of appearance
	// solverKey is the place of the solver among the row keys, or −1.
	solverKey int
	across    []Heading
	groups    []*group
	rows      []row

	solvers []*solver // the entries, and then the rivals
	rivals  *rivals
	// The settings have the values of the keys that speak of solvers, and are one if there is none.
	rowSettings, acrossSettings []Heading
	sections                    []section
}

// A Heading has a value for each of some keys, and the values' places in the plan's order.
type Heading struct {
	Values []string
	ranks  []int
}

func (h Heading) compare(other Heading) int { return slices.Compare(h.ranks, other.ranks) }

// With returns a copy with another value and rank for one key.
func (h Heading) With(key int, value string, rank int) Heading {
	h = Heading{slices.Clone(h.Values), slices.Clone(h.ranks)}
	h.Values[key], h.ranks[key] = value, rank
	return h
}

// A group is the instances of a row, or of the rows that differ only in the solver and its options.
type group struct {
	Heading
	instances [][]results.Instance // for each of the layout's across
	total     bool                 // it sums up the others: the total, or a footer
	footer    study.Footer         // a footer has no figures of its own
}

type row struct {
	Heading
	group   *group
	setting int // an index in the layout's rowSettings
}

func newLayout(r *results.Set, table *study.Table) (*layout, error) {
	l := &layout{table: table, solverKey: slices.Index(table.Rows, study.SolverKey)}
	for _, footer := range table.Footer {
		if footerNotes[footer] == "" {
			return nil, fmt.Errorf("table %q: there is no footer %q", table.Title, footer)
		}
	}
	var selected []int
	for c := range r.Plan().Cells {
		if table.Where.Selects(&r.Plan().Cells[c]) && r.Plan().Cells[c].Count > 0 {
			selected = append(selected, c)
		}
	}
	blocks := map[int]*metric.Block{}
	for i, declared := range table.Blocks {
		b, err := metric.NewBlock(r, declared)
		if err != nil {
			return nil, fmt.Errorf("table %q: %w", table.Title, err)
		}
		b.Entries = slices.DeleteFunc(b.Entries, func(entry int) bool {
			return !slices.ContainsFunc(selected, func(c int) bool { return r.RunsOn(entry, c) }) ||
				table.Proofs && (b.Metric == study.Solved || b.Metric == study.Nodes) && !r.SeeksProofs(entry, selected)
		})
		if b.Metric == study.Yardstick { // every solver has the same
			b.Entries = b.Entries[:min(len(b.Entries), 1)]
		}
		for _, entry := range b.Entries {
			if !slices.Contains(l.entries, entry) {
				l.entries = append(l.entries, entry)
			}
		}
		if len(b.Entries) > 0 {
			l.blocks, blocks[i] = append(l.blocks, b), b
		}
	}
	metric.Distinguish(l.blocks)
	l.cells = slices.DeleteFunc(selected, func(c int) bool { return !r.AnyRunsOn(l.entries, c) })
	groupInstances(r, l)
	l.rivals = newRivals(r, l, blocks)
	listSolvers(r, l)
	listRows(r, l)
	return l, nil
}

// Headings returns each cell's values for some keys. Values rank as the plan first has them.
func Headings(r *results.Set, cells []int, keys []string) []Heading {
	type setting struct{ key, value string }
	ranks := map[setting]int{}
	for c, cell := range slices.Backward(r.Plan().Cells) {
		for _, key := range keys {
			ranks[setting{key, cell.Values[key]}] = c
		}
	}
	headings := make([]Heading, len(cells))
	for i, c := range cells {
		h := Heading{Values: make([]string, len(keys)), ranks: make([]int, len(keys))}
		for k, key := range keys {
			if key != study.InstanceKey && key != study.SolverKey {
				h.Values[k] = r.Plan().Cells[c].Values[key]
				h.ranks[k] = ranks[setting{key, h.Values[k]}]
			}
		}
		headings[i] = h
	}
	return headings
}

// Distinct sorts headings without repeats, and gives each original's place among them.
func Distinct(headings []Heading) (sorted []Heading, places []int) {
	sorted = slices.SortedFunc(slices.Values(headings), Heading.compare)
	sorted = slices.CompactFunc(sorted, func(a, b Heading) bool { return a.compare(b) == 0 })
	places = make([]int, len(headings))
	for i, h := range headings {
		places[i], _ = slices.BinarySearchFunc(sorted, h, Heading.compare)
	}
	return sorted, places
}

func groupInstances(r *results.Set, l *layout) {
	var acrossOf []int
	l.across, acrossOf = Distinct(Headings(r, l.cells, l.table.Across))
	pools, poolOf := Distinct(Headings(r, l.cells, l.table.Rows))
	for _, h := range pools {
		l.groups = append(l.groups, &group{Heading: h, instances: make([][]results.Instance, len(l.across))})
	}
	total := &group{total: true, instances: make([][]results.Instance, len(l.across))}
	total.Heading = Heading{make([]string, len(l.table.Rows)), make([]int, len(l.table.Rows))}
	for k, c := range l.cells {
		pool, a := l.groups[poolOf[k]], acrossOf[k]
		for i := range r.Plan().Cells[c].Count {
			pool.instances[a] = append(pool.instances[a], results.Instance{Cell: c, Index: i})
			total.instances[a] = append(total.instances[a], results.Instance{Cell: c, Index: i})
		}
	}
	if key := slices.Index(l.table.Rows, study.InstanceKey); key >= 0 {
		var singles []*group
		for _, pool := range l.groups {
			singles = append(singles, pool.split(r.Plan(), key)...)
		}
		l.groups = singles
	}
	// With no key but the solver and its options, every row is a total already.
	if l.table.Total && slices.ContainsFunc(l.table.Rows, func(key string) bool { return key == study.InstanceKey || slices.Contains(r.Plan().Keys, key) }) {
		l.groups = append(l.groups, total)
	}
	for _, footer := range l.table.Footer {
		l.groups = append(l.groups, &group{Heading: total.Heading, instances: total.instances, total: true, footer: footer})
	}
}

// split makes a group of each instance. Where cells are pooled, the numbers run on through them from 1.
func (g *group) split(plan *study.Plan, key int) []*group {
	var singles []*group
	byNumber := map[int]*group{}
	for a, instances := range g.instances {
		for i, in := range instances {
			number := i + 1
			if instances[0].Cell == instances[len(instances)-1].Cell {
				number = plan.Cells[in.Cell].Number(in.Index)
			}
			if byNumber[number] == nil {
				byNumber[number] = &group{Heading: g.With(key, strconv.Itoa(number), number), instances: make([][]results.Instance, len(g.instances))}
				singles = append(singles, byNumber[number])
			}
			byNumber[number].instances[a] = instances[i : i+1]
		}
	}
	return singles
}

func listRows(r *results.Set, l *layout) {
	for _, g := range l.groups {
		instances := slices.Concat(g.instances...)
		for setting, h := range l.rowSettings {
			if slices.ContainsFunc(l.solvers, func(s *solver) bool { return slices.Contains(s.rows, setting) && l.covers(r, s, instances) }) {
				l.rows = append(l.rows, row{g.joined(h), g, setting})
			}
		}
	}
	slices.SortStableFunc(l.rows, func(a, b row) int {
		if a.group.total || b.group.total { // these are in order already
			return int(stats.Indicator(a.group.total) - stats.Indicator(b.group.total))
		}
		return a.compare(b.Heading)
	})
}
