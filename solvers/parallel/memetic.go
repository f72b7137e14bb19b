package parallel

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

// memetic follows section 4.
func memetic() solvers.Solver {
	tries := effort{"local_steps", "moves tried by each local search", 1}
	options := []solvers.Option{
		count("levels", "levels of the ternary tree: 3 make 13 members, and 4 make 40", "3", solvers.AtLeast(2).AtMost(10)),
		count("generations", "generations after the first", "40", solvers.AtLeast(0)),
		{Name: "crossover_rate", Help: "children in a generation, as a share of the population", Default: "0.5", Range: solvers.Above(0).AtMost(100)},
		share("mutation_rate", "probability that two of a child's alleles are swapped", "0.1"),
		share("intensification", "probability that the best member is made a parent", "0.1"),
		{
			Name: "pairing", Help: "the best member mates only by intensification and within its cluster, or also by chance and with any member",
			Kind: solvers.Choice, Choices: []string{"cluster", "any"}, Default: "cluster",
		},
		count("patience", "generations with no new member before a restart", "3", solvers.AtLeast(1)),
		count("restart_swaps", "swaps that a restart makes in a member, for each job", "10", solvers.AtLeast(0).AtMost(1e6)),
		tries.option(),
	}
	return metaheuristic("ma", "memetic algorithm", 2, options, func(c solvers.Call, p *solution) {
		n, start := len(p.jobs), p.encode(nil, p.kept)
		decoded, descent := make(assignment, p.machines), search.Descent[move]{Steps: tries.steps(c)}
		members := (int(math.Pow(3, c.Options.Float("levels"))) - 1) / 2
		best := search.Memetic[int]{
			Population:       members,
			Generations:      c.Budget.Steps(c.Options.Int("generations")),
			Children:         int(math.Ceil(c.Options.Float("crossover_rate") * float64(members))),
			Crossover:        search.LOX(len(start)), // the paper's OX fills the child from the left
			Mutation:         search.SwapMutation,
			MutationRate:     c.Options.Float("mutation_rate"),
			Intensification:  c.Options.Float("intensification"),
			AnySupporter:     c.Options.Text("pairing") == "any",
			Patience:         c.Options.Int("patience"),
			RestartMutations: c.Options.Int("restart_swaps") * n,
			Cost:             func(genome []int) float64 { return p.cost(p.decode(decoded, genome)) },
			Improve: func(genome []int) {
				p.load(p.decode(decoded, genome))
				descent.Run(p, c.Rand, c.Budget)
				p.encode(genome[:0], p.kept)
			},
		}.Run(start, c.Rand, c.Budget)
		p.load(p.decode(decoded, best))
	})
}

// encode appends the chromosome of an assignment: the machines' jobs, with a cut point
// between machines. The cut points are the alleles n, n+1, … from the left, which makes
// the chromosome a permutation, and equal assignments equal chromosomes.
func (m *model) encode(genome []int, a assignment) []int {
	for k, jobs := range a {
		if k > 0 {
			genome = append(genome, len(m.jobs)+k-1)
		}
		genome = append(genome, jobs...)
	}
	return genome
}

// decode points the machines of a at their parts of the chromosome, and returns a.
func (m *model) decode(a assignment, genome []int) assignment {
	k, from := 0, 0
	for i, allele := range genome {
		if allele >= len(m.jobs) {
			a[k], k, from = genome[from:i], k+1, i+1
		}
	}
	a[k] = genome[from:]
	return a
}
