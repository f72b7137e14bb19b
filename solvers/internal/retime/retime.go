// Package retime serves the problems' checkers. It follows a schedule in the instance's own
// unit of time, so that the rounding of the schedule's times never reaches the objective.
package retime

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/units"
)

// A Clock runs a schedule's slots in order of machine and start. The times that it returns
// are counts of its unit.
type Clock struct {
	units.Unit
	// exact says that the data are whole numbers of the unit.
	exact bool
	last  solvers.Slot
	// The last slot ends at end + residue, of which the second is what rounding left out.
	end, residue float64
}

// New returns a clock for releases or due dates, and durations. Dates that lie far outside the
// schedule need not be multiples of its unit, since their last digits cannot matter.
func New(schedule solvers.Schedule, dates []float64, durations ...[]float64) *Clock {
	makespan := 0.0
	for _, slot := range schedule {
		makespan = max(makespan, slot.End)
	}
	far := func(date float64) bool { return date < 0 || date > 2*makespan }
	if slices.ContainsFunc(dates, far) {
		dates = slices.DeleteFunc(slices.Clone(dates), far)
	}
	c := &Clock{last: solvers.Slot{Machine: -1}}
	c.Unit, c.exact = units.Of(append(durations, dates)...)
	return c
}

// Earlier is [solvers.Earlier], but takes no part of a unit worth speaking of for rounding.
func (c *Clock) Earlier(a, b float64) bool {
	return b > a && (solvers.Earlier(a, b) || c.exact && b-a > max(c.Size()/4, units.LastBits/2*b))
}

// Run checks the next slot, and returns its end. A job that starts within rounding of its
// release, or of the end of the job before, starts exactly then.
func (c *Clock) Run(slot solvers.Slot, release, duration float64) (end float64, err error) {
	if slot.Machine != c.last.Machine {
		c.last, c.end, c.residue = solvers.Slot{}, 0, 0
	}
	switch job, end := slot.Job+1, slot.Start+duration; {
	case c.Earlier(slot.Start, release):
		return 0, fmt.Errorf("job %d starts at %v, before its release at %v", job, slot.Start, release)
	case c.Earlier(slot.Start, c.last.End):
		return 0, fmt.Errorf("job %d starts at %v on machine %d, where job %d runs until %v",
			job, slot.Start, slot.Machine+1, c.last.Job+1, c.last.End)
	case !c.Lasts(slot, duration):
		return 0, fmt.Errorf("job %d starts at %v and takes %v, so it ends at %v, not %v", job, slot.Start, duration, end, slot.End)
	}
	c.waitUntil(c.Count(release))
	if c.idles(max(release, c.last.End), slot.Start) {
		c.waitUntil(c.start(slot))
	}
	c.advance(c.Count(duration))
	c.last = slot
	return c.end, nil
}

// Lasts reports whether a slot has that duration. It compares ends, because End − Start has
// lost digits if the times are large.
func (c *Clock) Lasts(slot solvers.Slot, duration float64) bool {
	end := slot.Start + duration
	return !c.Earlier(end, slot.End) && !c.Earlier(slot.End, end)
}

// idles reports whether a job that is ready at one time and starts at another waits on purpose.
func (c *Clock) idles(ready, start float64) bool {
	if c.exact {
		return start-ready > c.Size()/2 || c.Earlier(ready, start)
	}
	return start-ready > units.LastBits*ready
}

// start returns the count of a start that follows idle time.
func (c *Clock) start(slot solvers.Slot) float64 {
	count := c.Count(slot.Start)
	whole := math.Round(count)
	if t := c.Value(whole); c.exact && !c.Earlier(t, slot.Start) && !c.Earlier(slot.Start, t) {
		return whole
	}
	return count
}

func (c *Clock) waitUntil(count float64) {
	if count-c.end > c.residue {
		c.end, c.residue = count, 0
	}
}

// advance adds without loss, by the two-sum of Knuth (1997).
func (c *Clock) advance(count float64) {
	sum := c.end + count
	part := sum - c.end
	lost := c.residue + ((c.end - (sum - part)) + (count - part))
	c.end = sum + lost
	c.residue = lost - (c.end - sum)
}

// Lateness returns by how much the last slot ends after a due date.
func (c *Clock) Lateness(due float64) float64 {
	late := c.end - c.Count(due) + c.residue
	if !c.exact && math.Abs(late) <= units.LastBits*c.end {
		return 0
	}
	return late
}

// Score is [Sum] for costs that are counts of the unit.
func (c *Clock) Score(costs, least []float64) solvers.Score {
	score := Sum(costs, least)
	for j, cost := range costs {
		costs[j] = c.Value(cost)
	}
	score.Objective, score.Fixed = c.Value(score.Objective), c.Value(score.Fixed)
	return score
}

// Sum scores a schedule from each job's cost, and the least that it could cost.
func Sum(costs, least []float64) solvers.Score {
	return solvers.Score{Objective: floats.SumCompensated(costs), Fixed: floats.SumCompensated(least), Costs: costs}
}
