// Package labeldp is the label DP: dynamic programming over sets of jobs, after Held and
// Karp (1962), with several labels for each set.
//
// Under a [solvers.Model], what the remaining jobs cost depends only on which jobs
// came before them and on when those ended. So of all the orders of one set, only
// the labels (time, cost) on the Pareto front matter. The sets are built in layers,
// one more job at a time, and only two layers are held at once.
package labeldp

import (
	"math"
	"runtime"

	"github.com/schedlab/schedlab/solvers"
)

// A Search describes one run of the DP. Model and Jobs are all that it needs; the
// other fields are for problems with bounds or dominance rules.
//
// The hooks get rest, the jobs not yet sequenced. It is in increasing order, is never
// empty, and must be neither changed nor kept.
type Search struct {
	Model solvers.Model
	Jobs  int
	// Work is the field "p", which [solvers.Prefix] sums, or nil if there is none.
	Work []float64
	// UsesPrevious shows the model the previous job. A set then has a front for each last job.
	UsesPrevious bool

	// Next returns the jobs that may come next. Some best order of rest after the
	// prefix must start with one of them. The result may share memory with rest.
	Next func(before solvers.Prefix, rest []int) []int
	// Bound returns a lower bound on what rest costs after the prefix. A model whose
	// costs are never negative may return 0, and so prune and get an [Outcome.Bound].
	Bound func(before solvers.Prefix, rest []int) float64
	// Branches, beside Bound and without Next, gives each job a lower bound on what rest costs if that one is next.
	// That spares a search with many jobs most of the labels that it would drop.
	Branches func(before solvers.Prefix, rest []int, bounds []float64)
	// Delay returns the most that any order of rest can cost more if the prefix ends
	// at the later time. A label that is later, but cheaper by that much, dominates.
	Delay func(before solvers.Prefix, later float64, rest []int) float64
	// Advance, beside Delay, returns the least that any order of rest costs less if the prefix ends
	// at the earlier time. A label that is earlier, and dearer by no more than that, dominates.
	Advance func(before solvers.Prefix, earlier float64, rest []int) float64

	// Reserved is the bytes that the hooks' tables take of the memory limit.
	Reserved int64

	// Incumbent is the cost of a known order. Only cheaper ones are sought.
	Incumbent *float64
	// Width, if positive, makes this a beam search, as in Ow and Morton (1988): each layer
	// keeps that many labels, those of least cost plus Bound.
	Width int
}

// An Outcome is what a [Search] found.
type Outcome struct {
	// Order is nil if the search was stopped, or found nothing below the incumbent.
	Order []int
	// Cost is that of Order, or else the incumbent's, or else +Inf.
	Cost float64
	// Bound is a lower bound on the cost of every order, or −Inf. It is +Inf if none is feasible.
	Bound float64
	// Proved says that no order costs less than Cost. A beam proves that too if
	// nothing that it cut could have done better.
	Proved bool
}

// Run searches until it is done or the budget stops it. Each label made is a node.
func (s Search) Run(budget *solvers.Budget) Outcome {
	r := newRun(s, budget)
	out := r.search()
	// A wider search often follows, and must not find this one's tables still in memory.
	if r.memory.bytes > budget.Memory()/32 && !budget.Stopped() {
		r.current, r.next, r.history = nil, nil, arena[link]{}
		runtime.GC()
	}
	return out
}

func (r *run) search() Outcome {
	out := Outcome{Cost: r.incumbent, Bound: math.Inf(-1)}
	if !r.start() {
		return out
	}
	for ; r.depth < r.size && r.current.sets.len > 0; r.depth++ {
		least, ok := r.prune()
		if !ok {
			return out
		}
		// An optimal order passes through this layer, was cut, or is the incumbent.
		if r.Bound != nil {
			out.Bound = max(out.Bound, min(least, r.leastCut, r.incumbent))
		}
		if !r.expand() {
			return out
		}
		r.current, r.next = r.next, r.current
	}
	if best := r.cheapest(); best != nil && best.cost < out.Cost {
		out.Order, out.Cost = r.order(best.link), best.cost
	}
	out.Bound = max(out.Bound, min(out.Cost, r.leastCut))
	out.Proved = out.Bound >= out.Cost && !math.IsInf(out.Cost, 1)
	return out
}
