package learning

import "github.com/schedlab/schedlab/solvers"

// leastGain is the share of the objective that a swap must save. Anything smaller may
// be rounding error, and taking it could go round in circles.
const leastGain = 1e-12

// interchange is the paper's pairwise interchange: it scans the pairs of positions in
// order, makes the first swap that improves, and starts again until none does.
// Each pair tried is a node.
func interchange(m *model, jobs []int, budget *solvers.Budget) {
	if budget.Stopped() {
		return
	}
	t := newPrefixSums(m, jobs)
	for {
		m.reporter.Report(t.at[len(jobs)].cost)
		i, k, found := t.firstImproving(budget)
		if !found {
			return
		}
		jobs[i], jobs[k] = jobs[k], jobs[i]
		t.update(i)
	}
}

// prefixSums holds an order with running sums, from which most swaps can be seen to be
// hopeless in constant time.
//
// An anchor is a job that starts at its release. A block is an anchor and the jobs
// that follow it without a break.
type prefixSums struct {
	*model
	jobs []int
	at   []position // one more than there are jobs
	// margin is well above the rounding error of deltaBound.
	margin float64
}

// A position describes the machine before the job at that place in the order.
type position struct {
	time, factor float64
	slope        float64 // how fast the factor falls with further work
	nextAnchor   int     // the first anchor here or later, or the number of jobs

	// Sums over the earlier jobs: of p, of durations, of idle time, of w and of wC.
	work, busy, idle, weight, cost float64
	// blockWork is the work done since the last anchor started.
	blockWork float64
	// Sums over the earlier jobs of w times the named field, as it stood at their ends.
	wWork, wBusy, wBlockWork float64
}

func newPrefixSums(m *model, jobs []int) *prefixSums {
	t := &prefixSums{model: m, jobs: jobs, at: make([]position, len(jobs)+1)}
	t.at[0] = position{factor: 1, slope: m.a / m.total}
	t.update(0)
	return t
}

// update brings the sums up to date after a change at position from, or later.
func (t *prefixSums) update(from int) {
	n := len(t.jobs)
	for i := from; i < n; i++ {
		j, before, after := t.jobs[i], &t.at[i], &t.at[i+1]
		p, w := t.p[j], t.w[j]
		after.time = t.end(j, before.time, before.factor)
		after.work = before.work + p
		after.factor, after.slope = t.factor(after.work), 0
		if after.work < t.total {
			after.slope = t.a * after.factor / (t.total - after.work)
		}
		after.busy = before.busy + p*before.factor
		after.idle, after.blockWork = before.idle, before.blockWork+p
		if t.r[j] >= before.time {
			after.idle, after.blockWork = before.idle+(t.r[j]-before.time), p
		}
		after.weight = before.weight + w
		after.cost = before.cost + w*after.time
		after.wWork = before.wWork + w*after.work
		after.wBusy = before.wBusy + w*after.busy
		after.wBlockWork = before.wBlockWork + w*after.blockWork
	}
	anchor := n
	for i := n; i >= 0; i-- {
		if i < n && t.r[t.jobs[i]] >= t.at[i].time {
			anchor = i
		}
		t.at[i].nextAnchor = anchor
	}
	t.margin = 1e-10 * t.at[n].weight * (t.at[n].time + t.a*t.total)
}

func (t *prefixSums) firstImproving(budget *solvers.Budget) (i, k int, found bool) {
	n := len(t.jobs)
	needed := -leastGain * t.at[n].cost
	for i := range n - 1 {
		for k := i + 1; k < n; k++ {
			if !budget.Node() {
				return 0, 0, false
			}
			if t.deltaBound(i, k) <= t.margin && t.delta(i, k) < needed {
				return i, k, true
			}
		}
	}
	return 0, 0, false
}

// deltaBound returns a lower bound on delta(i, k), without visiting the jobs between.
func (t *prefixSums) deltaBound(i, k int) float64 {
	early, late := t.jobs[i], t.jobs[k]
	first, last, after := &t.at[i+1], &t.at[k], &t.at[k+1]
	moved := t.end(late, t.at[i].time, t.at[i].factor)

	// The jobs between have extra work before them. The curve is convex, so that
	// shortens each of them by at most shrink times its p.
	extra := t.p[late] - t.p[early]
	shrink := extra * last.slope
	if extra > 0 {
		shrink = extra * first.slope
	}

	// A job between ends no sooner than if all ran without a break after the moved job,
	// nor than if its own block kept its start. The first is the better bound until
	// idle time has absorbed the delay.
	split, absorbed := k, first.idle+(moved-first.time)
	if last.idle > absorbed {
		split = first.nextAnchor
		for split < k && t.at[split+1].idle <= absorbed {
			split = t.at[split+1].nextAnchor
		}
		split = min(split, k)
	}
	mid := &t.at[split]
	offset := moved - first.busy + shrink*first.work
	cost := offset*(mid.weight-first.weight) + (mid.wBusy - first.wBusy) - shrink*(mid.wWork-first.wWork)
	free := offset + last.busy - shrink*last.work
	if split < k {
		cost += (last.cost - mid.cost) - shrink*(last.wBlockWork-mid.wBlockWork)
		free = last.time - shrink*last.blockWork
	}

	// The tangent lies below the curve. Of the jobs that follow, those up to the next
	// anchor take the whole of a delay, and no others can gain from an earlier end.
	end := t.end(early, free, last.factor-extra*last.slope)
	cost += t.w[late]*moved + t.w[early]*end + (end-after.time)*(t.at[after.nextAnchor].weight-after.weight)
	return cost - (after.cost - t.at[i].cost)
}

// delta returns what swapping the jobs at positions i < k would add to the cost.
func (t *prefixSums) delta(i, k int) float64 {
	time, work, sum := t.at[i].time, t.at[i].work, 0.0
	for q := i; q <= k; q++ {
		old := t.jobs[q]
		j := old
		if q == i || q == k {
			j = t.jobs[i+k-q]
		}
		time = t.end(j, time, t.factor(work))
		work += t.p[j]
		sum += t.w[j]*time - t.w[old]*t.at[q+1].time
	}
	// The jobs after k keep their durations, so nothing changes once the times meet.
	for q := k + 1; q < len(t.jobs) && time != t.at[q].time; q++ {
		j := t.jobs[q]
		time = t.end(j, time, t.at[q].factor)
		sum += t.w[j] * (time - t.at[q+1].time)
	}
	return sum
}
