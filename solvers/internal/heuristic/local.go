package heuristic

import (
	"fmt"
	"math"
	"strconv"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
	"github.com/schedlab/schedlab/solvers/internal/search"
)

// The defaults of the local searches, which exact and auto use too.
const (
	stepsPerJob      = 5000
	roundStepsPerJob = 500
	samples          = 200
	swaps            = 0.5
	phases           = 100
	temperature      = 0.3
	coolingRate      = 0.92
)

// maxEffort caps steps × reach by default, since a move takes time in proportion to its
// length. Even so, a few long moves gain more on a large instance than many short ones.
const maxEffort = 1_000_000_000

// A localSearch is any of the methods of package search that move one order about.
type localSearch interface {
	Run(search.Solution[order.Move], *solvers.Rand, *solvers.Budget)
}

func descent() Method {
	return local(Method{Name: "dm", Summary: "descent by random swaps and insertions", Revision: 1, Options: []solvers.Option{sideways(true)}},
		func(r *Run, _ Walk) localSearch {
			return search.Descent[order.Move]{Steps: r.steps(), Sideways: r.Options.Bool("sideways")}
		})
}

func annealing() Method {
	return local(Method{Name: "sa", Summary: "simulated annealing", Revision: 1, Options: coolingOptions("temperature", temperature)},
		func(r *Run, w Walk) localSearch {
			return search.Annealing[order.Move](r.cooling("temperature", w))
		})
}

func threshold() Method {
	return local(Method{Name: "ta", Summary: "threshold accepting", Revision: 1, Options: coolingOptions("threshold", 2*temperature)},
		func(r *Run, w Walk) localSearch {
			return search.Threshold[order.Move](r.cooling("threshold", w))
		})
}

func tabu() Method {
	options := []solvers.Option{
		Count("candidates", "moves tried in each iteration", 300, 1),
		Count("tenure", "iterations for which a moved job is tabu", 4, 0),
		sideways(false),
	}
	return local(Method{Name: "ts", Summary: "tabu search with aspiration", Revision: 1, Options: options},
		func(r *Run, w Walk) localSearch {
			return search.Tabu[order.Move]{
				Steps: r.steps(), Candidates: r.Options.Int("candidates"), Tenure: r.Options.Int("tenure"),
				Sideways: r.Options.Bool("sideways"), Jobs: r.Len(), Moved: w.Moved,
			}
		})
}

// local completes a local search with the options that all of them share.
func local(m Method, configure func(*Run, Walk) localSearch) Method {
	shared := []solvers.Option{
		stepsOption(),
		probability("swaps", "share of the moves that are swaps; the others are insertions", swaps),
		{Name: "reach", Help: "the most positions that a job moves at once; if unset, n", Kind: solvers.Integer, Range: solvers.AtLeast(1)},
	}
	m.Options = append(shared, m.Options...)
	m.Solve = func(r *Run) {
		w := r.Walk(r.Best, order.Neighbourhood{Swaps: r.Options.Float("swaps"), Reach: r.reach()})
		configure(r, w).Run(w, r.Rand, r.Budget)
		r.Try(w.Kept())
	}
	return m
}

func stepsOption() solvers.Option {
	return solvers.Option{
		Name: "steps", Help: fmt.Sprintf("moves tried; if unset, %d·n and at most 1e9/reach", stepsPerJob),
		Kind: solvers.Integer, Range: solvers.AtLeast(0),
	}
}

func (r *Run) steps() int { return r.Budget.Steps(r.ownSteps()) }

func (r *Run) ownSteps() int {
	if r.Options.Has("steps") {
		return r.Options.Int("steps")
	}
	return min(stepsPerJob*r.Len(), maxEffort/r.reach())
}

func (r *Run) reach() int {
	if r.Options.Has("reach") {
		return min(r.Options.Int("reach"), r.Len())
	}
	return r.Len()
}

func coolingOptions(level string, start float64) []solvers.Option {
	several := solvers.AtLeast(1).AtMost(1e9) // so that phases × rounds fits an int
	return []solvers.Option{
		{Name: level, Help: "first " + level + ", as a multiple of the mean change in cost of a random move",
			Default: fmt.Sprint(start), Range: solvers.AtLeast(0)},
		{Name: "cooling", Help: "factor on the " + level + " after each phase", Default: fmt.Sprint(coolingRate), Range: solvers.Above(0).AtMost(1)},
		{Name: "phases", Help: "number of " + level + "s in a round", Kind: solvers.Integer, Default: strconv.Itoa(phases), Range: several},
		{Name: "rounds", Help: fmt.Sprintf("times that the cooling runs; if unset, one for every %d·n steps", roundStepsPerJob), Kind: solvers.Integer, Range: several},
		Count("samples", "random moves from which the mean change in cost is taken", samples, 1),
	}
}

func (r *Run) cooling(level string, w Walk) search.Cooling {
	steps := r.ownSteps()
	if left, _ := r.Budget.NodesLeft(); r.steps() == search.Unlimited {
		steps = int(min(int64(steps), left)) // a longer budget makes the rounds longer, and a shorter one fewer
	}
	rounds := max(steps/(roundStepsPerJob*r.Len()), 1)
	if r.Options.Has("rounds") {
		rounds = r.Options.Int("rounds")
	}
	return search.Cooling{
		Start:  r.Options.Float(level) * meanChange(w, r.Options.Int("samples"), r.Rand, r.Budget),
		Factor: r.Options.Float("cooling"), Steps: r.steps(), Phases: r.Options.Int("phases"), Reheats: rounds - 1,
	}
}

// meanChange estimates by how much a move changes the cost, when it does. Temperatures
// are multiples of that, so that one default suits every problem and unit.
func meanChange(w Walk, samples int, rng *solvers.Rand, budget *solvers.Budget) float64 {
	sum, changes := 0.0, 0
	for i := 0; i < samples && budget.Node(); i++ {
		if delta := w.Delta(w.Draw(rng), math.Inf(1)); delta != 0 && !math.IsInf(delta, 0) {
			sum += math.Abs(delta)
			changes++
		}
	}
	return sum / float64(max(changes, 1))
}

func sideways(value bool) solvers.Option {
	return solvers.Option{Name: "sideways", Help: "also take moves that leave the cost as it is", Kind: solvers.Flag, Default: strconv.FormatBool(value)}
}

// Count returns an option that is a whole number.
func Count(name, help string, value, least int) solvers.Option {
	return solvers.Option{Name: name, Help: help, Kind: solvers.Integer, Default: strconv.Itoa(value), Range: solvers.AtLeast(float64(least))}
}

func probability(name, help string, value float64) solvers.Option {
	return solvers.Option{Name: name, Help: help, Default: fmt.Sprint(value), Range: solvers.AtLeast(0).AtMost(1)}
}
