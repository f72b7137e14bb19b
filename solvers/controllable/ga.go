package controllable

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

func genetic() solvers.Solver {
	probability := solvers.AtLeast(0).AtMost(1)
	return solvers.Solver{
		Name:     "ga",
		Summary:  "Mansour's genetic algorithm: a start gene and a duration gene for each job, and a penalty on overlaps",
		Revision: 2,
		Random:   true,
		Options: []solvers.Option{
			{Name: "population", Help: "members of a generation; unset, the paper's for this n, from 200 to 500", Kind: solvers.Integer, Range: solvers.AtLeast(1).AtMost(1e6)},
			{Name: "generations", Help: "generations after the first; unset, the paper's for this n, from 1,000 to 90,000", Kind: solvers.Integer, Range: solvers.AtLeast(0)},
			{Name: "overlap", Help: "penalise overlaps, as the paper does; or repair them, by pushing jobs to the right", Kind: solvers.Choice, Default: "penalise", Choices: []string{"penalise", "repair"}},
			{Name: "starts", Help: "the latest start gene: printed is max(Σp_max, max d); horizon is their sum", Kind: solvers.Choice, Default: "printed", Choices: []string{"printed", "horizon"}},
			{Name: "replacement", Help: "generational replaces all but the elite; steady-state puts each child in place of the worst member, if it is better", Kind: solvers.Choice, Default: "generational", Choices: []string{"generational", "steady-state"}},
			{Name: "elite", Help: "best members that pass on unchanged under generational replacement; at most population − 1 do", Kind: solvers.Integer, Default: "1", Range: solvers.AtLeast(0)},
			{Name: "scaling", Help: "a member's share of the roulette: window is its score less the generation's worst; none is its score", Kind: solvers.Choice, Default: "window", Choices: []string{"window", "none"}},
			{Name: "crossover_rate", Help: "probability that a child comes of crossover, and is not a copy", Kind: solvers.Number, Default: "0.95", Range: probability},
			{Name: "mutation_rate", Help: "probability that a child is mutated", Kind: solvers.Number, Default: "0.05", Range: probability},
		},
		Solve: solveGenetic,
	}
}

// paperSizes is the last column of Table 1. An n that it lacks takes the next larger row, or the last.
func paperSizes(n int) (population, generations int) {
	row := min((n-1)/10, 9)
	return [...]int{200, 250, 300, 300, 300, 300, 300, 350, 400, 500}[row],
		[...]int{1, 10, 20, 30, 40, 60, 80, 90, 90, 90}[row] * 1000
}

// solveGenetic follows the paper's section "The developed GA".
func solveGenetic(c solvers.Call) (solvers.Answer, error) {
	o, n := c.Options, c.Instance.Len()
	code, err := newEncoding(machining.New(c.Instance), o.Text("starts") == "printed")
	if err != nil {
		return solvers.Answer{}, err
	}
	score := newScorer(code)
	population, generations := paperSizes(n)
	if o.Has("population") {
		population = o.Int("population")
	}
	if o.Has("generations") {
		generations = o.Int("generations")
	}
	repairs, cost, bigM := o.Text("overlap") == "repair", score.penalised, score.bigM
	if repairs {
		cost, bigM = score.repaired, score.ceiling
	}
	selections := map[string]search.Selection{"window": search.Roulette(), "none": search.Proportional(2 * bigM)}
	ga := search.GA[int]{
		Population: population,
		Populate:   func(_ int, genome []int, rng *solvers.Rand) { code.draw(genome, rng) },
		Cost:       cost,
		Reporter: anytime.Converting(c.Improved, func(cost float64) float64 {
			if !repairs && cost >= bigM {
				return math.Inf(1)
			}
			return cost
		}),
		Selection:     selections[o.Text("scaling")],
		Crossover:     search.TwoPoint[int],
		CrossoverRate: o.Float("crossover_rate"),
		Mutation:      code.swap,
		MutationRate:  o.Float("mutation_rate"),
		Elite:         min(o.Int("elite"), population-1),
		Generations:   c.Budget.Steps(generations),
	}
	run := ga.Run
	if o.Text("replacement") == "steady-state" {
		run = ga.RunSteady
	}
	first := make([]int, 2*n)
	code.draw(first, c.Rand)
	best, least := run(first, c.Rand, c.Budget)
	if !repairs && least >= bigM {
		return solvers.Answer{Message: "jobs overlap in every genome that was tried"}, nil
	}
	return solvers.Answer{Schedule: score.schedule(best)}, nil
}
