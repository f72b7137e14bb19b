package solvers

import (
	"fmt"
	"slices"
)

// ScheduleOf returns the schedule that an order of a completed instance's jobs stands
// for; see [Problem.Arrange]. The order holds indices, from 0. The error says why it is
// no permutation of the jobs, and counts them from 1, as users do.
func (p *Problem) ScheduleOf(in *Instance, order []int) (Schedule, error) {
	if p.Arrange == nil {
		return nil, fmt.Errorf("problem %s cannot make a schedule from an order; give each job's start and end", p.ID)
	}
	n := in.Len()
	places := make([]int, n) // from 1
	for i, job := range order {
		switch {
		case job == -1 && !slices.Contains(order, n-1):
			return nil, fmt.Errorf("the order counts jobs from 0, but they are numbered 1 to %d; add 1 to each", n)
		case job < 0 || job >= n:
			return nil, fmt.Errorf("there is no job %d, which the order has at place %d; jobs are numbered 1 to %d", job+1, i+1, n)
		case places[job] != 0:
			return nil, fmt.Errorf("job %d is in the order twice, at places %d and %d", job+1, places[job], i+1)
		}
		places[job] = i + 1
	}
	if job := slices.Index(places, 0); job >= 0 {
		return nil, fmt.Errorf("job %d is not in the order, which has %d of the %d jobs", job+1, len(order), n)
	}
	return p.Arrange(in, order), nil
}
