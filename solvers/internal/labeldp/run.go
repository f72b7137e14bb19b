package labeldp

import (
	"math"
	"math/bits"

	"github.com/schedlab/schedlab/solvers"
)

// A run is the state of one [Search]. Its steps report false when a limit stops them.
type run struct {
	Search
	budget        *solvers.Budget
	memory        allocator
	incumbent     float64
	depth         int // the size of the current layer's sets
	size          int // of the last layer's sets
	current, next *layer
	// history keeps the link of each label that was expanded: all that outlives a layer.
	history arena[link]
	// steps sees the bounds of Branches, and is wider, as many of its labels will be dominated.
	beam, steps beam
	// leastCut is a lower bound on every order that the beam has cut off.
	leastCut float64
	keys     []uint64 // a set's hash is the exclusive or of its jobs' keys, but see extend
	members  []uint64
	rest     []int
	bounds   []float64
}

func newRun(s Search, budget *solvers.Budget) *run {
	words := (s.Jobs + 63) / 64
	r := &run{
		Search: s, size: s.Jobs, budget: budget, memory: allocator{budget: budget, bytes: s.Reserved},
		incumbent: math.Inf(1), leastCut: math.Inf(1), beam: beam{width: s.Width}, steps: beam{width: 2 * s.Width},
		keys: make([]uint64, s.Jobs), members: make([]uint64, words), rest: make([]int, 0, s.Jobs), bounds: make([]float64, s.Jobs),
	}
	r.current, r.next = &layer{memory: &r.memory, words: words}, &layer{memory: &r.memory, words: words}
	if s.Incumbent != nil {
		r.incumbent = *s.Incumbent
	}
	rng := solvers.NewRand(0)
	for j := range r.keys {
		r.keys[j] = rng.Uint64()
	}
	return r
}

// start makes the layer of the empty set.
func (r *run) start() bool {
	if !r.current.reset() {
		return false
	}
	empty := r.current.intern(r.members, 0, 0, 0)
	return empty != nil && r.current.offer(empty, 0, 0, link{parent: none, job: none})
}

// remaining lists the jobs outside set i of the current layer.
func (r *run) remaining(i int32) []int {
	rest := r.rest[:0]
	for w, word := range r.current.members.row(i, r.current.words) {
		for out := ^word; out != 0; out &= out - 1 {
			j := 64*w + bits.TrailingZeros64(out)
			if j >= r.Jobs {
				break
			}
			rest = append(rest, j)
		}
	}
	return rest
}

func (r *run) prefix(s *set, l *label) solvers.Prefix {
	return solvers.Prefix{Time: l.time, Jobs: r.depth, Work: s.work, Previous: int(s.previous)}
}

// prune drops the labels that the hooks rule out, scores the others, and returns the
// least score. It waits until the layer is whole, because by then most labels have
// been dominated and need no bound.
func (r *run) prune() (least float64, ok bool) {
	least = math.Inf(1)
	r.beam.open()
	for i := range r.current.sets.len {
		s := r.current.sets.at(i)
		var rest []int
		if r.Bound != nil || r.Delay != nil {
			rest = r.remaining(i)
		}
		for place := &s.earliest; *place != none; {
			if r.budget.Stopped() {
				return 0, false
			}
			l := r.current.labels.at(*place)
			if !r.score(s, l, rest) {
				r.current.drop(place)
				continue
			}
			least = min(least, l.score)
			r.beam.see(l.score)
			place = &l.later
		}
	}
	r.beam.close()
	return least, true
}

// score sets the label's score, and reports whether the label is worth expanding.
func (r *run) score(s *set, l *label, rest []int) bool {
	before := r.prefix(s, l)
	for i := l.later; r.Delay != nil && i != none; {
		other := r.current.labels.at(i)
		if other.cost+r.Delay(before, other.time, rest) <= l.cost {
			return false
		}
		i = other.later
	}
	for other := r.current.labels.at(s.earliest); r.Advance != nil && other != l; other = r.current.labels.at(other.later) {
		if other.cost-r.Advance(before, other.time, rest) <= l.cost {
			return false
		}
	}
	l.score = l.cost
	if r.Bound == nil {
		return true
	}
	l.score += r.Bound(before, rest)
	return l.score < r.incumbent
}

// expand builds the next layer from the labels that the beam keeps.
func (r *run) expand() bool {
	if !r.next.reset() {
		return false
	}
	r.steps.open()
	for i := range r.current.sets.len {
		s := r.current.sets.at(i)
		var rest []int
		for k := s.earliest; k != none; {
			l := r.current.labels.at(k)
			k = l.later
			if !r.beam.keeps(l.score) {
				r.cut(l)
				continue
			}
			if rest == nil {
				rest = r.remaining(i)
				copy(r.members, r.current.members.row(i, r.current.words))
			}
			if !r.extend(s, l, rest) {
				return false
			}
		}
	}
	return true
}

func (r *run) cut(l *label) {
	if r.Bound == nil {
		r.leastCut = math.Inf(-1) // costs may be negative, so the score bounds nothing
	}
	r.leastCut = min(r.leastCut, l.score)
}

// admits reports whether a label with that bound may be among the best of the next layer.
func (r *run) admits(bound float64) bool {
	if bound >= min(r.steps.cutoff, r.incumbent) {
		r.leastCut = min(r.leastCut, bound)
		return false
	}
	r.steps.see(bound)
	return true
}

// extend appends to a label each job that may come next. r.members holds its set.
func (r *run) extend(s *set, l *label, rest []int) bool {
	parent := r.history.grow(&r.memory, 1)
	if parent == none {
		return false
	}
	*r.history.at(parent) = l.link
	before := r.prefix(s, l)
	if r.Next != nil {
		rest = r.Next(before, rest)
	}
	// The previous job's key enters the hash a second time, rotated.
	members := s.hash
	if s.previous != 0 {
		members ^= bits.RotateLeft64(r.keys[s.previous-1], 1)
	}
	if r.Branches != nil {
		r.Branches(before, rest, r.bounds[:len(rest)])
	}
	for i, j := range rest {
		if r.Branches != nil && !r.admits(l.cost+r.bounds[i]) {
			continue
		}
		if !r.budget.Node() {
			return false
		}
		_, end, cost := r.Model.Append(before, j)
		if cost > math.MaxFloat64 {
			continue
		}
		work := s.work
		if r.Work != nil {
			work += r.Work[j]
		}
		hash, previous := members^r.keys[j], int32(0)
		if r.UsesPrevious {
			hash, previous = hash^bits.RotateLeft64(r.keys[j], 1), int32(j+1)
		}
		r.members[j>>6] ^= 1 << (j & 63)
		larger := r.next.intern(r.members, hash, work, previous)
		r.members[j>>6] ^= 1 << (j & 63)
		if larger == nil || !r.next.offer(larger, end, l.cost+cost, link{parent: parent, job: int32(j)}) {
			return false
		}
	}
	return true
}

// cheapest returns the best label of the full set, or nil if all were pruned.
func (r *run) cheapest() (best *label) {
	for i := range r.current.sets.len {
		if l := r.current.cheapest(i); best == nil || l.cost < best.cost {
			best = l
		}
	}
	return best
}

func (r *run) order(last link) []int {
	order := make([]int, r.size)
	for i := r.size - 1; i >= 0; i-- {
		order[i] = int(last.job)
		last = *r.history.at(last.parent)
	}
	return order
}
