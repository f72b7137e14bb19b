package paths

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/schedlab/schedlab/solvers"
)

// An arcDomain is the arc-time-indexed network of any costs: the starts that are allowed, each
// with the jobs that may follow it at once.
//
// Its rules hold for the optimal schedules of least Σ pC, and of those for one with the fewest
// pairs of neighbours out of the jobs' order. No machine ends before another starts a job later
// than its release, and no two neighbours would be cheaper, or as cheap and in order, the other way round.
type arcDomain struct {
	jobs, words int
	// nodes are by start. follows has a set of jobs for each.
	nodes   []placement
	follows []uint64
}

func (d arcDomain) followers(node int32) []uint64 { return d.follows[int(node)*d.words:][:d.words] }

func has(set []uint64, job int32) bool { return set[job>>6]>>(job&63)&1 != 0 }

func (d arcDomain) bytes() int { return 8 * (cap(d.nodes) + cap(d.follows)) }

func (s *instance) arcDomain(budget *solvers.Budget) arcDomain {
	d := arcDomain{jobs: len(s.jobs), words: len(s.jobs)/64 + 1}
	for t := 0; t < s.horizon && !budget.Stopped(); t++ {
		for i, first := range s.jobs {
			if t < first.R || t > s.lastRelease+(s.work-first.P)/s.machines || math.IsInf(s.costAt(i, t), 1) {
				continue
			}
			d.nodes, d.follows = append(d.nodes, placement{int32(i), int32(t)}), append(d.follows, make([]uint64, d.words)...)
			followers, cost := d.follows[len(d.follows)-d.words:], s.costAt(i, t)
			for j, second := range s.jobs {
				if end := t + first.P + second.P; j == i || end > s.horizon {
					continue
				} else if second.R <= t {
					now, swapped := cost+s.costs[j][end], s.costs[j][t+second.P]+s.costs[i][end]
					if swapped < now || swapped == now && j < i {
						continue
					}
				}
				followers[j>>6] |= 1 << (j & 63)
			}
		}
	}
	return d
}

func (d arcDomain) starts() []window {
	starts := make([]window, d.jobs)
	for _, p := range d.nodes {
		starts[p.job] = starts[p.job].cover(window{int(p.start), int(p.start) + 1})
	}
	return starts
}

func (d arcDomain) confine(job int, w window) domain {
	return d.keep(func(p placement) bool { return int(p.job) != job || w.holds(int(p.start)) })
}

func (d arcDomain) keep(wanted func(placement) bool) arcDomain {
	kept := arcDomain{d.jobs, d.words, make([]placement, 0, len(d.nodes)), make([]uint64, 0, len(d.follows))}
	for k, p := range d.nodes {
		if wanted(p) {
			kept.nodes, kept.follows = append(kept.nodes, p), append(kept.follows, d.followers(int32(k))...)
		}
	}
	return kept
}

// An arcNetwork keeps each time's nodes in order of value. The best node that may follow another
// is then among the first few, so a path costs little more than a constant time for each node.
type arcNetwork struct {
	*instance
	arcDomain
	budget *solvers.Budget
	// The entries of time t are entries[groups[t]:groups[t+1]].
	entries []entry
	groups  []int32
	// waits holds, for each time, the least value of stopping, or of waiting for a job's release.
	waits []wait
}

// An entry's value is the least reduced cost of a path that begins with its node.
type entry struct {
	value, cost    float64
	job, node, end int32
	// released says that the job starts at its release.
	released bool
}

// A wait ends at an entry, or at none.
type wait struct {
	value float64
	entry int32
}

// entryBytes counts the scratch of reduced-cost fixing too.
const entryBytes = 56

func (d arcDomain) network(t *tree) network {
	if !t.affords(entryBytes*len(d.nodes) + d.bytes() + 32*t.horizon) {
		return nil
	}
	return d.networkOf(t.instance, t.budget)
}

func (d arcDomain) networkOf(t *instance, budget *solvers.Budget) *arcNetwork {
	w := &arcNetwork{
		instance: t, arcDomain: d, budget: budget,
		entries: make([]entry, len(d.nodes)), groups: make([]int32, t.horizon+2), waits: make([]wait, t.horizon+1),
	}
	for k, p := range d.nodes {
		job := t.jobs[p.job]
		w.entries[k] = entry{cost: t.costAt(int(p.job), int(p.start)), job: p.job, node: int32(k), end: p.start + int32(job.P), released: int(p.start) == job.R}
		w.groups[p.start+1]++
	}
	for t := 1; t < len(w.groups); t++ {
		w.groups[t] += w.groups[t-1]
	}
	return w
}

func (w *arcNetwork) group(t int32) []entry { return w.entries[w.groups[t]:w.groups[t+1]] }

// after returns the best way to go on at a time, with one of a set of jobs, or any if that is nil.
func (w *arcNetwork) after(t int32, followers []uint64) wait {
	best := w.waits[t]
	for k := w.groups[t]; k < w.groups[t+1] && w.entries[k].value < best.value; k++ {
		if followers == nil || has(followers, w.entries[k].job) {
			return wait{w.entries[k].value, k}
		}
	}
	return best
}

func (w *arcNetwork) bound(multipliers []float64) (float64, bool) {
	if !w.budget.Node() {
		return 0, false
	}
	release := wait{math.Inf(1), none}
	for t := w.horizon; t >= 0; t-- {
		if t%256 == 0 && w.budget.Stopped() {
			return 0, false
		}
		if w.waits[t] = release; w.stop(t) <= release.value {
			w.waits[t] = wait{w.stop(t), none}
		}
		group := w.group(int32(t))
		for i, e := range group { // the last order is nearly right, so this sorts by insertion
			e.value = e.cost - multipliers[e.job] + w.after(e.end, w.followers(e.node)).value
			for ; i > 0 && group[i-1].value > e.value; i-- {
				group[i] = group[i-1]
			}
			group[i] = e
		}
		for i := 0; t <= w.lastRelease && i < len(group); i++ {
			if group[i].released && group[i].value < release.value {
				release = wait{group[i].value, w.groups[t] + int32(i)}
			}
		}
	}
	return floats.Sum(multipliers) + float64(w.machines)*(w.after(0, nil).value-roundoff(multipliers)), true
}

func (w *arcNetwork) shortest(path []placement, _ []float64) []placement {
	for k := w.after(0, nil).entry; k != none; {
		e := w.entries[k]
		path, k = append(path, w.nodes[e.node]), w.after(e.end, w.followers(e.node)).entry
	}
	return path
}

func (w *arcNetwork) reduce(multipliers []float64, slack float64) (domain, bool) {
	limit, d := w.after(0, nil).value+slack, arcDomain{jobs: w.arcDomain.jobs, words: w.words}
	// arrivals holds the least reduced cost of a path to each entry, and ends that of one that ends at each time.
	arrivals, ends := slices.Repeat([]float64{math.Inf(1)}, len(w.entries)), slices.Repeat([]float64{math.Inf(1)}, w.horizon+1)
	idle := 0.0 // a machine may wait from 0
	for t := range int32(w.horizon) {
		if w.budget.Stopped() {
			return d, false
		}
		for k := w.groups[t]; k < w.groups[t+1]; k++ {
			e, arrival := w.entries[k], arrivals[k]
			if e.released {
				arrival = min(arrival, idle)
			}
			if !(arrival+e.value <= limit) {
				continue
			}
			d.nodes, d.follows = append(d.nodes, w.nodes[e.node]), append(d.follows, make([]uint64, d.words)...)
			kept, allowed, length := d.follows[len(d.follows)-d.words:], w.followers(e.node), arrival+e.cost-multipliers[e.job]
			ends[e.end] = min(ends[e.end], length)
			for next := w.groups[e.end]; next < w.groups[e.end+1] && length+w.entries[next].value <= limit; next++ {
				if job := w.entries[next].job; has(allowed, job) {
					kept[job>>6] |= 1 << (job & 63)
					arrivals[next] = min(arrivals[next], length)
				}
			}
		}
		idle = min(idle, ends[t])
	}
	return d, true
}
