package blocks

import (
	"math"

	"github.com/schedlab/schedlab/solvers/formula/internal/analysis"
	"github.com/schedlab/schedlab/solvers/formula/internal/interval"
	"github.com/schedlab/schedlab/solvers/formula/internal/model"
)

// A curve is what is known of a job's cost: its least value, and the lines that it follows up to one
// end and from another. Those cover all of a tardiness, and spare the formula.
type curve struct {
	early, late line
	least       float64
}

// A line holds on one side of its end.
type line struct{ end, cost, slope float64 }

func (l *line) at(end float64) float64 { return l.cost + l.slope*(end-l.end) }

func (s *Search) curveOf(f *analysis.Facts, job int) curve {
	const bisections = 40
	box := f.Box(job)
	c, ends := curve{least: f.Range(f.Cost, box).Lo}, box.End
	slope := func(from, to float64) interval.Interval {
		box.End = interval.Between(min(from, to), max(from, to))
		box.Start = box.End.Add(interval.Point(-s.durations[job]))
		return f.Slope(f.Cost, model.Start|model.End, box)
	}
	// extend follows the line at one end of the range towards the other.
	extend := func(from, towards float64) line {
		l := line{end: math.Inf(int(math.Copysign(1, from-towards)))}
		for holds, i := from, 0; i < bisections && ends.IsFinite(); i++ {
			if middle := (holds + towards) / 2; slope(from, middle).IsPoint() {
				holds, l.end, l.slope = middle, middle, slope(from, middle).Lo
				l.cost, _ = s.At(&s.frame, job, middle)
			} else {
				towards = middle
			}
		}
		return l
	}
	c.early, c.late = extend(ends.Lo, ends.Hi), extend(ends.Hi, ends.Lo)
	return c
}

func (s *Search) cost(job int, end float64) float64 {
	if c := &s.curves[job]; end >= c.late.end {
		return c.late.at(end)
	} else if end <= c.early.end {
		return c.early.at(end)
	}
	cost, _ := s.At(&s.frame, job, end)
	return cost
}

func (s *Search) slope(job int, end float64) float64 {
	if c := &s.curves[job]; end >= c.late.end {
		return c.late.slope
	} else if end <= c.early.end {
		return c.early.slope
	}
	step := s.durations[job] / 1024
	return (s.cost(job, end+step) - s.cost(job, end-step)) / (2 * step)
}
