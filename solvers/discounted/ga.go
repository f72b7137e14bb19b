package discounted

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

func genetic() solvers.Solver {
	probability := solvers.AtLeast(0).AtMost(1)
	return solvers.Solver{
		Name:     "ga",
		Summary:  "Araibi's genetic algorithm: five seeded members, homogeneous mixture crossover, swap mutation",
		Revision: 2,
		Random:   true,
		Options: []solvers.Option{
			{Name: "population", Help: "members of a generation", Kind: solvers.Integer, Default: "120", Range: solvers.AtLeast(1).AtMost(1e6)},
			{Name: "seeded", Help: "how many of the paper's five rules give a first member; the others are random", Kind: solvers.Integer, Default: "5", Range: solvers.AtLeast(0).AtMost(5)},
			{Name: "generations", Help: "the most generations after the first", Kind: solvers.Integer, Default: "200", Range: solvers.AtLeast(0)},
			{Name: "stop", Help: "end sooner, once the average or the best fitness no longer improves", Kind: solvers.Choice, Default: "generations", Choices: []string{"generations", "average", "best"}},
			{Name: "patience", Help: "generations in a row without that improvement, if stop is average or best", Kind: solvers.Integer, Default: "1", Range: solvers.AtLeast(1)},
			{Name: "survivors", Help: "the next generation: the best of parents and children, or the children", Kind: solvers.Choice, Default: "best", Choices: []string{"best", "children"}},
			{Name: "elite", Help: "best members that pass on unchanged, if the survivors are the children; at most population − 1 do", Kind: solvers.Integer, Default: "0", Range: solvers.AtLeast(0)},
			{Name: "selection", Help: "how parents are picked", Kind: solvers.Choice, Default: "roulette", Choices: []string{"roulette", "tournament"}},
			{Name: "tournament", Help: "members in a tournament, if that is the selection", Kind: solvers.Integer, Default: "2", Range: solvers.AtLeast(1).AtMost(1000)},
			{Name: "crossover", Help: "how two parents are crossed", Kind: solvers.Choice, Default: "hmx", Choices: []string{"hmx", "one-point", "pmx", "lox"}},
			{Name: "children", Help: "children of one crossover", Kind: solvers.Integer, Default: "2", Range: solvers.AtLeast(1).AtMost(2)},
			{Name: "crossover_rate", Help: "probability that a pair is crossed, and not copied", Kind: solvers.Number, Default: "1", Range: probability},
			{Name: "mutation", Help: "order swaps two jobs; position puts the second before the first", Kind: solvers.Choice, Default: "order", Choices: []string{"order", "position"}},
			{Name: "mutate", Help: "mutate copies of the parents, which are further children, or the crossover's children", Kind: solvers.Choice, Default: "parents", Choices: []string{"parents", "children"}},
			{Name: "mutation_rate", Help: "probability of each mutation", Kind: solvers.Number, Default: "1", Range: probability},
		},
		Solve: solveGenetic,
	}
}

// seeds returns the sort keys of the five first members of section 7.
func (m *model) seeds() []func(job int) float64 {
	return []func(int) float64{
		func(j int) float64 { return m.p[j] },
		func(j int) float64 { return m.r[j] },
		func(j int) float64 { return m.p[j] - m.r[j] },
		func(j int) float64 { return m.w[j] },
		func(j int) float64 { return m.p[j] / math.Abs(m.w[j]) }, // +Inf also for −0
	}
}

// solveGenetic follows section 7, with the operators of section 6. The paper picks parents
// "according to fitness value", hence the roulette, and section 6.4 "selects the best individuals".
func solveGenetic(c solvers.Call) (solvers.Answer, error) {
	m, o, n := newModel(c.Instance), c.Options, c.Instance.Len()
	seeds := m.seeds()[:o.Int("seeded")]
	populate := func(member int, jobs []int, rng *solvers.Rand) {
		if member < len(seeds) {
			copy(jobs, order.By(n, seeds[member]))
		} else {
			rng.Shuffle(jobs)
		}
	}
	crossovers := map[string]func(int) search.Crossover[int]{"hmx": search.HMX, "one-point": search.OnePoint, "pmx": search.PMX, "lox": search.LOX}
	mutations := map[string]search.Mutation[int]{"order": search.SwapMutation, "position": search.PositionMutation}
	selections := map[string]search.Selection{"roulette": search.Roulette(), "tournament": search.Tournament(o.Int("tournament"))}
	ga := search.GA[int]{
		Population:    o.Int("population"),
		Populate:      populate,
		Cost:          m.cost,
		Reporter:      anytime.Converting(c.Improved, m.Objective),
		Selection:     selections[o.Text("selection")],
		Crossover:     crossovers[o.Text("crossover")](n),
		CrossoverRate: o.Float("crossover_rate"),
		Mutation:      mutations[o.Text("mutation")],
		MutationRate:  o.Float("mutation_rate"),
		MutateParents: o.Text("mutate") == "parents",
		KeepFittest:   o.Text("survivors") == "best",
		Generations:   c.Budget.Steps(o.Int("generations")),
	}
	if !ga.KeepFittest {
		ga.Elite = min(o.Int("elite"), ga.Population-1)
	}
	if o.Int("children") == 2 {
		ga.Siblings = search.BothWays(ga.Crossover)
		if o.Text("crossover") == "hmx" {
			ga.Siblings = search.HMXSiblings(n)
		}
	}
	switch o.Text("stop") { // section 6.5
	case "average":
		ga.Stop = search.Stall(floats.Sum, o.Int("patience"))
	case "best":
		ga.Stop = search.Stall(slices.Min, o.Int("patience"))
	}
	first := order.Identity(n)
	populate(0, first, c.Rand)
	best, _ := ga.Run(first, c.Rand, c.Budget)
	return solvers.Answer{Schedule: m.schedule(best)}, nil
}
