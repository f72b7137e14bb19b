package timeindexed

import (
	"math"
	"math/bits"
	"slices"

	"github.com/schedlab/schedlab/solvers/internal/dual"
)

// A setupSearch works on the network of every start.
type setupSearch struct {
	*setupNetwork
	// regret holds, for each time and job, how much longer the shortest path through the job is
	// if it may not start sooner. It is +Inf once its last start has passed.
	regret []float64
	// before labels the paths to each node that lie under the cutoff, by the job before it.
	before []label
	// fixedFor is the incumbent's cost at the last reduced-cost fixing.
	fixedFor float64
}

// searchWithSetups finds multipliers on a coarse network, runs ever wider beams, and then sublimates
// ever more of the arcs.
func (e *engine) searchWithSetups() {
	const rowsPerJob, lastWidth, arcsPerPlacement = 4, 3000, 4
	n, work := int(e.idle), 0
	for _, job := range e.Jobs[:n] {
		work += job.Shortest
	}
	e.guessMultipliers()
	coarse := e.newSetupNetwork(uint(bits.Len(uint(work / n / rowsPerJob))))
	if coarse == nil {
		return
	}
	e.ascend(dual.Ascent{Steps: 15 * n, Patience: 2 * n, Progress: progress / 4}, coarse.shortest, false)
	s := setupSearch{setupNetwork: e.newSetupNetwork(0), fixedFor: math.Inf(1)}
	if s.setupNetwork == nil {
		return
	}
	s.regret, s.before = make([]float64, len(s.nodes)), make([]label, len(s.nodes))
	for width := min(narrowest, e.widestBeam); width <= min(lastWidth, e.widestBeam) && s.fix(); width *= growth {
		if s.beam(width, true); s.fix() {
			s.beam(width, false)
		}
	}
	for arcs := arcsPerPlacement * e.firstNetwork; s.fix(); arcs *= growth {
		best := slices.Clone(e.multipliers)
		if net := s.network(arcs); net != nil {
			e.sublimate(net, func() {})
		}
		e.tentative, e.multipliers = math.Inf(1), best
	}
}

// fix raises the lower bound by a shortest path, applies reduced-cost fixing, and finds the regrets, unless
// that is done for the incumbent. It reports whether the search should go on.
func (s *setupSearch) fix() bool {
	if s.over() || s.Upper == s.fixedFor {
		return !s.over()
	}
	length, ok := s.shortest()
	if !ok {
		return false
	}
	if s.raise(length); s.over() {
		return false
	}
	s.fixedFor = s.Upper
	n, room := int(s.idle), s.cutoff()-s.multiplierSum()
	for i := range s.before {
		s.before[i] = unreached
	}
	s.eachArc(1, room, func(from arc, to int, length, _ float64) { s.before[to].offer(length, from.job) })
	for i := len(s.nodes) - 1; i >= 0; i-- {
		if s.regret[i] = s.through(i); s.regret[i] > room || s.nodes[i].cost > math.MaxFloat64 {
			s.nodes[i].cost, s.regret[i] = math.Inf(1), math.Inf(1)
		}
		if i+n < len(s.nodes) && s.regret[i+n] < s.regret[i] {
			s.regret[i] = s.regret[i+n]
		}
	}
	for i := len(s.nodes) - 1; i >= 0; i-- {
		if s.regret[i] < math.Inf(1) {
			s.regret[i] -= s.regret[i%n]
		}
	}
	return !s.over()
}

// through returns the length of the shortest path through a node.
func (s *setupSearch) through(i int) float64 {
	before, after := &s.before[i], &s.after[i]
	return min(before.best+after.without(before.job), before.second+after.best)
}

// eachArc visits the arcs out of every so many nodes that lie on a path no longer than room, with the
// shortest lengths up to their ends and through them. The source is node −1.
func (s *setupSearch) eachArc(stride int, room float64, visit func(from arc, to int, length, through float64)) {
	n := int(s.idle)
	for from := -1; from < len(s.nodes) && !s.budget.Stopped(); from += stride {
		job, end, before, cost := s.idle, int32(0), empty, 0.0
		if from >= 0 {
			if s.before[from].best+s.best[from] > room {
				continue
			}
			job, end, before = int32(from%n), s.nodes[from].end, s.before[from]
			cost = s.nodes[from].cost - s.multipliers[job]
		}
		left := room - before.best - cost
		for _, f := range s.followers[job] {
			start := int(end + f.setup)
			if start > s.Horizon || s.floor[start] > left {
				break
			}
			if to := max(start, int(f.release))*n + int(f.job); s.best[to] <= left {
				length := before.without(f.job) + cost
				if through := length + s.after[to].without(job); through <= room {
					visit(arc{int32(from), job}, to, length, through)
				}
			}
		}
	}
}

// network stores about so many arcs, and sets the tentative upper bound that leaves out the others.
// It returns nil at a limit.
func (s *setupSearch) network(most int) *network {
	const stride = 1009 // a prime, which does not fall in step with the jobs
	var sample []float64
	n, sum := int(s.idle), s.multiplierSum()
	s.eachArc(stride, s.cutoff()-sum, func(_ arc, _ int, _, through float64) { sample = append(sample, through) })
	if slices.Sort(sample); len(sample) > 2*most/stride+1 {
		s.tentative = sample[most/stride] + sum
	}
	// into counts the arcs into each node, and is then its number.
	room, into, net, arcs := s.cutoff()-sum, make([]int32, len(s.nodes)), s.sourceOnly(0, 0), 0
	s.eachArc(1, room, func(a arc, to int, _, _ float64) {
		if a.from < 0 || into[a.from] > 0 {
			into[to]++
		}
	})
	var last []arc
	for i, count := range into {
		if count > 0 {
			arcs, into[i] = arcs+int(count), int32(len(net.nodes))
			if s.nodes[i].end >= s.firstEnd && s.before[i].best+s.nodes[i].cost-s.multipliers[i%n] <= room {
				last = append(last, arc{into[i], int32(i % n)})
			}
			net.nodes = append(net.nodes, node{span{int32(i % n), int32(i / n), s.nodes[i].end}, int32(arcs), s.nodes[i].cost})
		}
	}
	if s.over() || !s.budget.Nodes(int64(len(net.nodes))) || !s.affordsNetwork(len(net.nodes), arcs) {
		return nil
	}
	net.nodes = append(net.nodes, node{span: span{s.idle, int32(s.Horizon), int32(s.Horizon)}, first: int32(arcs)})
	net.arcs, net.forward = append(make([]arc, arcs, arcs+len(last)), last...), append(net.forward, make([]label, len(net.nodes)-1)...)
	s.eachArc(1, room, func(a arc, to int, _, _ float64) {
		if a.from < 0 {
			a.from = 0
		} else if a.from = into[a.from]; a.from == 0 { // rounding has left it no way in
			return
		}
		v := &net.nodes[into[to]]
		v.first--
		net.arcs[v.first] = a
	})
	return net
}
