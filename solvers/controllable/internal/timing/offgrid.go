package timing

import (
	"math"
	"slices"
)

// roundWork limits the steps of the search for allowed durations.
const roundWork = 1.2e8

// roundOff replaces the convex optimum by the best plan with allowed durations near it.
// It reports whether it found one, and whether it looked far enough to be sure of it.
//
// Call a job's end, less the shortest durations so far, its delay. Each block of jobs
// without idle time starts at 0 or has a job on time, so a delay is whole steps plus one
// of n+1 phases. And some optimum has each delay within n steps of the convex one: were
// they further apart, a run of jobs could move one step in each solution towards the
// other, at no greater cost in sum. That leaves few delays, for a dynamic program.
func (t *Timer) roundOff(plan Plan) (found, complete bool) {
	in, n := t.chain.Instance, len(plan.Order)
	work, phases, sum := make([]float64, n), []float64{0}, 0.0
	for i, j := range plan.Order {
		sum += in.Jobs[j].PMin
		work[i] = sum
		if d := in.Jobs[j].D; d > sum {
			phases = append(phases, math.Mod(d-sum, in.Step))
		}
	}
	slices.Sort(phases)
	phases = slices.Compact(phases)
	reach := min(n+1, int(math.Sqrt(roundWork/8/float64(n)/float64(len(phases)))))
	if reach < 2 || n*len(phases)*reach > 1<<20 || plan.Ends[n-1]/in.Step > 1<<52 {
		return false, false
	}

	// A state is a delay: its index is (steps − base)·len(phases) + phase.
	type choice struct{ state, before, steps int }
	width, rows := len(phases), 2*reach+1
	bases, choices := make([]int, n), make([]choice, n*rows*width)
	end := func(i, state int) float64 {
		return work[i] + float64(bases[i]+state/width)*in.Step + phases[state%width]
	}
	costs, next := make([]float64, rows*width), make([]float64, rows*width)
	running := make([]float64, 2*rows)
	for i, j := range plan.Order {
		if t.chain.Stopped() {
			return false, false
		}
		job := &in.Jobs[j]
		bases[i] = max(0, int((plan.Ends[i]-work[i])/in.Step)-reach)
		shift := bases[i]
		if i > 0 {
			shift -= bases[i-1]
		}
		for apart := range running {
			running[apart] = job.Running(in.Duration(j, min(max(shift+apart-rows, 0), job.Steps)))
		}
		// Each state ends up with the best of those that are no later.
		least, best := math.Inf(1), choice{}
		for state := range next {
			row, phase := state/width, state%width
			finishing := job.Finishing(end(i, state))
			for from := range min(rows, shift+row+1) {
				if cost := costs[from*width+phase] + running[rows+row-from] + finishing; cost < least {
					least, best = cost, choice{state, from*width + phase, min(shift+row-from, job.Steps)}
				}
			}
			// A step to spare also reaches back to the later phases of the last row.
			if last := len(costs) - 1; shift+row >= rows {
				if cost := costs[last] + running[row] + finishing; cost < least {
					least, best = cost, choice{state, last, min(shift+row-rows, job.Steps)}
				}
			}
			next[state], choices[i*len(next)+state] = least, best
		}
		costs, next = next, costs
	}
	state := len(costs) - 1
	if math.IsInf(costs[state], 1) {
		return false, false
	}
	for i, j := range slices.Backward(plan.Order) {
		c := choices[i*len(costs)+state]
		plan.Ends[i], plan.Lengths[i], state = end(i, c.state), in.Duration(j, c.steps), c.before
	}
	return true, reach > n
}
