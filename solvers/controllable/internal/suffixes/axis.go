package suffixes

import (
	"math"
	"slices"
	"sort"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
	"github.com/schedlab/schedlab/solvers/controllable/internal/timing"
)

// mostCells keeps an ascent on the cells' prices within reach of the r-algorithm.
const mostCells = 500

// An axis is rising times, which divide the horizon into cells.
type axis []float64

func meanDuration(schedule solvers.Schedule) (mean float64) {
	for _, slot := range schedule {
		mean += (slot.End - slot.Start) / float64(len(schedule))
	}
	return mean
}

// newAxis has short cells where a good schedule has short jobs, and long ones far from it.
func newAxis(schedule solvers.Schedule, origin, horizon float64) axis {
	mean := meanDuration(schedule)
	a := axis{origin, horizon, schedule[0].Start - 2*mean, schedule[len(schedule)-1].End + 2*mean}
	for _, slot := range schedule {
		a = append(a, slot.Start, slot.End)
	}
	for i, t := range a {
		a[i] = min(max(t, origin), horizon)
	}
	slices.Sort(a)
	a = slices.CompactFunc(a, func(s, t float64) bool { return math.Abs(s-t) < 1e-3*mean })
	a = append(a[:max(len(a)-1, 1)], horizon)
	for most := 8.0; ; most-- {
		if divided := a.divided(mean/3, most); len(divided) <= mostCells {
			return divided
		}
	}
}

// cell returns the last cell that begins no later than t, or the first.
func (a axis) cell(t float64) int {
	return sort.Search(len(a)-2, func(c int) bool { return a[c+1] > t })
}

// divided splits each cell into equal parts no longer than the width, but into at most so many.
func (a axis) divided(width, most float64) axis {
	var out axis
	for c, from := range a[:len(a)-1] {
		length := a[c+1] - from
		parts := min(math.Ceil(length/width), most)
		for i := 0.0; i < parts; i++ {
			out = append(out, from+length*i/parts)
		}
	}
	return slices.Compact(append(out, a[len(a)-1]))
}

// A moment is a time, as a cell and the time since that began.
type moment struct {
	cell  int
	since float64
}

// seek returns the moment of a time, looking from a cell near it.
func (a axis) seek(cell int, t float64) moment {
	for cell > 0 && a[cell] > t {
		cell--
	}
	for cell < len(a)-2 && a[cell+1] <= t {
		cell++
	}
	return moment{cell, t - a[cell]}
}

// A placement is a job's start and end, with its cost.
type placement struct {
	start, end moment
	cost       float64
}

// placements visits the corners of the regions of starts and ends in which a job's cost and any
// prices on the axis are linear. The sum of the two is least at one of them.
func (a axis) placements(job *machining.Job, f *timing.Approximation, visit func(placement)) {
	durations, costs := f.Points()
	first, last := a[0], a[len(a)-1]
	ending := func(t float64, end moment) {
		finishing, start := job.Finishing(t), end
		for i, x := range durations {
			for ; i > 0 && a[start.cell] > t-x; start.cell-- {
				if since := t - a[start.cell] - durations[i-1]; since > 0 {
					visit(placement{moment{start.cell, 0}, end, finishing + costs[i-1] + (costs[i]-costs[i-1])*since/(x-durations[i-1])})
				}
				if start.cell == 0 {
					return
				}
			}
			if t-x < first {
				return
			}
			start = a.seek(start.cell, t-x)
			visit(placement{start, end, finishing + costs[i]})
		}
	}
	if first < job.D && job.D < last {
		ending(job.D, a.seek(0, job.D))
	}
	for c, t := range a {
		here := a.seek(min(c, len(a)-2), t)
		ending(t, here)
		end := here
		for i, x := range durations {
			if t+x > last {
				break
			}
			end = a.seek(end.cell, t+x)
			visit(placement{here, end, job.Finishing(t+x) + costs[i]})
		}
	}
}
