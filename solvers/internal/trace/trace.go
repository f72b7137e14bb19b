// Package trace records a solver's improvements, and thins them to a bounded number.
package trace

import (
	"math"
	"slices"
	"time"
)

// MaxPoints is the most points of a finished trace.
const MaxPoints = 200

// A Point is a solvers.Improvement.
type Point struct {
	Seconds   float64
	Nodes     int64
	Objective float64
}

// A Recorder keeps the improvements of one run.
type Recorder struct {
	// All keeps more than the last improvement.
	All bool
	// Time and Nodes are the run's limits, or 0.
	Time  time.Duration
	Nodes int64

	points []Point
	// drift is the rounding error that a running sum may gather on its way down from the first objective.
	drift float64
}

// Improves reports whether an objective is finite, and beats all so far by more than rounding.
func (r *Recorder) Improves(objective float64) bool {
	finite := math.Abs(objective) <= math.MaxFloat64
	return finite && (len(r.points) == 0 || r.below(objective, r.points[len(r.points)-1].Objective))
}

func (r *Recorder) below(a, b float64) bool {
	const tolerance = 1e-9 // as for results
	return b-a > tolerance*math.Abs(b)+r.drift
}

// Add records an objective that [Recorder.Improves]. Times are cut to whole microseconds, as the store has them.
func (r *Recorder) Add(at time.Duration, nodes int64, objective float64) {
	p := Point{seconds(at), nodes, objective}
	if len(r.points) == 0 {
		r.drift = 1e-13 * math.Abs(objective)
	} else {
		last := r.points[len(r.points)-1]
		p.Seconds, p.Nodes = max(p.Seconds, last.Seconds), max(p.Nodes, last.Nodes)
	}
	if !r.All {
		r.points = r.points[:0]
	}
	if r.points = append(r.points, p); len(r.points) == 4*MaxPoints {
		r.thin()
	}
}

func seconds(d time.Duration) float64 { return float64(max(d.Microseconds(), 0)) / 1e6 }

// Finish returns the trace, which ends at the result's objective and no later than its time and nodes.
// If that objective was never reported, it counts as found then.
func (r *Recorder) Finish(at time.Duration, nodes int64, objective float64) []Point {
	r.points = slices.DeleteFunc(r.points, func(p Point) bool { return r.below(p.Objective, objective) })
	if i := slices.IndexFunc(r.points, func(p Point) bool { return !r.below(objective, p.Objective) }); i >= 0 {
		r.points = r.points[:i+1]
		r.points[i].Objective = objective
	} else {
		r.Add(at, nodes, objective)
	}
	for i := range r.points {
		p := &r.points[i]
		p.Seconds, p.Nodes = min(p.Seconds, seconds(at)), min(p.Nodes, nodes)
	}
	r.thin()
	return r.points
}

// thin keeps the first point, and the last in each hundredth of the budget, so that the objective at
// any whole percentage is exact. Of the others it keeps the last in each cell of a logarithmic grid
// of times, which it coarsens until few enough are left.
func (r *Recorder) thin() {
	// The leading bits of a float64 are about its logarithm. The first grid has 256 cells for each doubling.
	for shift := 44; len(r.points) > MaxPoints; shift++ {
		cell := func(p Point) uint64 { return math.Float64bits(p.Seconds) >> shift }
		kept := r.points[:1]
		for i := 1; i < len(r.points); i++ {
			p := r.points[i]
			if i == len(r.points)-1 || cell(p) != cell(r.points[i+1]) || r.percent(p) != r.percent(r.points[i+1]) {
				kept = append(kept, p)
			}
		}
		r.points = kept
	}
}

func (r *Recorder) percent(p Point) float64 {
	share := 0.0
	if r.Time > 0 {
		share = p.Seconds / r.Time.Seconds()
	}
	if r.Nodes > 0 {
		share = max(share, float64(p.Nodes)/float64(r.Nodes))
	}
	return min(math.Ceil(100*share-1e-9), 101)
}
