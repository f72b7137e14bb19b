// Package labels is the label DP for any formulas. A label stands for an order of a set of jobs,
// and carries all that the rest of a schedule can depend on: the time, each done(x) and aggregate,
// and if they matter the last job, the machine and the position.
//
// One label dominates another only as far as [analysis.Facts] allow. What may do harm in both
// directions is part of the state, so that labels which differ in it are never compared.
package labels

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/formula/internal/analysis"
	"github.com/schedlab/schedlab/solvers/formula/internal/bound"
	"github.com/schedlab/schedlab/solvers/formula/internal/interval"
	"github.com/schedlab/schedlab/solvers/formula/internal/model"
)

// A Search is one beam search. The model must need one pass.
type Search struct {
	*analysis.Facts
	Least *bound.Least
	// Before, if set, lists the jobs that must come before each. Relaxation and Capacity may be nil too.
	Before     [][]int
	Relaxation *bound.Relaxation
	Capacity   *bound.Capacity
	// Cutoff is the objective from which a schedule is of no interest.
	Cutoff float64
	// Width is the most labels of a layer that are extended: those of least bound.
	Width int
}

// An Outcome is what a [Search] found.
type Outcome struct {
	// Order is the best below the cutoff, or nil.
	Order []int
	// Open is a lower bound on all schedules below the cutoff that were not looked at: +Inf if there
	// are none, and −Inf if nothing is known.
	Open float64
	// Full says that the memory limit ended the search.
	Full bool
}

// A link ends an order: its last job and machine, and the index of the link before.
type link struct{ parent, job, machine int32 }

type run struct {
	Search
	budget        *solvers.Budget
	frame         model.Frame
	current, next *layer
	links         []link
	rest          []int
	row           []float64
	members       []uint64
	before        []uint64 // a set for each job
	deadlines     bound.Deadlines
	// stretched holds the slope of each job's cost in the time after the next job, and delays their sums.
	stretched, delays []interval.Interval
	depth             int
	best              link
	outcome           Outcome
}

// Run searches until it is done or the budget stops it. Each label made is a node.
func (s Search) Run(budget *solvers.Budget) Outcome {
	shape := newShape(s.Facts)
	r := &run{
		Search: s, budget: budget, current: &layer{shape: shape}, next: &layer{shape: shape}, best: link{job: model.NoJob},
		row: make([]float64, shape.stride), members: make([]uint64, shape.words), outcome: Outcome{Open: math.Inf(1)},
		deadlines: bound.NewDeadlines(s.Facts, s.Cutoff), stretched: make([]interval.Interval, s.Jobs), delays: make([]interval.Interval, s.Jobs),
	}
	for _, jobs := range s.Before {
		set := make([]uint64, shape.words)
		for _, job := range jobs {
			set[job>>6] |= 1 << (job & 63)
		}
		r.before = append(r.before, set...)
	}
	r.start()
	for known := math.Inf(-1); r.depth < s.Jobs && len(r.current.labels) > 0 && r.Improper == nil; r.depth++ {
		least, cutoff, ok := r.grade()
		if ok {
			known = max(known, min(least, r.outcome.Open))
		}
		if !ok || !r.expand(cutoff) {
			r.outcome.Open = known
			break
		}
		r.current, r.next = r.next, r.current
	}
	if r.best.job != model.NoJob {
		r.outcome.Order = r.order(r.best)
	}
	return r.outcome
}

func (r *run) start() {
	r.Reset(&r.frame)
	copy(r.row[firstSum:], r.frame.Sums[:])
	r.row[estimate] = math.Inf(-1)
	if r.Relaxation != nil {
		r.row[multipliers] = floats.Sum(r.Relaxation.Multipliers)
	}
	r.current.reset()
	r.current.offer(label{link: link{parent: none, job: model.NoJob}}, r.members, r.row)
}

// remaining lists the jobs outside a label's set.
func (r *run) remaining(i int) []int {
	r.rest = r.rest[:0]
	for w, word := range r.current.set(i) {
		for out := ^word; out != 0 && 64*w+bits.TrailingZeros64(out) < r.Jobs; out &= out - 1 {
			r.rest = append(r.rest, 64*w+bits.TrailingZeros64(out))
		}
	}
	return r.rest
}

// grade bounds each label, and returns the least bound and the greatest that the beam keeps. It
// waits until the layer is whole, because by then most labels have been dominated.
func (r *run) grade() (least, cutoff float64, ok bool) {
	bounds := make([]float64, 0, len(r.current.labels))
	for i := range r.current.labels {
		row := r.current.row(i)
		if row[estimate] >= r.Cutoff {
			continue
		}
		if r.budget.Stopped() {
			return 0, 0, false
		}
		rest := r.remaining(i)
		costs, others := r.Least.After(row[free], row[firstSum:], rest)
		if r.Capacity != nil {
			costs = max(costs, r.Capacity.After(row[free], rest))
		}
		if r.Relaxation != nil {
			costs = max(costs, r.Relaxation.After(r.depth, row[free])+row[multipliers])
		}
		if row[estimate], row[aggregates] = costs, others; !math.IsInf(costs, 1) {
			row[estimate] += row[cost] + others
		}
		if row[estimate] < r.Cutoff {
			bounds = append(bounds, row[estimate])
		}
	}
	switch {
	case len(bounds) == 0:
		return math.Inf(1), math.Inf(-1), true
	case len(bounds) <= r.Width:
		return slices.Min(bounds), r.Cutoff, true
	}
	slices.Sort(bounds)
	return bounds[0], bounds[r.Width-1], true
}

// expand builds the next layer from the labels that the beam keeps.
func (r *run) expand(cutoff float64) bool {
	if r.next.reset(); r.next.delayed {
		// A delay reaches a job through all that come between, and each may stretch or shrink it.
		stretch := r.Stretch.Pow(interval.Point(float64(max(r.Jobs-r.depth-2, 0)))).Hull(interval.Point(1))
		for job, delay := range r.Delays {
			r.stretched[job] = delay.Mul(stretch)
		}
	}
	ties := r.Width
	for i := range r.current.labels {
		if r.current.row(i)[estimate] < cutoff {
			ties--
		}
	}
	for i := range r.current.labels {
		switch estimate := r.current.row(i)[estimate]; {
		case !(estimate < r.Cutoff):
		case estimate > cutoff || estimate == cutoff && ties <= 0:
			r.outcome.Open = min(r.outcome.Open, estimate)
		default:
			if estimate == cutoff {
				ties--
			}
			if !r.extend(i) {
				return false
			}
		}
	}
	return true
}

// extend appends each remaining job to a label, on its machine or on a later one.
func (r *run) extend(i int) bool {
	parent, rest := &r.current.labels[i], r.remaining(i)
	first, last := int(parent.machine), r.Machines-1
	if r.Uses&model.Machine == 0 { // machines are alike, so none is left empty before one that is not
		last = min(last, first+min(r.depth, 1))
	}
	if r.next.delayed {
		r.findDelays(rest)
	}
	if copy(r.members, r.current.set(i)); r.Before != nil {
		rest = slices.DeleteFunc(rest, r.waits)
	}
	children := len(rest) * (last - first + 1)
	if !r.budget.Nodes(int64(children)) {
		return false
	}
	if r.outcome.Full = !r.next.reserve(children, r.current.bytes()+32*int64(cap(r.links)), r.budget); r.outcome.Full {
		return false
	}
	r.links = append(r.links, parent.link)
	for machine := first; machine <= last; machine++ {
		for _, job := range rest {
			r.append(parent, r.current.row(i), link{int32(len(r.links) - 1), int32(job), int32(machine)})
		}
	}
	return true
}

// findDelays gives each job the slope, in the time at which it ends, of what the others will cost.
func (r *run) findDelays(rest []int) {
	var sum interval.Interval
	for _, job := range rest {
		r.delays[job], sum = sum, sum.Add(r.stretched[job])
	}
	sum = interval.Point(0)
	for _, job := range slices.Backward(rest) {
		r.delays[job], sum = r.delays[job].Add(sum), sum.Add(r.stretched[job])
	}
}

// waits reports whether a job that must come before this one is not among the members.
func (r *run) waits(job int) bool {
	for w, word := range r.members {
		if r.before[job*len(r.members)+w]&^word != 0 {
			return true
		}
	}
	return false
}

func (r *run) append(parent *label, before []float64, last link) {
	f, job, row := &r.frame, int(last.job), r.row
	f.Prev, f.Machine, f.Position, f.Free = int(parent.job), int(parent.machine), int(parent.position), before[free]
	copy(f.Sums[:], before[firstSum:])
	for f.Machine < int(last.machine) {
		r.Open(f)
	}
	added, violation := r.Steps(f, []int{job})
	if f.Improper || math.IsNaN(violation) || violation == 0 && !(math.Abs(added)+f.End <= math.MaxFloat64) {
		r.Improper = r.order(last)
	}
	if violation > 0 || r.Improper != nil {
		return
	}
	if row[cost] = before[cost] + added; r.depth+1 == r.Jobs {
		r.complete(last, row[cost])
		return
	}
	if row[estimate] = math.Inf(-1); r.Relaxation != nil {
		row[multipliers] = before[multipliers] - r.Relaxation.Multipliers[job]
		if costs := r.Relaxation.After(r.depth+1, f.Free); math.IsInf(costs, 1) || row[cost]+costs+row[multipliers]+before[aggregates] >= r.Cutoff {
			return
		}
	}
	row[free] = f.Free
	for k := range row[firstSum:] {
		row[firstSum+k] = f.Sums[k]
	}
	if r.next.delayed {
		r.next.delay(r.delays[job], r.TimeRequired)
	}
	if r.members[job>>6] ^= 1 << (job & 63); !r.deadlines.Missed(f.Free, r.members) {
		r.next.offer(label{link: last, position: int32(f.Position)}, r.members, row)
	}
	r.members[job>>6] ^= 1 << (job & 63)
}

func (r *run) complete(last link, costs float64) {
	switch rest, violation := r.Finish(&r.frame); {
	case violation > 0:
	case violation != 0 || !(math.Abs(rest) <= math.MaxFloat64):
		r.Improper = r.order(last)
	case costs+rest < r.Cutoff:
		r.best, r.Cutoff = last, costs+rest
	}
}

// order returns the order that ends in a link, followed by whatever that leaves out.
func (r *run) order(last link) []int {
	lanes, placed := make([][]int, r.Machines), make([]bool, r.Jobs)
	for l := last; l.job != model.NoJob; l = r.links[l.parent] {
		lanes[l.machine], placed[l.job] = append(lanes[l.machine], int(l.job)), true
	}
	var order []int
	for machine, lane := range lanes {
		if slices.Reverse(lane); machine > 0 {
			order = append(order, r.Jobs+machine-1)
		}
		order = append(order, lane...)
	}
	for job := range placed {
		if !placed[job] {
			order = append(order, job)
		}
	}
	return order
}
