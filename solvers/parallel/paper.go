package parallel

import (
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

// The default moves for each job. The paper fixes none; ta and ts get about as many
// as all the local searches of ma, so that the three compare at equal effort.
const (
	descentStepsPerJob = 20
	searchStepsPerJob  = 300
)

// A method is the body of one of the paper's solvers.
type method func(solvers.Call, *model) assignment

func (run method) solve(c solvers.Call) (solvers.Answer, error) {
	m := newModel(c.Instance)
	m.reporter = c.Improved
	return solvers.Answer{Schedule: m.schedule(run(c, m))}, nil
}

func randomised(name, summary string, revision int, options []solvers.Option, run method) solvers.Solver {
	return solvers.Solver{Name: name, Summary: "Chachan's " + summary, Revision: revision, Random: true, Options: options, Solve: run.solve}
}

func initial() solvers.Solver {
	return solvers.Solver{
		Name: "initial", Summary: "Chachan's initial solution: jobs in order of release, dealt to the machines in turn", Revision: 1,
		Solve: method(func(_ solvers.Call, m *model) assignment { return m.roundRobin() }).solve,
	}
}

// neighbourhoodSearches returns the six solvers of Table 1.
func neighbourhoodSearches() []solvers.Solver {
	tries := effort{"steps", "moves tried", descentStepsPerJob}
	var searches []solvers.Solver
	for _, n := range paperNeighbourhoods() {
		searches = append(searches, randomised(n.name, "descent by "+n.summary, 1, append(n.options, tries.option()),
			func(c solvers.Call, m *model) assignment {
				return descend(c, m, m.roundRobin(), n, c.Budget.Steps(tries.steps(c)))
			}))
	}
	return searches
}

func descend(c solvers.Call, m *model, start assignment, n paperNeighbourhood, steps int) assignment {
	p := m.solution(start, newPaperMoves(c.Options).among(n))
	search.Descent[move]{Steps: steps}.Run(p, c.Rand, c.Budget)
	return p.kept
}

// metaheuristic completes ma, ta or ts, which improve a solution that draws from all six
// neighbourhoods, and leave their answer in its kept assignment.
func metaheuristic(name, summary string, revision int, options []solvers.Option, improve func(solvers.Call, *solution)) solvers.Solver {
	tries := effort{"start_steps", "moves tried by each search of the start neighbourhood", descentStepsPerJob}
	options = append(options, fromOption(), chainOption(), tries.option(), solvers.Option{
		Name: "start", Help: "the first solution: the round robin, the better of WSPT and SRD, or the best of the six neighbourhood searches",
		Kind: solvers.Choice, Choices: []string{"initial", "rules", "neighbourhood"}, Default: "initial",
	})
	return randomised(name, summary, revision, options, func(c solvers.Call, m *model) assignment {
		p := m.solution(firstSolution(c, m, tries.steps(c)), newPaperMoves(c.Options).among(paperNeighbourhoods()...))
		improve(c, p)
		return p.kept
	})
}

func firstSolution(c solvers.Call, m *model, steps int) assignment {
	if c.Options.Text("start") == "rules" {
		return m.cheaper(m.list(m.byWSPT()), m.list(m.byRelease()))
	}
	start := m.roundRobin()
	best := start
	for _, n := range paperNeighbourhoods() {
		if c.Options.Text("start") == "neighbourhood" && !c.Budget.Stopped() {
			best = m.cheaper(best, descend(c, m, start, n, steps))
		}
	}
	return best
}

// threshold follows section 5.
func threshold() solvers.Solver {
	tries := effort{"steps", "moves tried", searchStepsPerJob}
	options := []solvers.Option{
		tries.option(),
		{Name: "threshold", Help: "first threshold, as a multiple of mean w × mean p", Default: "1", Range: solvers.AtLeast(0)},
		{Name: "cooling", Help: "factor on the threshold after each phase", Default: "0.95", Range: solvers.Above(0).Below(1)},
		count("phases", "number of thresholds", "100", solvers.AtLeast(1).AtMost(1e9)),
	}
	return metaheuristic("ta", "threshold accepting", 1, options, func(c solvers.Call, p *solution) {
		search.Threshold[move]{
			Start: c.Options.Float("threshold") * p.unit, Factor: c.Options.Float("cooling"),
			Steps: c.Budget.Steps(tries.steps(c)), Phases: c.Options.Int("phases"),
		}.Run(p, c.Rand, c.Budget)
	})
}

// tabu follows section 6, with the best of a sample of moves as in its equation 2.
func tabu() solvers.Solver {
	tries := effort{"steps", "moves tried", searchStepsPerJob}
	options := []solvers.Option{
		tries.option(),
		count("candidates", "moves tried in each iteration", "50", solvers.AtLeast(1)),
		count("tenure", "iterations for which a moved job is tabu", "4", solvers.AtLeast(0)),
	}
	return metaheuristic("ts", "tabu search with aspiration", 1, options, func(c solvers.Call, p *solution) {
		search.Tabu[move]{
			Steps: c.Budget.Steps(tries.steps(c)), Candidates: c.Options.Int("candidates"), Tenure: c.Options.Int("tenure"),
			Jobs: len(p.jobs), Moved: p.moved,
		}.Run(p, c.Rand, c.Budget)
	})
}
