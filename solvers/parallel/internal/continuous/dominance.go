package continuous

import (
	"slices"

	"github.com/schedlab/schedlab/solvers/internal/jobset"
)

// A rest sums up the jobs that are left.
type rest struct{ weight, heaviest, density, lastRelease float64 }

func (s *instance) rest(left jobset.Set) (r rest) {
	for j := range left.All() {
		job := &s.jobs[j]
		if r.weight += job.w; job.w > r.heaviest {
			r.heaviest = job.w
		}
		if job.r > r.lastRelease {
			r.lastRelease = job.r
		}
	}
	densest := s.jobs[left.FirstOr(0)]
	r.density = densest.w / densest.p
	return r
}

// outweighs reports whether a saving is more than the rest can lose on the machines a, against b.
func (r *rest) outweighs(saving float64, a, b []machine) bool {
	if a[0].free < r.lastRelease || b[0].free < r.lastRelease {
		// Machines that are free up to δ later can run the same schedule δ later.
		for k := range a {
			if saving <= 0 || (a[k].free-b[k].free)*r.weight >= saving {
				return false
			}
		}
		return true
	}
	// With no release to come, the best schedule on b loses Σ Wₖ(aₖ − bₖ), where Wₖ is the weight on machine k.
	// Wₖ falls with k, or two machines would trade their jobs. It falls by at most spread, or the first
	// job of the first machine would move to the last.
	mean := 0.0
	for k := range a {
		mean += a[k].free - b[k].free
	}
	mean /= float64(len(a))
	saving -= mean * r.weight
	spread, lead := r.heaviest+r.density*(b[len(b)-1].free-b[0].free), 0.0
	for k := range len(a) - 1 {
		if lead += a[k].free - b[k].free - mean; lead*spread >= saving {
			return false
		}
	}
	return saving > 0
}

// absorbs reports whether the i-th state of the layer makes another of its set needless. Costs count as
// equal within the tie.
func (l *layer) absorbs(i int, s *state, machines []machine, r *rest, tie float64) bool {
	old, kept := &l.states[i], l.free(i)
	if saving := s.cost - old.cost; saving > tie || saving < -tie {
		return r.outweighs(saving-tie, kept, machines)
	}
	if !slices.EqualFunc(kept, machines, func(a, b machine) bool { return a.free == b.free }) {
		return r.outweighs(-2*tie, kept, machines)
	}
	if old.bound = min(old.bound, s.bound); s.cost < old.cost {
		old.cost, old.step = s.cost, s.step
	}
	for k, m := range machines { // either may be the one whose last jobs obey the rules
		kept[k].last, kept[k].since = min(kept[k].last, m.last), min(kept[k].since, m.since)
	}
	return true
}

// filter drops the dominated states of the next layer, and then those beyond the width. It compares
// each with those of its set that have the least bounds, and with those that have the nearest.
func (p *program) filter() {
	const least, nearest = 24, 8
	from, to := p.next, p.spare
	to.reset()
	p.keys = from.sorted(p.keys[:0], p.budget)
	var r rest
	first := 0 // of the set
	for _, k := range p.keys {
		if p.budget.Stopped() {
			return
		}
		s, left, machines, absorbed := &from.states[k.index], from.set(k.index), from.free(k.index), false
		if len(to.states) == 0 || !slices.Equal(left, to.set(first)) {
			first = len(to.states)
		} else if len(to.states) == first+1 {
			r = p.rest(left)
		}
		for i := first; i < len(to.states) && !absorbed; i++ {
			if i == first+least {
				i = max(i, len(to.states)-nearest)
			}
			absorbed = to.absorbs(i, s, machines, &r, p.tie)
		}
		if !absorbed {
			to.add(*s, left, machines)
		}
	}
	p.next, p.spare = to, from
	p.dropped = min(p.dropped, to.trim(p.width))
}
