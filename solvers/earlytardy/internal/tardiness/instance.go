package tardiness

import (
	"cmp"
	"math"
	"slices"
)

// A job has its times in whole ticks, so that sums are exact in any order.
type job struct {
	p, d int64
	id   int32 // the caller's index
	edd  int32 // place by due date, the shorter job first on a tie
	spt  int32 // place by duration, the earlier due date first on a tie
}

// An instance is the caller's data in ticks.
type instance struct {
	jobs    []job   // in EDD order
	ticks   float64 // in one unit of the caller's time
	overdue float64 // the tardiness that accrues before time 0, whatever the order
}

// newInstance moves due dates into [0, Σp], which changes every order's cost by
// the same amount, and converts the times to ticks.
func newInstance(p, d []float64) instance {
	var in instance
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
		// Shorter jobs and later due dates keep every lower bound valid.
		in.ticks, down, up = math.Ldexp(1, math.Ilogb(finest)), math.Floor, math.Ceil
	}
	in.jobs = make([]job, len(p))
	for j := range p {
		in.jobs[j] = job{p: int64(down(p[j] * in.ticks)), d: int64(up(due[j] * in.ticks)), id: int32(j)}
	}
	in.rank()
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
func (in instance) rank() {
	slices.SortFunc(in.jobs, func(a, b job) int {
		return cmp.Or(cmp.Compare(a.p, b.p), cmp.Compare(a.d, b.d), cmp.Compare(a.id, b.id))
	})
	for i := range in.jobs {
		in.jobs[i].spt = int32(i)
	}
	slices.SortFunc(in.jobs, func(a, b job) int { return cmp.Or(cmp.Compare(a.d, b.d), cmp.Compare(a.spt, b.spt)) })
	for i := range in.jobs {
		in.jobs[i].edd = int32(i)
	}
}

// outcome reports an order and a lower bound in the caller's terms.
func (in instance) outcome(order []job, bound int64) Outcome {
	ids := make([]int, len(order))
	for i, j := range order {
		ids[i] = int(j.id)
	}
	return Outcome{Order: ids, Bound: float64(bound)/in.ticks + in.overdue, Proved: bound >= cost(order, 0)}
}

// cost returns the total tardiness of jobs that run in order from start.
func cost(order []job, start int64) int64 {
	var total int64
	for i := range order {
		start += order[i].p
		total += max(start-order[i].d, 0)
	}
	return total
}
