package timing

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
)

// A Suffix is the least cost of the last jobs of an order, as a function of the time from which
// they may start. It is level, then rises, and is +Inf after [Suffix.Latest].
type Suffix struct {
	// mirrored is the cost at the negated time.
	mirrored Curve
}

// NewSuffix has no jobs yet. Those put before it end by the horizon.
func NewSuffix(horizon float64) Suffix { return Suffix{Curve{Earliest: -horizon}} }

// Latest returns the last time at which the cost is finite.
func (s *Suffix) Latest() float64 { return -s.mirrored.Earliest }

// Least returns the cost at the level end.
func (s *Suffix) Least() float64 { return s.mirrored.Least }

// Set copies another suffix into the storage of s.
func (s *Suffix) Set(other *Suffix) {
	c := &other.mirrored
	s.mirrored = Curve{c.Earliest, c.Least, append(s.mirrored.pieces[:0], c.pieces...)}
}

// Bytes returns the size of the suffix with its storage.
func (s *Suffix) Bytes() int64 { return 40 + 16*int64(cap(s.mirrored.pieces)) }

// Prepend makes s the suffix of a job and then the jobs of another, which it spoils.
func (s *Suffix) Prepend(after *Suffix, job *machining.Job, f *Approximation) {
	after.mirrored.finish(&machining.Job{D: -job.D, Early: job.Tardy, Tardy: job.Early})
	s.mirrored.merge(&after.mirrored, f, nil)
}

// Clip keeps the cost between two times. It makes the cost level before them, and +Inf after.
func (s *Suffix) Clip(from, to float64) {
	c, low, high := &s.mirrored, -to, -from
	if high = max(high, c.Earliest); high < c.Ideal() {
		c.Least = c.At(high)
		kept := 0
		for c.from(kept) < high {
			kept++
		}
		if c.pieces = c.pieces[:kept]; kept > 0 {
			c.pieces[kept-1].until = high
		}
	}
	if low > c.Earliest {
		gone := 0
		for gone < len(c.pieces) && c.pieces[gone].until <= low {
			gone++
		}
		c.Earliest, c.pieces = low, slices.Delete(c.pieces, 0, gone)
	}
}

// Yield clips s to the times at which it may lie more than a margin below another suffix, and reports
// whether there are any. Only times from the given one count, which is not after Latest.
func (s *Suffix) Yield(other *Suffix, margin, from float64) bool {
	c, o := &s.mirrored, &other.mirrored
	// The same times may have been added in another order.
	outlasts := c.Earliest < o.Earliest-4e-15*math.Abs(o.Earliest)
	if outlasts && c.Ideal() <= o.Earliest {
		return true // s is level wherever the other is finite
	}
	first, last := math.Inf(1), math.Inf(-1)
	if o.Earliest <= -from {
		first, last = c.Beats(o, -margin, max(c.Earliest, o.Earliest), -from)
	}
	if outlasts {
		first, last = c.Earliest, max(last, min(o.Earliest, -from))
	}
	if first > last {
		return false
	}
	s.Clip(-last, -first)
	return true
}

// Minima sets least[i] to the least of s(t) − line(t) from times[i] to times[i+1], where the line
// joins the values at those times. The times rise, and only the last may be after Latest.
func (s *Suffix) Minima(times, values, least []float64) {
	c := &s.mirrored
	i, t, cost := len(c.pieces), min(-c.Ideal(), times[0]), c.Least
	// advance follows the cost to a later time, or to a kink before that.
	advance := func(to float64) {
		for i > 0 && -c.from(i) <= t {
			i--
		}
		next := min(to, -c.from(i))
		t, cost = next, cost-c.slope(i)*(next-t)
	}
	for t < min(times[0], s.Latest()) {
		advance(times[0])
	}
	for k := range least {
		slope := (values[k+1] - values[k]) / (times[k+1] - times[k])
		low := cost - values[k]
		for t < min(times[k+1], s.Latest()) {
			advance(times[k+1])
			low = min(low, cost-values[k]-slope*(t-times[k]))
		}
		least[k] = low
	}
}

// Join returns the least cost of the jobs of a curve and then those of s.
func (s *Suffix) Join(before *Curve) float64 {
	c, t := &s.mirrored, before.Earliest
	if t > s.Latest()+rounding*t {
		return math.Inf(1)
	}
	// The sum is convex, so follow it while it falls.
	for i, k := 0, len(c.pieces); i < len(before.pieces) && t < s.Latest(); {
		switch p := before.pieces[i]; {
		case p.until <= t:
			i++
		case -c.from(k) <= t:
			k--
		case p.slope < c.slope(k):
			t = min(p.until, -c.from(k))
		default:
			i = len(before.pieces)
		}
	}
	return before.At(t) + c.At(max(-t, c.Earliest))
}
