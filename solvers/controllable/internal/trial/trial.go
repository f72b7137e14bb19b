// Package trial holds what the tests of timing and of optimising share: small awkward
// instances, and their optima by plain enumeration.
package trial

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
)

// Draw returns n jobs with up to so many steps each. Some instances are off the grid, and
// some have zero costs, identical jobs, one due date, or due dates far away.
func Draw(rng *solvers.Rand, n, steps int) *machining.Instance {
	pick := func(values ...float64) float64 { return values[rng.IntN(len(values))] }
	in := &machining.Instance{Step: pick(0.01, 0.25, 1, 3000)}
	off, common, far := pick(0, 0, 1, 2), rng.IntN(6) == 0, pick(0, 0, 0, 500)
	time := func(low, high int) float64 {
		x := float64(rng.Between(low, high))
		switch off {
		case 1:
			x += rng.Float64()
		case 2:
			x += pick(0, 0.5)
		}
		return x * in.Step
	}
	for j := range n {
		job := machining.Job{
			PMin: time(1, 6), Steps: rng.IntN(steps + 1), D: far*in.Step + time(-2, (5+steps/2)*n),
			Early: pick(0, 1, 5, 40.5), Tardy: pick(0, 2, 7, 80), Rate: pick(0, 1, 4), Exponent: pick(-1, -0.3, -2),
		}
		job.Tool = pick(0, 30, 400) * math.Pow(in.Step, 1-job.Exponent)
		if j > 0 && common {
			job.D = in.Jobs[0].D
		}
		if j > 0 && rng.IntN(6) == 0 {
			job = in.Jobs[j-1]
		}
		in.Jobs = append(in.Jobs, job)
	}
	return in
}

// Distort gives an instance an outlier, an offset, or times that just miss their unit.
func Distort(rng *solvers.Rand, in *machining.Instance) *machining.Instance {
	one, kind := &in.Jobs[rng.IntN(len(in.Jobs))], rng.IntN(8)
	switch kind {
	case 0:
		one.Early, one.Tardy = 1e6*one.Early, 1e6*one.Tardy
	case 1:
		one.PMin *= 1000
	case 2:
		one.PMin, one.Tool = one.PMin/1000, one.Tool/1e4
	case 3:
		one.D += 1e5 * in.Step
	}
	for j := range in.Jobs {
		switch job := &in.Jobs[j]; kind {
		case 4:
			job.D += 1e6 * in.Step
		case 5:
			job.PMin, job.D = job.PMin+1e-6*in.Step*rng.Float64(), job.D-1e-6*in.Step*rng.Float64()
		case 6:
			job.Early = 0
		case 7:
			job.D /= 4
		}
	}
	return in
}

// Cost returns the least cost of an order, by trying all durations.
func Cost(in *machining.Instance, order []int) float64 {
	packed := make([]float64, len(order))
	var extend func(i int, t float64) float64
	extend = func(i int, t float64) float64 {
		if i == len(order) {
			return withIdleTime(in, order, packed)
		}
		j, least := order[i], math.Inf(1)
		for k := range in.Jobs[j].Steps + 1 {
			packed[i] = t + in.Duration(j, k)
			least = min(least, in.Jobs[j].Running(in.Duration(j, k))+extend(i+1, packed[i]))
		}
		return least
	}
	return extend(0, 0)
}

// withIdleTime tries every total of idle time that puts some job on time.
func withIdleTime(in *machining.Instance, order []int, packed []float64) float64 {
	idle := make([]float64, len(order)+1)
	for i, j := range order {
		idle[i] = max(0, in.Jobs[j].D-packed[i])
	}
	slices.Sort(idle)
	costs := make([]float64, len(idle))
	for i, j := range order {
		least := math.Inf(1)
		for k := range costs {
			least = min(least, costs[k])
			costs[k] = least + in.Jobs[j].Finishing(packed[i]+idle[k])
		}
	}
	return slices.Min(costs)
}

// Feasible reports whether a schedule has each job once, in turn, at an allowed duration.
func Feasible(in *machining.Instance, schedule solvers.Schedule) bool {
	seen, free := map[int]bool{}, 0.0
	for _, slot := range schedule {
		job := &in.Jobs[slot.Job]
		k := min(max(int(math.Round((slot.End-slot.Start-job.PMin)/in.Step)), 0), job.Steps)
		if slot.Start < free || slot.CheckDuration(in.Duration(slot.Job, k)) != nil {
			return false
		}
		seen[slot.Job], free = true, slot.End
	}
	return len(schedule) == len(in.Jobs) && len(seen) == len(in.Jobs)
}

// Near reports whether two costs agree, up to the rounding of the instance's times.
func Near(in *machining.Instance, a, b float64) bool {
	return math.Abs(a-b) <= solvers.Tolerance*max(a, b)+1e-12*in.Horizon()
}
