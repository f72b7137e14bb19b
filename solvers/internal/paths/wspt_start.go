package paths

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

// preemptive runs the jobs on one pooled machine that may interrupt them, densest first.
// It returns the mean density at each time, and each job's end.
func (s *instance) preemptive(budget *solvers.Budget) (density []float64, ends []int) {
	density, ends = make([]float64, s.horizon+1), make([]int, len(s.jobs))
	used, full := make([]int, s.horizon+1), s.lastRelease // the tail has no room before full
	for j, job := range s.jobs {
		if budget.Stopped() {
			break
		}
		for t, left := job.R, job.P; left > 0; t++ {
			if t == s.lastRelease {
				t = full
			}
			done := min(left, s.machines-used[t])
			used[t], left, ends[j] = used[t]+done, left-done, t+1
			density[t] += job.W / float64(job.P) * float64(done) / float64(s.machines)
			full = max(full, t)
		}
	}
	return density, ends
}

// capacityDuals returns, for each time, the sum of the dual values of one machine's capacity
// from then on. They are those of the preemptive relaxation: a unit of time is worth the
// least density that it delays, summed over all later times.
func capacityDuals(density []float64) []float64 {
	last := len(density) - 1
	dual, sums, lower := make([]float64, last+1), make([]float64, last+1), []int{last}
	for t := last - 1; t >= 0; t-- {
		for len(lower) > 1 && density[lower[len(lower)-1]] >= density[t] {
			lower = lower[:len(lower)-1]
		}
		next := lower[len(lower)-1]
		dual[t], lower = dual[next]+density[t]*float64(next-t), append(lower, t)
		sums[t] = sums[t+1] + dual[t] - density[t]/2
	}
	return sums
}

// initialMultipliers returns each job's least cost plus the dual value of the capacity that it
// takes. The core is the domain without the starts far from the preemptive schedule's.
func (s *instance) initialMultipliers(d wsptDomain, budget *solvers.Budget) (multipliers []float64, core wsptDomain) {
	density, ends := s.preemptive(budget)
	sums := capacityDuals(density)
	multipliers, core = make([]float64, len(s.jobs)), wsptDomain{tail: make([]window, len(s.jobs))}
	for _, p := range d.head {
		if int(p.start) < ends[p.job]+6*s.longest && !budget.Stopped() {
			core.head = append(core.head, p)
		}
	}
	for j, job := range s.jobs {
		if budget.Stopped() {
			break
		}
		centre := max(ends[j]-job.P/2, s.lastRelease)
		core.tail[j] = d.tail[j].within(window{centre - 2*s.longest, centre + 2*s.longest})
		multipliers[j] = math.Inf(1)
		for _, starts := range [...]window{{job.R, s.lastRelease + 1}, core.tail[j]} {
			for t := starts.first; t < starts.end; t++ {
				multipliers[j] = min(multipliers[j], job.cost(t)+sums[t]-sums[t+job.P])
			}
		}
	}
	return multipliers, core
}

// begin finds multipliers and an incumbent in the core, which is far smaller than the
// root's domain. Only a path through the whole domain gives a bound. It reports whether the core
// misled the ascent, by lacking starts that matter.
func (t *tree) begin(root *branch, d wsptDomain) (misled bool) {
	const share = 0.1 // of the gap
	multipliers, core := t.initialMultipliers(d, t.budget)
	root.multipliers = slices.Clone(multipliers)
	if !t.affordsWSPT(len(d.head)+len(core.head), 8*core.tailSize()) {
		return false
	}
	whole, w := newWSPTNetwork(t.instance, d, false, t.budget), newWSPTNetwork(t.instance, core, true, t.budget)
	if whole == nil || w == nil {
		return false
	}
	// Checkpoints at doubling intervals leave a recent bound and schedule for any limit.
	width := 4
	checkpoint := func(multipliers []float64, seen *spread) {
		width = min(2*width, 128)
		t.beamSearch(w, multipliers, width)
		t.heuristic(seen)
		if bound, ok := whole.bound(multipliers); ok && bound > root.bound {
			root.bound = bound
			copy(root.multipliers, multipliers)
		}
	}
	if checkpoint(multipliers, nil); root.bound <= t.cutoff() {
		value, seen := t.ascend(w, multipliers, 20*len(t.jobs), checkpoint)
		checkpoint(multipliers, seen)
		misled = root.bound <= t.cutoff() && value-root.bound > share*(t.upper-root.bound)
	}
	return misled
}
