package catalogue

import (
	"math"
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/solvertest"
)

// enumerate returns the optimum of a small instance, with none of the solvers' code.
func enumerate(t *testing.T, p *solvers.Problem, in *solvers.Instance) float64 {
	t.Helper()
	if p.ID != "controllable" {
		return solvertest.Optimum(t, p, in, func(order []int) solvers.Schedule { return earliest(in, order) })
	}
	best := math.Inf(1)
	for order := range solvertest.Orders(in.Len()) {
		best = min(best, cheapestTiming(in, order, 0))
	}
	return best
}

// earliest starts each job in turn as soon as it can, on the first free machine.
func earliest(in *solvers.Instance, order []int) (schedule solvers.Schedule) {
	p, r := in.Columns["p"], in.Columns["r"]
	free := make([]float64, int(min(max(in.Params["machines"], 1), float64(len(order)))))
	left := func(from int) (sum float64) {
		for _, j := range order[from:] {
			sum += p[j]
		}
		return sum
	}
	for i, j := range order {
		machine := slices.Index(free, slices.Min(free))
		start := free[machine]
		if r != nil {
			start = max(start, r[j])
		}
		// Without a learning effect, a is 0 and the factor 1.
		free[machine] = start + p[j]*math.Pow(left(i)/left(0), in.Params["a"])
		schedule = append(schedule, solvers.Slot{Job: j, Machine: machine, Start: start, End: free[machine]})
	}
	return schedule
}

// cheapestTiming costs controllable jobs of one or two durations each. The jobs before
// place i have the durations given.
func cheapestTiming(in *solvers.Instance, order []int, i int, durations ...float64) float64 {
	c := in.Columns
	if i == len(order) {
		return cheapestIdling(c, order, durations)
	}
	j, best := order[i], math.Inf(1)
	for _, x := range slices.Compact([]float64{c["p_min"][j], c["p_max"][j]}) {
		running := c["rate"][j]*x + c["tool"][j]*math.Pow(x, c["exponent"][j])
		best = min(best, running+cheapestTiming(in, order, i+1, append(durations, x)...))
	}
	return best
}

// cheapestIdling tries, for each job, every total of idle time that puts some job on time.
func cheapestIdling(c columns, order []int, durations []float64) float64 {
	slack, end := make([]float64, len(order)), 0.0
	totals := []float64{0}
	for i, j := range order {
		end += durations[i]
		slack[i] = c["d"][j] - end
		totals = append(totals, max(slack[i], 0))
	}
	slices.Sort(totals)
	costs := make([]float64, len(totals))
	for i, j := range order {
		least := math.Inf(1)
		for k, idle := range totals {
			least = min(least, costs[k])
			costs[k] = least + max(c["early"][j]*(slack[i]-idle), c["tardy"][j]*(idle-slack[i]))
		}
	}
	return slices.Min(costs)
}
