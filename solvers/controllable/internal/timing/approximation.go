package timing

import (
	"math"
	"slices"
	"sort"

	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
)

// Trim returns the instance without the durations beyond each job's cheapest. Those never
// help: the job could start later, and end as it did.
func Trim(in *machining.Instance) *machining.Instance {
	out := &machining.Instance{Jobs: slices.Clone(in.Jobs), Step: in.Step}
	for j := range out.Jobs {
		job := &out.Jobs[j]
		switch {
		case job.Tool == 0 || job.Exponent == 0 || job.Steps == 0:
			job.Steps = 0
		case job.Rate > 0:
			level := math.Exp((math.Log(job.Tool*-job.Exponent) - math.Log(job.Rate)) / (1 - job.Exponent))
			k := int(min(max((level-job.PMin)/in.Step, 0), float64(job.Steps)))
			if k < job.Steps && level > job.PMin && job.Running(in.Duration(j, k+1)) < job.Running(in.Duration(j, k)) {
				k++
			}
			job.Steps = k
		}
	}
	return out
}

// An Approximation is a piecewise-linear one of a trimmed job's running cost, with
// breakpoints at some of its durations. The cost is convex, so no line passes below an allowed duration's cost.
type Approximation struct {
	breakpoints []float64 // durations, from the shortest to the longest
	slopes      []float64 // between each breakpoint and the next: rising, and none above 0
	cheapest    float64   // the cost of the longest
}

// newApproximation takes the steps in rising order.
func newApproximation(in *machining.Instance, j int, steps []int) Approximation {
	job := &in.Jobs[j]
	f := Approximation{breakpoints: make([]float64, len(steps))}
	for i, k := range steps {
		f.breakpoints[i] = in.Duration(j, k)
	}
	f.breakpoints = slices.Compact(f.breakpoints)
	f.slopes = make([]float64, len(f.breakpoints)-1)
	for i := range f.slopes {
		// A difference of two costs would lose its digits where steps are small.
		x, h := f.breakpoints[i], f.breakpoints[i+1]-f.breakpoints[i]
		f.slopes[i] = min(0, job.Rate+job.Tool*math.Pow(x, job.Exponent)*math.Expm1(job.Exponent*math.Log1p(h/x))/h)
	}
	f.cheapest = job.Running(f.breakpoints[len(f.slopes)])
	return f
}

// Approximate has a breakpoint at every duration if there are at most so many steps, and
// otherwise that many lines, shortest where the cost bends most.
func Approximate(in *machining.Instance, j, lines int) Approximation {
	job := &in.Jobs[j]
	steps := make([]int, min(lines, job.Steps)+1)
	growth := math.Log(in.Duration(j, job.Steps)) - math.Log(job.PMin)
	for i := range steps {
		steps[i] = i
		if job.Steps > lines && i > 0 {
			k := (job.PMin*math.Exp(growth*float64(i)/float64(lines)) - job.PMin) / in.Step
			steps[i] = min(max(int(k), steps[i-1]+1), job.Steps)
		}
	}
	steps[len(steps)-1] = job.Steps
	return newApproximation(in, j, steps)
}

// approximateAround is exact within two steps of k, and its lines double
// in length from there.
func approximateAround(in *machining.Instance, j, k int) Approximation {
	last := in.Jobs[j].Steps
	steps := []int{0, k, last}
	for reach := 1; reach > 0 && reach < last; reach *= 2 {
		steps = append(steps, max(k-reach, 0), k+min(reach, last-k))
	}
	slices.Sort(steps)
	return newApproximation(in, j, steps)
}

// Excess bounds how far the approximation lies above the cost of any allowed duration.
func (f *Approximation) Excess(job *machining.Job, step float64) (excess float64) {
	derivative := func(x float64) float64 { return job.Tool * job.Exponent * math.Pow(x, job.Exponent-1) }
	for i := range f.slopes {
		if a, b := f.breakpoints[i], f.breakpoints[i+1]; b-a > 1.5*step {
			excess = max(excess, (derivative(b)-derivative(a))*(b-a)/4)
		}
	}
	return excess
}

// floor returns the most steps that fit in a duration, forgiving the rounding of times
// as late as end.
func floor(in *machining.Instance, j int, duration, end float64) int {
	job := &in.Jobs[j]
	k := (duration - job.PMin + min(rounding*end, in.Step/2)) / in.Step
	return int(min(max(k, 0), float64(job.Steps)))
}

// duration returns the duration of a job that ends then. turns[i] is when the jobs before
// it end while it grows along line i.
func (f *Approximation) duration(turns []float64, end float64) float64 {
	i := sort.Search(len(turns), func(i int) bool { return turns[i]+f.breakpoints[i+1] > end })
	if i == len(turns) {
		return f.breakpoints[i]
	}
	return max(f.breakpoints[i], end-turns[i])
}

// Points returns the breakpoints and their costs.
func (f *Approximation) Points() (durations, costs []float64) {
	costs = make([]float64, len(f.breakpoints))
	costs[len(f.slopes)] = f.cheapest
	for i, slope := range slices.Backward(f.slopes) {
		costs[i] = costs[i+1] - slope*(f.breakpoints[i+1]-f.breakpoints[i])
	}
	return f.breakpoints, costs
}

// Steepest returns the most that the cost falls in a unit of time.
func (f *Approximation) Steepest() float64 {
	if len(f.slopes) == 0 {
		return 0
	}
	return -f.slopes[0]
}
