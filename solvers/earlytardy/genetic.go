package earlytardy

import (
	"fmt"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

// localSearches is how many local searches fit in a run's steps by default.
const localSearches = 50

func genetic() solvers.Solver {
	return heuristic("ga", "genetic algorithm with a swap repair, and descent on identical parents", 2,
		append(geneticOptions(), descentOptions()...), evolve((*run).descend))
}

func geneticAnnealing() solvers.Solver {
	return heuristic("gsa", "ga with annealing in place of descent", 2,
		append(geneticOptions(), annealingOptions()...), evolve(func(r *run, jobs []int, steps int) { r.anneal(jobs, steps, 0) }))
}

func geneticOptions() []solvers.Option {
	whole := func(name, help, value string, r solvers.Range) solvers.Option {
		return solvers.Option{Name: name, Help: help, Kind: solvers.Integer, Default: value, Range: r}
	}
	return []solvers.Option{
		whole("population", "members of a generation", "4", solvers.AtLeast(2)),
		whole("generations", "the most generations after the first", "1000", solvers.AtLeast(0)),
		whole("elite", "best members that pass unchanged to the next generation; at most population − 1 do", "1", solvers.AtLeast(0)),
		whole("tournament", "members drawn to pick a parent, who is the best of them", "2", solvers.AtLeast(1).AtMost(1000)),
		whole("children", "children of a pair of parents", "2", solvers.AtLeast(1).AtMost(2)),
		whole("scatter", "random swaps that turn the SPT order into each other first member", "3", solvers.AtLeast(0).AtMost(solvers.MaxJobs)),
		whole("local_steps", fmt.Sprintf("moves of each local search; if unset, steps/%d", localSearches), "", solvers.AtLeast(0)),
	}
}

// evolve returns the algorithm of section 7, with the given search for identical parents.
func evolve(localSearch func(r *run, jobs []int, steps int)) func(*run, []int, int) {
	return func(r *run, jobs []int, steps int) {
		o := r.Options
		localSteps := r.intOr("local_steps", steps/localSearches)
		ga := search.GA[int]{
			Population: o.Int("population"), Generations: r.Budget.Steps(o.Int("generations")),
			Populate: func(_ int, member []int, rng *solvers.Rand) {
				for range o.Int("scatter") {
					search.SwapMutation(member, rng)
				}
			},
			Cost:      r.tardiness,
			Reporter:  r.walk.reporter,
			Elite:     min(o.Int("elite"), o.Int("population")-1),
			Selection: search.Tournament(o.Int("tournament")),
			Crossover: search.Exchange, CrossoverRate: 1,
			// The exchange gives identical children exactly when the parents are identical.
			Twins:    slices.Equal[[]int],
			Separate: func(parent []int, _ *solvers.Rand) { localSearch(r, parent, localSteps) },
		}
		if o.Int("children") == 2 {
			ga.Siblings = search.BothWays(ga.Crossover)
		}
		r.Budget.Part(solvers.Limits{Nodes: int64(r.Budget.Steps(steps))}, func(budget *solvers.Budget) {
			r.Budget = budget // the local searches spend the same steps
			best, _ := ga.Run(jobs, r.Rand, budget)
			copy(jobs, best)
		})
	}
}
