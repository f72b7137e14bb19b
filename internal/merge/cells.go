package merge

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// seedKey tells apart the cells that were drawn with different seeds.
const seedKey = "spec_seed"

type cell struct {
	study.Cell
	index int // in the joint plan, once all are known
	// numbers has those of its given instances, and greatest the greatest of them.
	numbers  map[int]bool
	greatest int
}

// add appends an instance under its number in its source, or else the next after all that are taken.
func (c *cell) add(given study.Given, number int) {
	if c.numbers[number] {
		number = c.greatest + 1
	}
	c.numbers[number], c.greatest = true, max(c.greatest, number)
	if given.Number = 0; number != c.Count+1 {
		given.Number = number
	}
	c.Given, c.Count = append(c.Given, given), c.Count+1
}

// A place is that of a given instance in the joint plan.
type place struct {
	cell     *cell
	instance int
}

func (u *union) uniteCells(problem *solvers.Problem) {
	for _, p := range u.parts {
		u.Keys = addNew(u.Keys, p.Keys...)
	}
	if fromFiles(u.parts[0].Plan) {
		u.uniteFiles()
	} else {
		u.uniteGrids(problem)
	}
	for i, c := range u.cells {
		c.index = i
		u.Cells = append(u.Cells, c.Cell)
	}
}

// uniteGrids takes cells for one if they have the same recipe and seed, and so the same instances.
func (u *union) uniteGrids(problem *solvers.Problem) {
	found := map[string]*cell{}
	for _, p := range u.parts {
		for _, own := range p.Cells {
			seed := p.SeedOr(own.Seed)
			id := text(own.Recipe) + text(seed)
			if len(own.Recipe) == 0 { // empty or nil
				id = text(seed)
			}
			c := found[id]
			if c == nil {
				c = &cell{Cell: study.Cell{Recipe: own.Recipe, Values: solvers.Values{}}}
				if seed != u.Seed {
					c.Seed, u.Keys = &seed, addNew(u.Keys, seedKey)
					u.note(false, "the seeds differ, and so do the instances; the key %s tells their cells apart", seedKey)
				}
				found[id], u.cells = c, append(u.cells, c)
			}
			maps.Copy(c.Values, own.Values)
			c.Count = max(c.Count, own.Count)
			p.cells = append(p.cells, []*cell{c})
		}
	}
	for _, c := range u.cells {
		for _, key := range u.Keys {
			if _, has := c.Values[key]; key == seedKey && !has {
				c.Values[key] = strconv.FormatUint(u.SeedOr(c.Seed), 10)
			} else if !has {
				c.Values[key] = defaultOf(problem, key)
			}
		}
	}
	if len(u.cells) > len(u.parts[0].Cells) {
		u.sortCells()
	}
}

func defaultOf(problem *solvers.Problem, key string) string {
	if problem != nil {
		for _, o := range problem.Grid {
			if value, err := o.Canonical(o.Default); o.Name == key && err == nil {
				return value
			}
		}
	}
	return "default"
}

// sortCells gives the order of a grid: numbers ascend, and other values follow as they first occur.
func (u *union) sortCells() {
	ranks := map[*cell][]float64{}
	for _, key := range u.Keys {
		numeric := !slices.ContainsFunc(u.cells, func(c *cell) bool { return !literal.IsNumber(c.Values[key]) })
		rank := map[string]float64{}
		for i, c := range u.cells {
			value := c.Values[key]
			if numeric {
				rank[value], _ = strconv.ParseFloat(value, 64)
			} else if _, seen := rank[value]; !seen {
				rank[value] = float64(i)
			}
			ranks[c] = append(ranks[c], rank[value])
		}
	}
	slices.SortStableFunc(u.cells, func(a, b *cell) int { return slices.Compare(ranks[a], ranks[b]) })
}

// uniteFiles goes by the instances' content, whatever their files are called.
func (u *union) uniteFiles() {
	known := map[study.ID][]place{} // from earlier sources
	named := map[string]*cell{}
	for _, p := range u.parts {
		added := map[study.ID][]place{}
		p.places, p.cells = make([][][]place, len(p.Cells)), make([][]*cell, len(p.Cells))
		for c, own := range p.Cells {
			var home *cell // of its instances that are not known
			for i, given := range own.Given {
				places := known[given.Digest]
				if places == nil {
					if home == nil {
						home = u.homeFor(p, own, known, named)
					}
					given.Instance.Problem = u.Problem // the same formulas may have had another name
					places = []place{{home, home.Count}}
					home.add(given, own.Number(i))
					added[given.Digest] = append(added[given.Digest], places...)
				}
				for _, at := range places {
					u.addFigures(p, own, &at.cell.Given[at.instance], given)
					if !slices.Contains(p.cells[c], at.cell) {
						p.cells[c] = append(p.cells[c], at.cell)
					}
				}
				p.places[c] = append(p.places[c], places)
			}
		}
		maps.Copy(known, added)
	}
}

// homeFor returns the cell of the same values if the two share an instance, and otherwise a further one.
func (u *union) homeFor(p *part, own study.Cell, known map[study.ID][]place, named map[string]*cell) *cell {
	values := solvers.Values{}
	for _, key := range u.Keys {
		values[key] = cmp.Or(own.Values[key], sharedParam(own, key))
	}
	if c := named[text(values)]; c != nil && slices.ContainsFunc(own.Given, func(g study.Given) bool {
		return slices.ContainsFunc(known[g.Digest], func(at place) bool { return at.cell == c })
	}) {
		return c
	}
	for named[text(values)] != nil {
		values["file"] += "@" + p.name
		u.note(true, "the file %s has other instances in %s, so there it is called %s", own.Values["file"], p.path, values["file"])
	}
	c := &cell{Cell: study.Cell{Values: values}, numbers: map[int]bool{}}
	named[text(values)], u.cells = c, append(u.cells, c)
	return c
}

// sharedParam gives a cell a value for a key that only another source has.
func sharedParam(c study.Cell, key string) string {
	x, has := c.Given[0].Instance.Params[key]
	if !has || slices.ContainsFunc(c.Given, func(g study.Given) bool { return g.Instance.Params[key] != x }) {
		return "own"
	}
	return literal.Exact(x)
}

// addFigures keeps the tightest of what the sources know of an instance.
func (u *union) addFigures(p *part, own study.Cell, joint *study.Given, g study.Given) {
	if joint.Known != nil && g.Known != nil && *joint.Known != *g.Known {
		u.note(true, "%s gives an instance of %s the optimum %s; the earlier source's %s counts", p.path, own.Values["file"], literal.Exact(*g.Known), literal.Exact(*joint.Known))
	}
	joint.Known = cmp.Or(joint.Known, g.Known)
	if joint.Best == nil || g.Best != nil && *g.Best < *joint.Best {
		joint.Best = g.Best
	}
	if joint.Lower == nil || g.Lower != nil && *g.Lower > *joint.Lower {
		joint.Lower = g.Lower
	}
}

// filterFor returns the narrowest filter that selects some cells. It may select others too, whose tasks are then pending.
func (u *union) filterFor(chosen map[*cell]study.Setting) (filter study.Filter) {
	for _, key := range u.Keys {
		values, seen := []string{}, map[string]bool{}
		for _, c := range u.cells {
			if _, is := chosen[c]; is && !seen[c.Values[key]] {
				values, seen[c.Values[key]] = append(values, c.Values[key]), true
			}
		}
		if slices.ContainsFunc(u.cells, func(c *cell) bool { return !seen[c.Values[key]] && filter.Selects(&c.Cell) }) {
			if filter == nil {
				filter = study.Filter{}
			}
			filter[key] = values
		}
	}
	return filter
}
