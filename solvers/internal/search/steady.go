package search

import (
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

// RunSteady is [GA.Run] with steady-state replacement: each child takes the place of the worst
// member at once, if it is better. A generation is as many children as there are members. It
// uses the population, the operators and their rates, and none of the other settings.
func (ga GA[Gene]) RunSteady(start []Gene, rng *solvers.Rand, budget *solvers.Budget) (best []Gene, cost float64) {
	if !budget.Affords(ga.bytes(len(start))) {
		return slices.Clone(start), ga.Cost(start)
	}
	members, costs := [][]Gene{slices.Clone(start)}, []float64{ga.Cost(start)}
	ga.Reporter.Report(costs[0])
	for i := 1; i < ga.Population && budget.Node(); i++ {
		genome := slices.Clone(start)
		ga.Populate(i, genome, rng)
		members, costs = append(members, genome), append(costs, ga.Cost(genome))
		ga.Reporter.Report(costs[i])
	}
	child, worst := slices.Clone(start), -1
	for generation := 0; generation < ga.Generations && !budget.Stopped(); generation++ {
		for i := 0; i < len(members) && budget.Node(); i++ {
			if worst < 0 { // the population has changed
				ga.Selection.Rank(costs)
				worst = slices.Index(costs, slices.Max(costs))
			}
			a, b := ga.Selection.Pick(rng), ga.Selection.Pick(rng)
			if rng.Float64() < ga.CrossoverRate {
				ga.Crossover(child, members[a], members[b], rng)
			} else {
				copy(child, members[a])
			}
			if rng.Float64() < ga.MutationRate {
				ga.Mutation(child, rng)
			}
			if c := ga.Cost(child); c < costs[worst] {
				members[worst], child = child, members[worst]
				costs[worst], worst = c, -1
				ga.Reporter.Report(c)
			}
		}
	}
	cost = slices.Min(costs)
	return members[slices.Index(costs, cost)], cost
}
