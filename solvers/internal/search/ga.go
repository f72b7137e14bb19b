package search

import (
	"cmp"
	"slices"
	"unsafe"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
)

// A Crossover fills child from two parents, which it leaves as they are.
type Crossover[Gene any] func(child, a, b []Gene, rng *solvers.Rand)

// A Mutation changes a genome in place.
type Mutation[Gene any] func(genome []Gene, rng *solvers.Rand)

// A Selection picks parents.
type Selection interface {
	// Rank is given the costs of each generation, before any Pick from it.
	Rank(costs []float64)
	// Pick returns the index of a member.
	Pick(rng *solvers.Rand) int
}

// A GA is a generational genetic algorithm, after Holland (1975). Unless its fields say
// otherwise, each child has two selected parents, is their crossover or else a copy of the
// first, and may then be mutated.
type GA[Gene any] struct {
	// Population is at least 1.
	Population, Generations int
	// Populate turns a copy of the starting genome into a member of the first
	// population. Member 0 is the starting genome itself, and is not passed.
	Populate func(member int, genome []Gene, rng *solvers.Rand)
	// Cost is the objective.
	Cost func(genome []Gene) float64
	// Reporter is told of each better genome.
	Reporter anytime.Reporter
	// Elite is how many of the best members pass unchanged to the next generation.
	Elite     int
	Selection Selection
	Crossover Crossover[Gene]
	Mutation  Mutation[Gene]
	// The rates are probabilities for each pair of parents, and for each genome.
	CrossoverRate, MutationRate float64
	// Siblings, if set, takes the place of Crossover, and gives each pair two children.
	// Without a crossover, the second is a copy of the second parent.
	Siblings Siblings[Gene]
	// MutateParents leaves those children as they are. Each one's own parent is copied and
	// mutated instead, which makes a further child.
	MutateParents bool
	// KeepFittest makes the next generation the best of parents and children together, the
	// parents first among equals. Elite must be 0 then.
	KeepFittest bool
	// Stop, if set, is given the costs of each generation, and may end the run there.
	Stop func(costs []float64) bool
	// Twins, if set, says whether two parents are identical, so that crossing them would
	// give nothing new. Their first child is then a copy, changed by Separate.
	Twins    func(a, b []Gene) bool
	Separate Mutation[Gene]
}

// A generation's genomes are allocated on first use, so that a run which is
// stopped early never pays for all of them.
type generation[Gene any] struct {
	genomes [][]Gene
	costs   []float64
}

func newGeneration[Gene any](size int) generation[Gene] {
	const spare = 3 // for the last pair's children, of which some may find no room
	return generation[Gene]{make([][]Gene, size+spare), make([]float64, size)}
}

// place makes a member a copy of the genome, and returns the copy.
func (g generation[Gene]) place(member int, genome []Gene) []Gene {
	g.genomes[member] = append(g.genomes[member][:0], genome...)
	return g.genomes[member]
}

// Run returns the best genome of any generation, and its cost. It leaves start as
// it is, and returns a copy of it if the population does not fit in memory.
func (ga GA[Gene]) Run(start []Gene, rng *solvers.Rand, budget *solvers.Budget) (best []Gene, cost float64) {
	best, cost = slices.Clone(start), ga.Cost(start)
	ga.Reporter.Report(cost)
	if !budget.Affords(ga.bytes(len(start))) {
		return best, cost
	}
	score := func(genome []Gene) float64 {
		c := ga.Cost(genome)
		if c < cost {
			cost = c
			copy(best, genome)
			ga.Reporter.Report(c)
		}
		return c
	}

	parents, children := newGeneration[Gene](ga.Population), newGeneration[Gene](ga.Population)
	parents.place(0, start)
	parents.costs[0] = cost
	for i := 1; i < ga.Population; i++ {
		if !budget.Node() {
			return best, cost
		}
		genome := parents.place(i, start)
		ga.Populate(i, genome, rng)
		parents.costs[i] = score(genome)
	}

	ranking := make([]int, ga.Population)
	var pool []scored[Gene]
	for generation := 0; generation < ga.Generations && ga.Elite < ga.Population; generation++ {
		if ga.Stop != nil && ga.Generations != Unlimited && ga.Stop(parents.costs) {
			break
		}
		for i, member := range fittest(ga.Elite, parents.costs, ranking) {
			children.place(i, parents.genomes[member])
			children.costs[i] = parents.costs[member]
		}
		ga.Selection.Rank(parents.costs)
		for i, bred := ga.Elite, ga.Elite; i < ga.Population; i++ {
			if !budget.Node() {
				return best, cost
			}
			if i == bred {
				a, b := parents.genomes[ga.Selection.Pick(rng)], parents.genomes[ga.Selection.Pick(rng)]
				bred = ga.breed(children, i, a, b, rng)
			}
			children.costs[i] = score(children.genomes[i])
		}
		if ga.KeepFittest {
			pool = keepFittest(parents, children, pool[:0])
		} else {
			parents, children = children, parents
		}
	}
	return best, cost
}

// breed places the children of a pair from one member on, and returns the member after them.
func (ga *GA[Gene]) breed(children generation[Gene], from int, a, b []Gene, rng *solvers.Rand) int {
	parents := [][]Gene{a, b}
	if ga.Siblings == nil {
		parents = parents[:1]
	}
	for i, parent := range parents {
		children.place(from+i, parent)
	}
	brood, next := children.genomes[from:], from+len(parents)
	switch {
	case ga.Twins != nil && ga.Twins(a, b):
		ga.Separate(brood[0], rng)
	case rng.Float64() >= ga.CrossoverRate:
	case ga.Siblings != nil:
		ga.Siblings(brood[0], brood[1], a, b, rng)
	default:
		ga.Crossover(brood[0], a, b, rng)
	}
	for i, parent := range parents {
		switch {
		case rng.Float64() >= ga.MutationRate:
		case ga.MutateParents:
			ga.Mutation(children.place(next, parent), rng)
			next++
		default:
			ga.Mutation(brood[i], rng)
		}
	}
	return next
}

type scored[Gene any] struct {
	genome []Gene
	cost   float64
}

// keepFittest deals the better half of two generations to the parents, and the rest to the
// children. It uses pool as its storage, and returns it.
func keepFittest[Gene any](parents, children generation[Gene], pool []scored[Gene]) []scored[Gene] {
	both := [...]generation[Gene]{parents, children}
	pool = slices.Grow(pool, 2*len(parents.costs))
	for _, g := range both {
		for i, cost := range g.costs {
			pool = append(pool, scored[Gene]{g.genomes[i], cost})
		}
	}
	slices.SortStableFunc(pool, func(a, b scored[Gene]) int { return cmp.Compare(a.cost, b.cost) })
	for half, g := range both {
		for i, member := range pool[half*len(g.costs):][:len(g.costs)] {
			g.genomes[i], g.costs[i] = member.genome, member.cost
		}
	}
	return pool
}

// bytes is the size of two generations, capped so that it cannot overflow.
func (ga GA[Gene]) bytes(genes int) int64 {
	overhead := 48.0 // a member's slice header, cost, rank and share of the selection
	if ga.KeepFittest {
		overhead += float64(unsafe.Sizeof(scored[Gene]{}))
	}
	var gene Gene
	member := float64(genes)*float64(unsafe.Sizeof(gene)) + overhead
	return int64(min(2*float64(ga.Population)*member, 1<<62))
}

// fittest returns the count members of least cost, the earlier first among equals.
// It uses ranking as its storage.
func fittest(count int, costs []float64, ranking []int) []int {
	if count == 1 { // the usual case needs no sort
		ranking[0] = max(slices.Index(costs, slices.Min(costs)), 0)
	} else if count > 1 {
		for i := range ranking {
			ranking[i] = i
		}
		slices.SortFunc(ranking, func(a, b int) int { return cmp.Or(cmp.Compare(costs[a], costs[b]), a-b) })
	}
	return ranking[:count]
}
