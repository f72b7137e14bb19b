package tardiness

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers/internal/order"
)

// tolerance is the relative gap that counts as none when times had to be rounded.
const tolerance = 1e-10

// A job has its times in whole ticks, so that sums are exact in any order.
type job struct {
	p, d int64
	id   int32 // the caller's index
	edd  int32 // place by due date, the shorter job first on a tie
	spt  int32 // place by duration, the earlier due date first on a tie
}

// An instance is the caller's data in ticks.
type instance struct {
	p, d    []float64
	rounded bool    // the times are not whole numbers of ticks
	jobs    []job   // in EDD order
	ticks   float64 // in one unit of the caller's time
	overdue float64 // the tardiness that accrues before time 0, whatever the order
}

// newInstance moves due dates into [0, Σp], which changes every order's cost by
// the same amount, and converts the times to ticks.
func newInstance(p, d []float64) instance {
	in := instance{p: p, d: d}
	horizon := 0.0
	for _, duration := range p {
		horizon += duration
	}
	due := make([]float64, len(d))
	for j := range d {
		in.overdue += max(-d[j], 0)
		// The slack keeps a far due date clear of the rounding error in horizon.
		due[j] = min(max(d[j], 0), 2*horizon)
	}
	// No sum of n completion times may overflow.
	finest := min(0x1p60/float64(len(p)+1)/horizon, 0x1p1000)
	down, up := math.Round, math.Round
	if in.ticks = decimalScale(p, due, 2*horizon, finest); in.ticks == 0 {
		in.rounded = true
		// Shorter jobs and later due dates keep every lower bound valid.
		in.ticks, down, up = math.Ldexp(1, math.Ilogb(finest)), math.Floor, math.Ceil
	}
	in.jobs = make([]job, len(p))
	for j := range p {
		in.jobs[j] = job{p: int64(down(p[j] * in.ticks)), d: int64(up(due[j] * in.ticks)), id: int32(j)}
	}
	rank(in.jobs)
	return in
}

// decimalScale returns the least power of ten, up to finest, that makes whole
// numbers of the durations and of the due dates before never. It is 0 if none does.
func decimalScale(p, d []float64, never, finest float64) float64 {
	for scale := 1.0; scale <= min(finest, 1e15); scale *= 10 {
		fractional := func(x float64) bool { return x != never && math.Round(x*scale)/scale != x }
		if !slices.ContainsFunc(p, fractional) && !slices.ContainsFunc(d, fractional) {
			return scale
		}
	}
	return 0
}

// rank puts the jobs in EDD order and gives each its two places.
func rank(jobs []job) {
	spare := make([]job, len(jobs))
	due, duration := func(j job) int64 { return j.d }, func(j job) int64 { return j.p }
	sortInto(spare, jobs, due)
	sortInto(jobs, spare, duration)
	for i := range jobs {
		jobs[i].spt = int32(i)
	}
	sortInto(spare, jobs, due)
	for i, j := range spare {
		j.edd = int32(i)
		jobs[i] = j
	}
}

// sortInto fills sorted with the jobs in stable order of a value that is not negative.
func sortInto(sorted, jobs []job, value func(job) int64) {
	for i, k := range order.ByWhole(len(jobs), func(k int) uint64 { return uint64(value(jobs[k])) }) {
		sorted[i] = jobs[k]
	}
}

// outcome reports an order and a lower bound in the caller's terms.
func (in instance) outcome(order []job, bound int64) Outcome {
	out := Outcome{Order: make([]int, len(order)), Bound: float64(bound)/in.ticks + in.overdue, Proved: bound >= cost(order, 0)}
	var end, total float64
	for i, j := range order {
		out.Order[i] = int(j.id)
		end += in.p[j.id]
		total += max(end-in.d[j.id], 0)
	}
	// A proof for rounded times stands only if the rounding made no difference that counts.
	if out.Proved && in.rounded && total-out.Bound > tolerance*total {
		out.Proved, out.Blurred = false, true
	}
	return out
}
