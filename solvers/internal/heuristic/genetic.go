package heuristic

import (
	"fmt"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

// A generation takes time in proportion to the jobs, so beyond some size the default
// number of generations falls again: generations × jobs stays within maxGenerationJobs.
const (
	generationsPerJob = 50
	maxGenerationJobs = 2_000_000
)

func genetic() Method {
	options := []solvers.Option{
		Count("population", "members of a generation", 50, 2),
		{Name: "generations", Help: fmt.Sprintf("if unset, %d·n and at most %d/n", generationsPerJob, maxGenerationJobs),
			Kind: solvers.Integer, Range: solvers.AtLeast(0)},
		Count("elite", "best members that pass unchanged to the next generation; at most population − 1 do", 1, 0),
		{Name: "selection", Help: "how parents are picked", Kind: solvers.Choice, Default: "tournament", Choices: []string{"tournament", "roulette"}},
		{Name: "tournament", Help: "members in a tournament", Kind: solvers.Integer, Default: "2", Range: solvers.AtLeast(1).AtMost(1000)},
		probability("crossover_rate", "probability that a child is the LOX of its parents, and not a copy of the first", 0.8),
		probability("mutation_rate", "probability that a child is mutated", 0.3),
		probability("swaps", "share of the mutations that are swaps; the others are insertions", swaps),
	}
	return Method{Name: "ga", Summary: "genetic algorithm with linear order crossover", Revision: 1, Options: options, Solve: evolve}
}

func evolve(r *Run) {
	o, n := r.Options, r.Len()
	swaps := o.Float("swaps")
	mutate := func(jobs []int, rng *solvers.Rand) {
		if rng.Float64() < swaps {
			search.SwapMutation(jobs, rng)
		} else {
			search.InsertMutation(jobs, rng)
		}
	}
	ga := search.GA[int]{
		Population:  o.Int("population"),
		Generations: min(generationsPerJob*n, maxGenerationJobs/n),
		// Members range from close to the start to far from it.
		Populate: func(member int, jobs []int, rng *solvers.Rand) {
			for range min(member, n) {
				mutate(jobs, rng)
			}
		},
		Cost:      r.Cost,
		Reporter:  r.Reporter,
		Elite:     min(o.Int("elite"), o.Int("population")-1),
		Selection: search.Tournament(o.Int("tournament")),
		Crossover: search.LOX(n), CrossoverRate: o.Float("crossover_rate"),
		Mutation: mutate, MutationRate: o.Float("mutation_rate"),
	}
	if o.Has("generations") {
		ga.Generations = o.Int("generations")
	}
	ga.Generations = r.Budget.Steps(ga.Generations)
	if o.Text("selection") == "roulette" {
		ga.Selection = search.Roulette()
	}
	best, _ := ga.Run(r.Best, r.Rand, r.Budget)
	r.Try(best)
}
