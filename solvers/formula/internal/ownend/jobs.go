// Package ownend serves problems whose durations, releases and setups are fixed, and whose costs
// and conditions depend on each job's own end: it times an order in which jobs may wait, and
// tabulates the costs for the methods that index time.
//
// Times are whole numbers of a unit. A job's setup counts as the first part of its length, unless it
// depends on the job before. Only the tables know such setups.
package ownend

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/schedlab/schedlab/solvers/formula/internal/interval"
	"github.com/schedlab/schedlab/solvers/formula/internal/model"
	"github.com/schedlab/schedlab/solvers/internal/units"
)

// maxTime is the most units that a float64 still counts safely.
const maxTime = 1 << 50

var errNoUnit = errors.New("the times have no common unit; round them")

// Jobs are an instance's jobs on its grid of time.
type Jobs struct {
	// Idle says that a job may start later than it could.
	Idle bool

	model *model.Model
	frame model.Frame
	box   model.Box
	unit  units.Unit
	// length includes the setup, and earliest is the first possible end.
	duration, length, earliest []float64
	work                       float64
	// between is set if setups depend on the job before, as by [model.Model.Setups].
	between [][]int
	// Each order has a best schedule between origin and horizon.
	origin, horizon float64
	// seams are where empty time is left out. All times above count without it.
	seams []seam
}

// New puts the jobs on the grid of idle time or, if that is 0, on the grid of their own times.
// The error says why there is no such grid, or no horizon.
func New(m *model.Model, idle float64) (*Jobs, error) {
	durations, setups, releases := m.Values(m.Duration), m.Values(m.Setup), slices.Clone(m.Values(m.Release))
	between := m.Setups()
	if between != nil {
		setups = make([]float64, m.Jobs)
	} else if !m.Setup.Fixed() {
		return nil, errors.New("the setups are no table of neighbours")
	}
	for j := range releases {
		releases[j] = max(releases[j], setups[j])
	}
	unit, ok := units.Of(append(between, durations, setups, releases)...)
	if idle > 0 {
		unit, ok = units.Of([]float64{idle})
	}
	if !ok {
		return nil, errNoUnit
	}
	js := &Jobs{Idle: idle > 0, model: m, unit: unit, origin: math.Inf(1)}
	for j := range m.Jobs {
		times := [...]float64{durations[j], setups[j], releases[j]}
		for i, key := range [...]string{"duration", "setup", "release"} {
			count := math.Round(unit.Count(times[i]))
			if !m.Equal(unit.Value(count), times[i]) {
				return nil, fmt.Errorf("the %s of job %d is %v, which is no multiple of %v; give idle a finer grid that divides it", key, j+1, times[i], unit.Size())
			}
			times[i] = count
		}
		duration, length, earliest := times[0], times[0]+times[1], times[0]+times[2]
		js.duration, js.length, js.earliest = append(js.duration, duration), append(js.length, length), append(js.earliest, earliest)
		js.work, js.origin, js.horizon = js.work+length, min(js.origin, earliest-length), max(js.horizon, earliest-length)
	}
	lastRelease := js.horizon
	if between != nil {
		if err := js.separate(between); err != nil {
			return nil, err
		}
	}
	if js.Idle {
		if err := js.allowWaiting(); err != nil {
			return nil, err
		}
	}
	setupTime := js.horizon - lastRelease
	if js.horizon += js.work; js.horizon > maxTime {
		return nil, fmt.Errorf("the schedule may last over 10^15 steps of %v; use a coarser grid", unit.Size())
	}
	if !js.Idle {
		js.shorten(setupTime)
	}
	return js, nil
}

// separate takes the setups between jobs, and moves origin and horizon to make room for the longest.
func (js *Jobs) separate(setups [][]float64) error {
	longest := make([]float64, len(js.length))
	for _, row := range setups {
		counts := make([]int, len(row))
		for j, setup := range row {
			count := math.Round(js.unit.Count(setup))
			if count > maxTime || !js.model.Equal(js.unit.Value(count), setup) {
				return errNoUnit
			}
			counts[j], longest[j] = int(count), max(longest[j], count)
		}
		js.between = append(js.between, counts)
	}
	js.origin, js.horizon = max(js.origin-slices.Max(longest), 0), js.horizon+floats.Sum(longest)
	return nil
}

// allowWaiting moves horizon, which so far leaves out the work, and origin.
//
// Of an order's best schedules take the earliest. The job after its last idle time would lose by
// ending sooner, so it ends before its cost has begun to rise for good. Likewise in the latest best
// schedule, the job before the first idle time between jobs ends after its cost has ceased to fall.
func (js *Jobs) allowWaiting() error {
	for j, length := range js.length {
		rises := func(start float64) bool { return js.monotone(j, start+length, math.Inf(1), 1) }
		if rises(js.horizon) {
			continue
		}
		step := 1.0
		for ; !rises(js.horizon + step); step *= 2 {
			if step > maxTime {
				return fmt.Errorf("the formulas do not show that job %d ever ceases to gain by waiting, so there may be no best schedule; "+
					"give it a deadline in subject_to, such as C <= 1000", j+1)
			}
		}
		js.horizon = bisect(js.horizon+step, js.horizon, rises)
	}
	falling := js.horizon + js.work
	for j, earliest := range js.earliest {
		falls := func(end float64) bool { return end <= earliest || js.monotone(j, earliest, end, -1) }
		if !falls(falling) {
			falling = bisect(earliest, falling, falls)
		}
	}
	js.origin = max(js.origin, falling-js.work)
	for j, length := range js.length {
		js.earliest[j] = max(js.earliest[j], js.origin+length)
	}
	return nil
}

// bisect returns a whole number that passes a test and is next to one that fails, given one of each.
func bisect(passes, fails float64, test func(float64) bool) float64 {
	for math.Abs(passes-fails) > 1 {
		if middle := math.Floor((passes + fails) / 2); test(middle) {
			passes = middle
		} else {
			fails = middle
		}
	}
	return passes
}

// ending returns the box of a job that ends in that range, until the next call.
func (js *Jobs) ending(job int, from, to float64) *model.Box {
	b, duration := &js.box, js.duration[job]
	b.Job, b.Duration = job, interval.Point(js.unit.Value(duration))
	from, to = js.restored(from), js.restored(to)
	b.End = interval.Between(js.unit.Value(from), js.unit.Value(to))
	b.Start = interval.Between(js.unit.Value(from-duration), js.unit.Value(to-duration))
	return b
}

// slope is that of a formula as the whole job moves.
func (js *Jobs) slope(e *model.Expr, b *model.Box) interval.Interval {
	return js.model.Slope(e, model.Start|model.End, b)
}

// monotone reports whether a job that ends in that range is sure not to gain by moving within it,
// later (1) or sooner (−1).
func (js *Jobs) monotone(job int, from, to, direction float64) bool {
	m, b := js.model, js.ending(job, from, to)
	rises := func(e *model.Expr) bool { return js.slope(e, b).Mul(interval.Point(direction)).Lo >= 0 }
	return m.Range(m.Violation, b).Lo > 0 || rises(m.Cost) && rises(m.Violation)
}

// at returns a job's cost and violation at an end.
func (js *Jobs) at(job int, end float64) (cost, violation float64) {
	return js.model.At(&js.frame, job, js.unit.Value(js.restored(end)))
}

// rest returns what the objective and the violation have besides the jobs' own, which is fixed.
func (js *Jobs) rest() (cost, violation float64) { return js.model.Finish(&js.frame) }

// Objective returns a range that holds the objective of each order's best schedule.
func (js *Jobs) Objective() interval.Interval {
	rest, _ := js.rest()
	sum := interval.Point(rest)
	for j, earliest := range js.earliest {
		sum = sum.Add(js.model.Range(js.model.Cost, js.ending(j, earliest, js.horizon)))
	}
	return sum
}

// Cells returns the number of jobs times the number of times.
func (js *Jobs) Cells() float64 { return float64(len(js.length)) * (js.horizon - js.origin + 1) }
