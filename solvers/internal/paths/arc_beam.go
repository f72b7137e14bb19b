package paths

import (
	"math"
	"math/bits"
	"slices"
)

// An arcBeam gives the machine that is free first the job that starts next.
//
// Besides the paths ahead of its machines, a state has a second bound. With z(t) the shortest path
// from time t, a placement's excess is its reduced cost plus z(end) − z(start). What remains costs
// z at each machine's time, plus the excesses of the jobs that remain, each of which is at least its
// least from now on. That sees when a job's best starts have passed.
type arcBeam struct {
	*arcNetwork
	beam
	multipliers []float64
	// potential holds z, made finite and no greater than waiting or stopping allows.
	potential []float64
	// excess has a row for each time, of each job's least excess from then on.
	excess []float64
	all    []uint64
	values []float64
}

// search runs from the end or from the start: at first both ways, and then the way that gave
// the better bound.
func (w *arcNetwork) search(t *tree, multipliers []float64, width int) (order []int, open float64) {
	if !t.affords(2*entryBytes*len(w.nodes) + 16*len(t.jobs)*w.horizon + width*t.beamBytes()) {
		return nil, math.Inf(-1)
	}
	open = math.Inf(-1)
	if w.lastRelease == 0 && (!t.settled || t.backwards) {
		if order, open = w.searchBackwards(t, multipliers, width); open > t.cutoff() || t.settled && !math.IsInf(open, -1) {
			return order, open
		}
	}
	if order != nil {
		t.offer(order)
	}
	s := w.newBeam(multipliers, width, t.cutoff())
	if s == nil {
		return nil, open
	}
	s.addRoot()
	best, forwards := s.run(w.budget, s.expand)
	if !t.settled {
		t.settled, t.backwards = width >= trialWidth, open >= forwards
	}
	return byStart(best), max(open, forwards)
}

// searchBackwards gives up if there are too many ways for the machines to end.
func (w *arcNetwork) searchBackwards(t *tree, multipliers []float64, width int) (order []int, open float64) {
	const triesPerState = 200
	s := w.reversed(t).newBeam(multipliers, width, t.cutoff())
	if s == nil || !s.ends(w.firstEnd, triesPerState*width) {
		return nil, math.Inf(-1)
	}
	best, open := s.run(w.budget, s.expand)
	for i, p := range best {
		best[i].start = int32(w.horizon-t.jobs[p.job].P) - p.start
	}
	return byStart(best), open
}

// newBeam returns nil if the budget ends.
func (w *arcNetwork) newBeam(multipliers []float64, width int, cutoff float64) *arcBeam {
	if _, ok := w.bound(multipliers); !ok {
		return nil
	}
	s := &arcBeam{arcNetwork: w, beam: newBeam(w.instance, multipliers), multipliers: multipliers, values: make([]float64, w.machines)}
	s.all = make([]uint64, len(s.set))
	for j := range multipliers {
		s.all[j>>6] |= 1 << (j & 63)
	}
	s.findExcesses()
	s.begin(width, cutoff)
	return s
}

func (s *arcBeam) findExcesses() {
	n := len(s.instance.jobs)
	s.potential, s.excess = make([]float64, s.horizon+1), slices.Repeat([]float64{math.Inf(1)}, (s.horizon+2)*n)
	for t := s.horizon; t >= 0; t-- {
		row := s.excess[t*n:][:n]
		copy(row, s.excess[(t+1)*n:])
		s.potential[t] = s.after(int32(t), nil).value
		if first := t + 1; t < s.lastRelease { // a machine may have to wait, whatever its job
			s.potential[t] = min(s.potential[t], s.potential[first])
		}
		for _, e := range s.group(int32(t)) {
			if !math.IsInf(e.value, 1) {
				row[e.job] = min(row[e.job], e.cost-s.multipliers[e.job]+s.potential[e.end]-s.potential[t])
			}
		}
	}
}

func (s *arcBeam) ahead(m machine) float64 {
	if m.last == none {
		return s.after(m.free, nil).value
	}
	return s.after(m.free, s.followers(m.last)).value
}

func (s *arcBeam) expand(parent int) {
	machines := s.now.free(parent)
	free := machines[0].free
	for k, m := range machines {
		s.values[k] = s.ahead(m)
	}
	for k, m := range machines {
		if m.free > free {
			break
		} else if k > 0 && m == machines[k-1] {
			continue
		}
		others := 0.0
		for other, value := range s.values {
			if other != k {
				others += value
			}
		}
		room := s.cutoff - s.now.states[parent].cost - others
		for _, e := range s.group(free) {
			if e.value > room {
				break
			}
			if !has(s.set, e.job) && (m.last == none || has(s.followers(m.last), e.job)) {
				s.place(parent, k, e, others)
			}
		}
		if k == 0 && int(free) < s.lastRelease {
			s.await(parent, others, room)
		}
	}
}

// await lets the first machine wait for a release. No job waits while another could run whole.
func (s *arcBeam) await(parent int, others, room float64) {
	free, tooLate := int(s.now.free(parent)[0].free), s.lastRelease+1
	for j, job := range s.instance.jobs {
		if !s.placed(j) {
			tooLate = min(tooLate, max(free, job.R)+job.P)
		}
	}
	for t := free + 1; t < tooLate; t++ {
		for _, e := range s.group(int32(t)) {
			if e.released && e.value <= room && !has(s.set, e.job) {
				s.place(parent, 0, e, others)
			}
		}
	}
}

func (s *arcBeam) place(parent, k int, e entry, others float64) {
	at, reduced := s.nodes[e.node], e.cost-s.multipliers[e.job]
	first := others + e.value - reduced
	if bound := s.now.states[parent].cost + reduced + first; bound >= s.next.threshold {
		s.next.dropped = min(s.next.dropped, bound)
		return
	}
	s.occupy(s.now.free(parent), k, machine{e.end, e.node})
	s.toggle(int(e.job))
	defer s.toggle(int(e.job))
	second, n := 0.0, len(s.instance.jobs)
	for _, m := range s.child {
		second += s.potential[m.free]
	}
	row := s.excess[int(max(s.child[0].free, at.start))*n:][:n]
	for w, word := range s.set {
		for rest := s.all[w] &^ word; rest != 0; rest &= rest - 1 {
			second += row[64*w+bits.TrailingZeros64(rest)]
		}
	}
	if next, ok := s.successor(parent, at, reduced, max(first, second)); ok {
		s.next.add(next, s.set, s.child)
	}
}
