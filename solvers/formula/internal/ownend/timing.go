package ownend

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/pqueue"
)

// maxStates keeps the DP that times one order within some hundredths of a second.
const maxStates = 1 << 20

// A Timer finds the best times for orders. It chooses each job's delay, which is the idle time
// since the origin. Delays never fall along a machine, so this is isotonic regression.
type Timer struct {
	*Jobs
	// knots is set if all costs are piecewise linear, and convex if they are convex too.
	knots  [][]float64
	convex []convex
	// states is the most that the exact DP may have for an order.
	states float64
	// known holds orders whose best ends were found on the tables.
	known []plan
	// best is the best order so far. A solver asks for it again when its time is up.
	best struct {
		score
		order []int
		ends  []float64
	}

	// For each position of a machine: its end with no delay, its least delay, and its delay.
	packed, least, delays []float64
	ends, choices         []float64
	kinks                 pqueue.Queue[float64]
	layers                []state
}

// NewTimer finds the pieces of the costs, if jobs may wait.
func NewTimer(js *Jobs) *Timer {
	n := len(js.length)
	t := &Timer{Jobs: js, states: js.Cells(), ends: make([]float64, n), packed: make([]float64, n), least: make([]float64, n), delays: make([]float64, n)}
	if !js.Idle {
		return t
	}
	all, count := make([][]float64, n), 0
	for j := range all {
		if all[j] = js.knots(j); all[j] == nil {
			return t
		}
		count += len(all[j])
	}
	t.knots, t.states = all, float64(n)*float64(count)
	for j, knots := range all {
		c, ok := js.convexOf(j, knots)
		if !ok {
			t.convex = nil
			break
		}
		t.convex = append(t.convex, c)
	}
	return t
}

// Exact reports whether the times are sure to be the best. If not, they are only good.
func (t *Timer) Exact() bool { return !t.Idle || t.convex != nil || t.states <= maxStates }

// Effort returns about how many costs it takes to judge an order.
func (t *Timer) Effort() float64 {
	if t.convex != nil {
		return 4 * float64(len(t.ends))
	}
	return min(t.states, maxStates)
}

// Linear reports whether the costs are piecewise linear, so that timing takes no longer on a finer grid.
func (t *Timer) Linear() bool { return t.knots != nil }

// Judge returns the objective of an order at its best times, and how far it is from feasible.
func (t *Timer) Judge(order []int) (objective, violation float64) {
	objective, violation = t.rest()
	for job, end := range t.time(order) {
		own := t.score(job, end)
		objective, violation = objective+own.cost, violation+own.violation
	}
	if now := (score{violation, objective}); t.best.order == nil || now.below(t.best.score) {
		t.best.score, t.best.order, t.best.ends = now, slices.Clone(order), slices.Clone(t.ends)
	}
	return objective, violation
}

// Schedule gives an order its best times.
func (t *Timer) Schedule(order []int) solvers.Schedule {
	ends, schedule, machine := t.time(order), make(solvers.Schedule, 0, len(order)), 0
	for _, job := range order {
		if job >= len(ends) {
			machine++
			continue
		}
		end := t.restored(ends[job])
		schedule = append(schedule, solvers.Slot{Job: job, Machine: machine, Start: t.unit.Value(end - t.duration[job]), End: t.unit.Value(end)})
	}
	return schedule
}

// time returns each job's end, until the next call.
func (t *Timer) time(order []int) []float64 {
	for _, p := range t.known {
		if slices.Equal(order, p.order) {
			for i, j := range order {
				t.ends[j] = t.origin + float64(p.ends[i])
			}
			return t.ends
		}
	}
	if slices.Equal(order, t.best.order) {
		copy(t.ends, t.best.ends)
		return t.ends
	}
	from := 0
	for i := range len(order) + 1 {
		if i == len(order) || order[i] >= len(t.ends) {
			t.timeMachine(order[from:i])
			from = i + 1
		}
	}
	return t.ends
}

func (t *Timer) timeMachine(jobs []int) {
	end, least := t.origin, 0.0
	for i, j := range jobs {
		end += t.length[j]
		if least = max(least, t.earliest[j]-end); t.convex != nil {
			least = max(least, t.convex[j].first-end)
		}
		t.packed[i], t.least[i], t.delays[i] = end, least, least
	}
	switch most := t.horizon - end; {
	case !t.Idle || len(jobs) == 0:
	case t.convex != nil:
		t.delayConvex(jobs)
	case t.Exact():
		t.delayExactly(jobs, most)
	default:
		t.delayRoughly(jobs, most)
	}
	for i, j := range jobs {
		t.ends[j] = t.packed[i] + t.delays[i]
	}
}

// delayConvex takes O(n log n). The least cost of the jobs so far, as a function
// of the most delay, is convex and ends flat. A heap holds its kinks, the latest first.
func (t *Timer) delayConvex(jobs []int) {
	for i, j := range jobs {
		if t.packed[i]+t.least[i] > t.convex[j].last {
			return // no times meet the conditions, and the earliest come nearest
		}
	}
	heap := t.kinks[:0]
	for i, j := range jobs {
		c, most := &t.convex[j], t.convex[j].last-t.packed[i]
		for _, k := range c.kinks {
			if delay := k.time - t.packed[i]; delay > t.least[i] {
				heap.Push(-delay, k.rise)
			}
		}
		slope := c.slope
		for len(heap) > 0 && (-heap[0].Key > most || heap[0].Value <= slope) {
			slope -= heap.Pop()
		}
		if slope < 0 {
			heap.Push(-most, -slope)
		} else if len(heap) > 0 {
			heap[0].Value -= slope
		}
		if len(heap) > 0 {
			t.delays[i] = max(t.least[i], -heap[0].Key)
		}
	}
	for i := len(jobs) - 2; i >= 0; i-- {
		t.delays[i] = min(t.delays[i], t.delays[i+1])
	}
	t.kinks = heap
}

// delayExactly tries every delay or, for piecewise linear costs, those that put some job on a knot:
// a block of jobs with none on a knot can move one way at no loss.
func (t *Timer) delayExactly(jobs []int, most float64) {
	t.choices = append(t.choices[:0], 0, most)
	choices := t.choices
	for delay := 1.0; t.knots == nil && delay < most; delay++ {
		choices = append(choices, delay)
	}
	for i := 0; t.knots != nil && i < len(jobs); i++ {
		for _, knot := range t.knots[jobs[i]] {
			choices = append(choices, min(max(knot-t.packed[i], 0), most))
		}
	}
	slices.Sort(choices)
	t.choices = slices.Compact(choices)
	t.delayAmong(jobs, func(i int) []float64 {
		first, _ := slices.BinarySearch(t.choices, t.least[i])
		return t.choices[first:]
	})
}

// delayRoughly tries a few delays about each job's own, in ever finer steps.
func (t *Timer) delayRoughly(jobs []int, most float64) {
	const reach = 3
	var choices [2*reach + 1]float64
	for step := most; step > 1; {
		step = math.Ceil(step / reach)
		t.delayAmong(jobs, func(i int) []float64 {
			for k := range choices {
				choices[k] = min(max(t.delays[i]+float64(k-reach)*step, t.least[i]), most)
			}
			return choices[:]
		})
	}
}

// A score ranks by violation first.
type score struct{ violation, cost float64 }

func (a score) below(b score) bool {
	return a.violation < b.violation || a.violation == b.violation && a.cost < b.cost
}

// score keeps sums finite. An end with no proper value counts as the best, so that the checker
// meets it, and names the job and the formula.
func (t *Timer) score(job int, end float64) score {
	const huge = 1e150
	cost, violation := t.at(job, end)
	if math.IsNaN(violation) {
		return score{0, -huge}
	} else if math.IsNaN(cost) {
		cost = -huge
	}
	return score{min(violation, huge), min(max(cost, -huge), huge)}
}

// A state is a job's delay, with the best score of the jobs up to it and the state before that gives it.
type state struct {
	score
	delay  float64
	before int
}

// delayAmong is the DP over each position's choices of delay, which must be sorted. It keeps only
// the states that beat all those with less delay.
func (t *Timer) delayAmong(jobs []int, choices func(position int) []float64) {
	t.layers = append(t.layers[:0], state{})
	states, from := t.layers, 0
	for i, j := range jobs {
		before, to := from, len(states)
		for _, delay := range choices(i) {
			for before+1 < to && states[before+1].delay <= delay {
				before++
			}
			if states[before].delay > delay {
				continue
			}
			own := t.score(j, t.packed[i]+delay)
			sum := score{states[before].violation + own.violation, states[before].cost + own.cost}
			if len(states) == to || sum.below(states[len(states)-1].score) {
				states = append(states, state{sum, delay, before})
			}
		}
		from = to
	}
	for i, at := len(jobs)-1, len(states)-1; i >= 0; i, at = i-1, states[at].before {
		t.delays[i] = states[at].delay
	}
	t.layers = states
}
