package normal

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/units"
)

// mostParts keeps small what it takes to start a solver on each.
const mostParts = 16

// Split is [Apply] for a problem in which jobs affect each other only by taking a machine's time. Where
// no schedule can bridge the time between two dates, the solvers take the jobs on each side by themselves.
// They must always find a schedule.
func Split(p *solvers.Problem, form func(*solvers.Instance) *Form, names ...string) *solvers.Problem {
	return wrap(p, names, func(solve solveFunc, call solvers.Call) (solvers.Answer, error) {
		f := form(call.Instance)
		if len(f.intervals) == 1 {
			return f.solve(p, solve, call)
		}
		return solveParts(p, f.parts(), call, func(call solvers.Call) (solvers.Answer, error) {
			return form(call.Instance).solve(p, solve, call)
		})
	})
}

// parts returns the jobs of each interval, or of each run of them, the fewest first.
func (f *Form) parts() [][]int {
	parts := make([][]int, min(len(f.intervals), mostParts))
	for j, date := range f.Columns[f.date] {
		k := f.intervalAt(date) * len(parts) / len(f.intervals)
		parts[k] = append(parts[k], j)
	}
	slices.SortStableFunc(parts, func(a, b []int) int { return len(a) - len(b) })
	return slices.DeleteFunc(parts, func(jobs []int) bool { return len(jobs) == 0 })
}

// solveParts shares the time that is left by the parts' sizes.
func solveParts(p *solvers.Problem, parts [][]int, call solvers.Call, solve solveFunc) (solvers.Answer, error) {
	whole, left := solvers.Answer{Optimal: true}, call.Instance.Len()
	var objective, bound float64
	for _, jobs := range parts {
		own, limits := call, solvers.Limits{}
		own.Instance, own.Improved = subset(call.Instance, jobs), func(float64) {}
		if len(jobs) < left {
			limits.Time = anytime.Share(call.Budget, float64(len(jobs))/float64(left))
		} else { // only now does each job have a place
			own.Improved = anytime.Converting(call.Improved, func(cost float64) float64 { return objective + cost })
		}
		var answer solvers.Answer
		var err error
		call.Budget.Part(limits, func(budget *solvers.Budget) {
			own.Budget = budget
			answer, err = solve(own)
		})
		if err != nil {
			return answer, err
		}
		score, err := p.Verify(own.Instance, answer.Schedule)
		if err != nil {
			return answer, err
		}
		if answer.Optimal {
			bound += score.Objective
		} else {
			bound += *cmp.Or(answer.Bound, new(math.Inf(-1)))
		}
		for _, slot := range answer.Schedule {
			slot.Job = jobs[slot.Job]
			whole.Schedule = append(whole.Schedule, slot)
		}
		objective, left = objective+score.Objective, left-len(jobs)
		whole.Optimal, whole.Message = whole.Optimal && answer.Optimal, cmp.Or(answer.Message, whole.Message)
	}
	if !whole.Optimal {
		whole.Bound = new(bound - mostParts*units.LastBits*math.Abs(bound))
	}
	return whole, nil
}

func subset(in *solvers.Instance, jobs []int) *solvers.Instance {
	part := Copy(in)
	for field, column := range in.Columns {
		part.Columns[field] = make([]float64, len(jobs))
		for i, j := range jobs {
			part.Columns[field][i] = column[j]
		}
	}
	return part
}
