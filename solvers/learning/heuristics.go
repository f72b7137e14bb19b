package learning

import (
	"fmt"
	"strconv"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

// paperBlends returns the share of p/w in the sort key of each of the paper's five
// rules (section 3.2.2). The first is earliest release first, and the last is WSPT.
func paperBlends() []float64 { return []float64{0, 0.25, 0.5, 0.75, 1} }

// heuristics returns ga01…ga05 and ga1…ga5.
func heuristics() []solvers.Solver {
	var initial, genetic []solvers.Solver
	probability := solvers.AtLeast(0).AtMost(1)
	for i, b := range paperBlends() {
		blend := solvers.Option{
			Name: "blend", Help: "jobs are first sorted by blend·p/w + (1 − blend)·r",
			Kind: solvers.Number, Default: strconv.FormatFloat(b, 'f', -1, 64), Range: probability,
		}
		initial = append(initial, solvers.Solver{
			Name:     fmt.Sprintf("ga0%d", i+1),
			Summary:  fmt.Sprintf("Wu et al.'s heuristic: sort by %s, then pairwise interchange", describeKey(b)),
			Revision: 1,
			Options:  []solvers.Option{blend},
			Solve:    solveInitial,
		})
		genetic = append(genetic, solvers.Solver{
			Name:     fmt.Sprintf("ga%d", i+1),
			Summary:  fmt.Sprintf("Wu et al.'s genetic algorithm, started from ga0%d", i+1),
			Revision: 2,
			Random:   true,
			Options: []solvers.Option{
				blend,
				{Name: "population", Help: "members of a generation", Kind: solvers.Integer, Default: "60", Range: solvers.AtLeast(1).AtMost(1e6)},
				{Name: "generations", Help: "generations after the first", Kind: solvers.Integer, Default: "30", Range: solvers.AtLeast(0)},
				{Name: "elite", Help: "best members that pass on unchanged", Kind: solvers.Integer, Default: "1", Range: solvers.AtLeast(0)},
				{Name: "crossover_rate", Help: "probability that a child comes of LOX", Kind: solvers.Number, Default: "1", Range: probability},
				{Name: "mutation_rate", Help: "probability that a child is mutated", Kind: solvers.Number, Default: "0.05", Range: probability},
				{Name: "mutation", Help: "move one job to another position, or swap two", Kind: solvers.Choice, Default: "insert", Choices: []string{"insert", "swap"}},
			},
			Solve: solveGenetic,
		})
	}
	return append(initial, genetic...)
}

func describeKey(blend float64) string {
	switch blend {
	case 0:
		return "r"
	case 1:
		return "p/w"
	}
	return fmt.Sprintf("%v·p/w + %v·r", blend, 1-blend)
}

// sorted returns the jobs in the order of one of the paper's rules.
func (m *model) sorted(blend float64) []int {
	return order.By(len(m.p), func(j int) float64 {
		if blend == 0 {
			return m.r[j] // 0·p/w has no value for a job without weight
		}
		return float64(blend*m.ratio(j)) + float64((1-blend)*m.r[j])
	})
}

// initial is the paper's initial heuristic: a rule, then pairwise interchange.
func (m *model) initial(blend float64, budget *solvers.Budget) []int {
	jobs := m.sorted(blend)
	interchange(m, jobs, budget)
	return jobs
}

func solveInitial(c solvers.Call) (solvers.Answer, error) {
	m := modelOf(c)
	jobs := m.initial(c.Options.Float("blend"), c.Budget)
	return solvers.Answer{Schedule: order.NewEvaluator(c.Instance, m).Schedule(jobs)}, nil
}

// solveGenetic follows sections 3.2.2 to 3.2.8.
func solveGenetic(c solvers.Call) (solvers.Answer, error) {
	m := modelOf(c)
	mutation := search.InsertMutation
	if c.Options.Text("mutation") == "swap" {
		mutation = search.SwapMutation
	}
	ga := search.GA[int]{
		Population:    c.Options.Int("population"),
		Populate:      func(_ int, jobs []int, rng *solvers.Rand) { search.SwapMutation(jobs, rng) },
		Cost:          m.cost,
		Reporter:      m.reporter,
		Selection:     search.Roulette(),
		Crossover:     search.LOX(len(m.p)),
		CrossoverRate: c.Options.Float("crossover_rate"),
		Mutation:      mutation,
		MutationRate:  c.Options.Float("mutation_rate"),
		Elite:         min(c.Options.Int("elite"), c.Options.Int("population")),
		Generations:   c.Budget.Steps(c.Options.Int("generations")),
	}
	best, _ := ga.Run(m.initial(c.Options.Float("blend"), c.Budget), c.Rand, c.Budget)
	return solvers.Answer{Schedule: order.NewEvaluator(c.Instance, m).Schedule(best)}, nil
}
