package experiments

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/schedlab/schedlab/internal/nearest"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers"
)

// A space holds a spec's cells as products of lists, so that they can be counted
// before they are written out. A grid is one product; a file's cell is a product of one.
type space struct {
	keys     []solvers.Option
	products []product
	// from is the spec's files, or nil for a grid.
	from *node
	// broken says that mistakes left values out, so that a filter cannot be judged.
	broken bool
}

type product struct {
	lists   map[string][]string
	count   int // instances in each cell
	given   []study.Given
	origins []origin // of the given instances
}

// An origin says where in a file an instance stands. Its numbers count from 1.
type origin struct {
	path string
	// number counts the file's instances, ofSize those with as many jobs, and of is their total.
	number, ofSize, of int
}

func (p *product) add(g study.Given, o origin) {
	p.given, p.origins, p.count = append(p.given, g), append(p.origins, o), p.count+1
}

func (r *reader) grid(at, n *node, instances int) *space {
	s := &space{}
	if r.problem.Generate == nil && r.problem.TryGenerate == nil || len(r.problem.Grid) == 0 {
		r.fail(cmp.Or(n, at), "problem %s has no generator; give its instances as files", r.problem.ID)
		return s
	}
	given := r.fields(n, r.problem.Grid)
	lists := map[string][]string{}
	for i, key := range r.problem.Grid {
		switch {
		case given[key.Name] != nil:
			lists[key.Name] = r.values(given[key.Name], key)
		case i == 0:
			lists[key.Name] = []string{defaultOf(key)}
		default:
			continue
		}
		s.keys = append(s.keys, key)
	}
	if cells := countCombinations(lists); cells > maxCells {
		r.fail(n, "the grid has %.0f cells, and the limit is %d; shorten its lists", cells, maxCells)
	}
	s.products = []product{{lists: lists, count: instances}}
	return s
}

func countCombinations(lists map[string][]string) float64 {
	count := 1.0
	for _, list := range lists {
		count *= float64(len(list))
	}
	return count
}

// combinations yields each choice of one value from every list, the last key changing fastest.
func combinations(keys []solvers.Option, lists map[string][]string) iter.Seq[solvers.Values] {
	return func(yield func(solvers.Values) bool) {
		for index := range int(countCombinations(lists)) {
			values := make(solvers.Values, len(lists))
			for _, key := range slices.Backward(keys) {
				if list := lists[key.Name]; list != nil {
					values[key.Name], index = list[index%len(list)], index/len(list)
				}
			}
			if !yield(values) {
				return
			}
		}
	}
}

func (s *space) cells() []study.Cell {
	defaults := solvers.Values{}
	for _, key := range s.keys {
		defaults[key.Name] = defaultOf(key)
	}
	var cells []study.Cell
	for _, p := range s.products {
		for values := range combinations(s.keys, p.lists) {
			cell := study.Cell{Values: values, Count: p.count, Given: p.given}
			if p.given == nil {
				cell.Recipe = maps.Clone(values)
				maps.DeleteFunc(cell.Recipe, func(key, value string) bool { return value == defaults[key] })
			}
			if len(cell.Recipe) == 0 {
				cell.Recipe = nil // as it comes back from the store
			}
			cells = append(cells, cell)
		}
	}
	return cells
}

// countCells goes no further than the limit, which a spec with a mistake may exceed.
func (s *space) countCells() int {
	count := 0.0
	for _, p := range s.products {
		count += countCombinations(p.lists)
	}
	return int(min(count, maxCells))
}

// instances counts the instances in the cells that a filter selects.
func (s *space) instances(f study.Filter) float64 {
	wanted := map[string]map[string]bool{}
	for key, values := range f {
		wanted[key] = setOf(values)
	}
	total := 0.0
	for _, p := range s.products {
		count := float64(p.count)
		for key, list := range p.lists {
			matches := len(list)
			if set, filtered := wanted[key]; filtered {
				matches = 0
				for _, value := range list {
					if set[value] {
						matches++
					}
				}
			}
			count *= float64(matches)
		}
		total += count
	}
	return total
}

func setOf(values []string) map[string]bool {
	set := make(map[string]bool, len(values))
	for _, value := range values {
		set[value] = true
	}
	return set
}

// values lists what a key takes in any cell, in order of appearance.
func (s *space) values(key string) (list []string, set map[string]bool) {
	set = map[string]bool{}
	for _, p := range s.products {
		for _, value := range p.lists[key] {
			if !set[value] {
				list, set[value] = append(list, value), true
			}
		}
	}
	return list, set
}

// key resolves the name of one of the plan's keys, or of one of the further words.
func (r *reader) key(s *space, n *node, further ...string) (solvers.Option, bool) {
	if !r.is(n, yamltree.Scalar) {
		return solvers.Option{}, false
	}
	keys := slices.Concat(s.keys, words(further...))
	key, err := setting.Find(keys, n.Text)
	if err == nil {
		return key, true
	}
	switch unused, err := setting.Find(r.problem.Grid, n.Text); {
	case err != nil || s.from != nil:
		r.fail(n, "unknown key %q; %s", n.Text, nearest.Hint(n.Text, optionNames(keys)))
	case !s.broken:
		r.fail(n, "the grid does not give %s; add it there first", unused.Name)
	}
	return key, false
}

// filter reads an only or a where. A quick section shrinks the grid under them, so
// there they may select nothing.
func (r *reader) filter(d *draft, n *node) study.Filter {
	if !r.is(n, yamltree.Map) || len(n.Pairs) == 0 {
		return nil
	}
	strict, before := d.full == nil && !d.space.broken, len(r.mistakes)
	f := study.Filter{}
	for _, p := range n.Pairs {
		key, known := r.key(d.space, p.Key)
		if !known {
			continue
		}
		if _, twice := f[key.Name]; twice {
			r.fail(p.Key, "the key %s is given twice", key.Name)
		}
		list, present := d.space.values(key.Name)
		f[key.Name] = r.distinct(r.valueList(p.Value, key), func(item *node) (string, bool) {
			value, ok := r.value(item, key)
			if ok && strict && !present[value] {
				r.fail(item, "no cell has %s = %s; %s", key.Name, value, nearest.Hint("", list))
			}
			return value, ok
		})
	}
	if strict && len(r.mistakes) == before && d.space.instances(f) == 0 {
		r.fail(n, "no cell has these values together")
	}
	return f
}
