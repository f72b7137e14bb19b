package discounted

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

func genetic() solvers.Solver {
	probability := solvers.AtLeast(0).AtMost(1)
	return solvers.Solver{
		Name:     "ga",
		Summary:  "Araibi's genetic algorithm: five seeded members, homogeneous mixture crossover, swap mutation",
		Revision: 1,
		Random:   true,
		Options: []solvers.Option{
			{Name: "population", Help: "members of a generation", Kind: solvers.Integer, Default: "120", Range: solvers.AtLeast(1).AtMost(1e6)},
			{Name: "seeded", Help: "how many of the paper's five rules give a first member; the others are random", Kind: solvers.Integer, Default: "5", Range: solvers.AtLeast(0).AtMost(5)},
			{Name: "generations", Help: "generations after the first", Kind: solvers.Integer, Default: "200", Range: solvers.AtLeast(0)},
			{Name: "elite", Help: "best members that pass on unchanged; at most population − 1 do", Kind: solvers.Integer, Default: "0", Range: solvers.AtLeast(0)},
			{Name: "selection", Help: "how parents are picked", Kind: solvers.Choice, Default: "roulette", Choices: []string{"roulette", "tournament"}},
			{Name: "tournament", Help: "members in a tournament, if that is the selection", Kind: solvers.Integer, Default: "2", Range: solvers.AtLeast(1).AtMost(1000)},
			{Name: "crossover", Help: "how two parents make a child", Kind: solvers.Choice, Default: "hmx", Choices: []string{"hmx", "one-point", "pmx", "lox"}},
			{Name: "crossover_rate", Help: "probability that a child comes of crossover, and is not a copy", Kind: solvers.Number, Default: "1", Range: probability},
			{Name: "mutation", Help: "order swaps two jobs; position puts the second before the first", Kind: solvers.Choice, Default: "order", Choices: []string{"order", "position"}},
			{Name: "mutation_rate", Help: "probability that a child is mutated", Kind: solvers.Number, Default: "1", Range: probability},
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
// "according to fitness value" and names no elite, hence the roulette and none by default.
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
		Selection:     selections[o.Text("selection")],
		Crossover:     crossovers[o.Text("crossover")](n),
		CrossoverRate: o.Float("crossover_rate"),
		Mutation:      mutations[o.Text("mutation")],
		MutationRate:  o.Float("mutation_rate"),
		Elite:         min(o.Int("elite"), o.Int("population")-1),
		Generations:   o.Int("generations"),
	}
	first := order.Identity(n)
	populate(0, first, c.Rand)
	best, _ := ga.Run(first, c.Rand, c.Budget)
	return solvers.Answer{Schedule: m.schedule(best)}, nil
}
