package earlytardy

import (
	"fmt"
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

// The paper says nothing of how long its heuristics run. By default all five may try
// the same number of schedules, so that they can be compared.
const (
	stepsPerJob = 1000
	maxSteps    = 1_000_000
)

// A run is one call of a heuristic.
type run struct {
	solvers.Call
	*model
	walk *walk
}

// heuristic returns a solver that improves the SPT order in place.
func heuristic(name, summary string, revision int, options []solvers.Option, improve func(r *run, jobs []int, steps int)) solvers.Solver {
	steps := solvers.Option{
		Name: "steps", Help: fmt.Sprintf("schedules tried in all; if unset, %d·n and at most %d", stepsPerJob, maxSteps),
		Kind: solvers.Integer, Range: solvers.AtLeast(1),
	}
	return solvers.Solver{
		Name: name, Summary: summary, Revision: revision, Random: true, Options: slices.Concat([]solvers.Option{steps}, options),
		Solve: func(call solvers.Call) (solvers.Answer, error) {
			r := &run{Call: call, model: newModel(call.Instance)}
			jobs := r.spt()
			if len(jobs) > 1 && !call.Budget.Stopped() {
				r.walk = newWalk(r.model)
				r.walk.reporter = r.reporter(call)
				r.walk.reporter.Report(r.tardiness(jobs))
				improve(r, jobs, r.intOr("steps", min(stepsPerJob*len(jobs), maxSteps)))
			}
			return solvers.Answer{Schedule: r.schedule(jobs)}, nil
		},
	}
}

func (r *run) intOr(option string, unset int) int {
	if r.Options.Has(option) {
		return r.Options.Int(option)
	}
	return unset
}

func descent() solvers.Solver {
	return heuristic("dm", "descent by random insertions, with a memory of the schedules visited", 1, descentOptions(),
		func(r *run, jobs []int, steps int) { r.descend(jobs, r.Budget.Steps(steps)) })
}

func descentOptions() []solvers.Option {
	return []solvers.Option{{
		Name: "patience", Help: "a descent ends when that many moves in a row bring no improvement; if unset, 10·n²",
		Kind: solvers.Integer, Range: solvers.AtLeast(1),
	}}
}

// descend is the algorithm DM of section 6.1.
func (r *run) descend(jobs []int, steps int) {
	r.walk.reset(jobs)
	search.Descent[insertion]{Steps: steps, Patience: r.intOr("patience", 10*len(jobs)*len(jobs))}.
		Run(search.Unvisited(r.walk, r.Budget), r.Rand, r.Budget)
	r.walk.kept.write(jobs)
}

func annealing() solvers.Solver {
	options := append(annealingOptions(), solvers.Option{
		Name: "patience", Help: "the search ends when that many moves in a row leave the objective unchanged, or never if 0; if unset, the moves of a phase",
		Kind: solvers.Integer, Range: solvers.AtLeast(0),
	})
	return heuristic("sa", "simulated annealing by random insertions", 2, options, func(r *run, jobs []int, steps int) {
		phase := (steps-1)/r.Options.Int("phases") + 1 // the paper's L
		r.anneal(jobs, r.Budget.Steps(steps), r.intOr("patience", phase))
	})
}

func annealingOptions() []solvers.Option {
	return []solvers.Option{
		{Name: "temperature", Help: "first temperature, as a multiple of the mean processing time", Default: "1", Range: solvers.AtLeast(0).AtMost(1e12)},
		{Name: "cooling", Help: "factor α on the temperature after each phase", Default: "0.9", Range: solvers.Above(0).AtMost(1)},
		{Name: "phases", Help: "number of temperatures, which share the steps evenly", Kind: solvers.Integer, Default: "40", Range: solvers.AtLeast(1).AtMost(1e9)},
	}
}

// anneal is the algorithm SA of section 6.2.
func (r *run) anneal(jobs []int, steps, patience int) {
	r.walk.reset(jobs)
	search.Annealing[insertion]{
		Start:  r.Options.Float("temperature") * sum(r.p) / float64(len(jobs)),
		Factor: r.Options.Float("cooling"), Steps: steps, Phases: r.Options.Int("phases"), Patience: patience,
	}.Run(r.walk, r.Rand, r.Budget)
	r.walk.kept.write(jobs)
}

func thresholdAccepting() solvers.Solver {
	options := append(descentOptions(), []solvers.Option{
		{Name: "descent_share", Help: "share of the steps for the descent that gives the start", Default: "0.5", Range: solvers.AtLeast(0).AtMost(1)},
		{Name: "threshold", Help: "first threshold, as a share of the start's objective", Default: "0.005", Range: solvers.Above(0).AtMost(1)},
		{Name: "beta", Aliases: []string{"β"}, Help: "factor on the threshold after each phase", Default: "0.5", Range: solvers.Above(0).AtMost(0.9999)},
		{Name: "epsilon", Aliases: []string{"ε"}, Help: "the first threshold at or below it is the last", Default: "0.000001", Range: solvers.Above(0)},
		{
			Name: "moves", Help: "moves tried at each threshold, 1 as printed; if unset, the thresholds share the steps that the descent is not given",
			Kind: solvers.Integer, Range: solvers.AtLeast(1).AtMost(1e9),
		},
	}...)
	return heuristic("ta", "threshold accepting by random insertions, from the result of dm", 1, options, (*run).acceptThresholds)
}

// acceptThresholds is the algorithm TA of section 6.3.
func (r *run) acceptThresholds(jobs []int, steps int) {
	o := r.Options
	left, _ := r.Budget.NodesLeft()
	if r.Budget.Steps(steps) == search.Unlimited {
		steps = int(min(int64(steps), left))
	}
	descentSteps := int(o.Float("descent_share") * float64(steps))
	r.descend(jobs, descentSteps)

	// A descent ends at its best order, so the walk is already there.
	ta := search.Threshold[insertion]{
		Start: o.Float("threshold") * r.objective(r.tardiness(jobs)), Factor: o.Float("beta"), Steps: steps - descentSteps,
	}
	ta.Phases = thresholds(ta.Start, ta.Factor, o.Float("epsilon"))
	if o.Has("moves") {
		ta.Steps = o.Int("moves") * ta.Phases
	}
	ta.Steps = r.Budget.Steps(ta.Steps)
	ta.Run(r.walk, r.Rand, r.Budget)
	r.walk.kept.write(jobs)
}

// thresholds counts first, β·first, β²·first and so on, up to the first that is at most ε.
func thresholds(first, beta, epsilon float64) int {
	if first <= epsilon {
		return 1
	}
	return 1 + int(math.Ceil((math.Log2(epsilon)-math.Log2(first))/math.Log2(beta)))
}
