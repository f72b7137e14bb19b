package experiments

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/schedlab/schedlab/solvers"
)

// A spot is one instance of a space, by the indices of its cell and itself.
type spot struct{ cell, index int }

// An instanceIndex finds the instances that a row of somebody's table speaks of.
type instanceIndex struct {
	products []product
	paths    map[string][]string // by each name that may stand for them
	// spots has the instances under their file and number, and with either or both left out.
	spots map[fileAndNumber][]spot
}

type fileAndNumber struct {
	path   string
	number int
	ofSize bool // the number counts only the file's instances of one size
}

// newInstanceIndex takes products of one cell each.
func newInstanceIndex(products []product) *instanceIndex {
	x := &instanceIndex{products: products, spots: map[fileAndNumber][]spot{}}
	var paths []string
	for c, p := range products {
		for i := range p.count {
			o := origin{number: i + 1, ofSize: i + 1}
			if p.origins != nil {
				o = p.origins[i]
			}
			if o.path != "" && x.spots[fileAndNumber{path: o.path}] == nil {
				paths = append(paths, o.path)
			}
			for _, path := range slices.Compact([]string{"", o.path}) {
				for _, key := range []fileAndNumber{{path: path}, {path, o.number, false}, {path, o.ofSize, true}} {
					x.spots[key] = append(x.spots[key], spot{c, i})
				}
			}
		}
	}
	x.paths = byName(paths)
	return x
}

var numberedName = regexp.MustCompile(`^(?:(.*?)[-_#:/. ]+)?(\d+)$`)

// find takes a name, which may be empty, and canonical values of keys. A name is that of a file, a number
// within the file, or both, as in wt100_7. Numbers count before the key every takes some, and among the
// instances of one size if the values have n.
func (x *instanceIndex) find(name string, values solvers.Values) (found []spot) {
	paths, number := x.paths[nameKey(name)], 0
	if match := numberedName.FindStringSubmatch(name); paths == nil && match != nil {
		if number, _ = strconv.Atoi(match[2]); number == 0 {
			return nil
		}
		name, paths = match[1], x.paths[nameKey(match[1])]
	}
	if name == "" {
		paths = []string{""}
	}
	for _, path := range paths {
		for _, s := range x.spots[fileAndNumber{path, number, number > 0 && values.Has(sizeKey)}] {
			if x.agrees(s, values) {
				found = append(found, s)
			}
		}
	}
	return found
}

// agrees lets a value stand for a parameter of the instance too, though that is no key.
func (x *instanceIndex) agrees(s spot, values solvers.Values) bool {
	p := &x.products[s.cell]
	for key, value := range values {
		switch list := p.lists[key]; {
		case key == fileKey && p.origins != nil && slices.Contains(x.paths[nameKey(value)], p.origins[s.index].path):
		case list != nil && list[0] == value:
		case list == nil && p.given != nil && p.given[s.index].Instance.Params[key] == values.Float(key):
		default:
			return false
		}
	}
	return true
}

// ambiguity says what would tell some instances apart.
func (x *instanceIndex) ambiguity(found []spot, keys []string) string {
	a, b := x.products[found[0].cell], x.products[found[1].cell]
	column := "instance"
	if i := slices.IndexFunc(keys, func(key string) bool { return !slices.Equal(a.lists[key], b.lists[key]) }); i >= 0 {
		column = keys[i]
	}
	return fmt.Sprintf("the row fits %d instances; tell them apart in a column headed %s", len(found), column)
}

// singles returns a product for each cell, in the plan's order.
func (s *space) singles() []product {
	if s.from != nil {
		return s.products
	}
	var products []product
	for _, cell := range s.cells() {
		p := product{lists: map[string][]string{}, count: cell.Count}
		for key, value := range cell.Values {
			p.lists[key] = []string{value}
		}
		products = append(products, p)
	}
	return products
}
