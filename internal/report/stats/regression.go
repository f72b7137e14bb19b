package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// groups does least squares on the factors between blocks. Blocks that agree on all of them share a row,
// which is weighted by the root of their number.
type groups struct {
	design *Design
	of     []int     // by block
	first  []int     // a block of each group
	roots  []float64 // by group
}

func newGroups(d *Design, between []int) *groups {
	g := &groups{design: d}
	numbers := map[int]int{}
	for b := range d.Y {
		combination, _ := d.combination(between, b)
		if _, ok := numbers[combination]; !ok {
			numbers[combination], g.first, g.roots = len(g.first), append(g.first, b), append(g.roots, 0)
		}
		g.of = append(g.of, numbers[combination])
		g.roots[g.of[b]]++
	}
	for i, count := range g.roots {
		g.roots[i] = math.Sqrt(count)
	}
	return g
}

// span returns an orthonormal basis for some terms.
func (g *groups) span(terms [][]int) (basis [][]float64) {
	for _, term := range terms {
		basis = g.extend(basis, term)
	}
	return basis
}

// extend adds to a basis what a term's indicators have beyond it, by the modified Gram–Schmidt process. So empty
// cells and nested factors just lower the rank.
func (g *groups) extend(basis [][]float64, term []int) [][]float64 {
	const dependent = 1e-7 // as in R's lm
	combinations := make([]int, len(g.first))
	for i, b := range g.first {
		combinations[i], _ = g.design.combination(term, b)
	}
	for _, combination := range slices.Compact(slices.Sorted(slices.Values(combinations))) {
		if len(basis) == len(g.first) {
			break
		}
		x := make([]float64, len(g.first))
		for i := range x {
			x[i] = g.roots[i] * Indicator(combinations[i] == combination)
		}
		before := floats.Norm(x, 2)
		for _, q := range basis {
			floats.AddScaled(x, -floats.Dot(q, x), q)
		}
		if after := floats.Norm(x, 2); after > dependent*before {
			floats.Scale(1/after, x)
			basis = append(basis, x)
		}
	}
	return basis
}

// weighted turns a value for each block into the groups' weighted means.
func (g *groups) weighted(x []float64) []float64 {
	sums := make([]float64, len(g.first))
	for b, i := range g.of {
		sums[i] += x[b]
	}
	floats.Div(sums, g.roots)
	return sums
}

func (g *groups) residuals(basis [][]float64, x []float64) []float64 {
	y, fitted := g.weighted(x), make([]float64, len(g.first))
	for _, q := range basis {
		floats.AddScaled(fitted, floats.Dot(q, y), q)
	}
	residuals := make([]float64, len(x))
	for b, i := range g.of {
		residuals[b] = x[b] - fitted[i]/g.roots[i]
	}
	return residuals
}

// gain returns what a term explains of some columns, and with how many parameters, beyond the model's terms that
// do not contain it.
func (g *groups) gain(model [][]int, term []int, columns [][]float64) (ss float64, rank int) {
	others := g.span(slices.DeleteFunc(slices.Clone(model), func(other []int) bool {
		return !slices.ContainsFunc(term, func(f int) bool { return !slices.Contains(other, f) })
	}))
	own := g.extend(others, term)[len(others):]
	for _, x := range columns {
		y := g.weighted(x)
		for _, q := range own {
			product := floats.Dot(q, y)
			ss += product * product
		}
	}
	return ss, len(own)
}
