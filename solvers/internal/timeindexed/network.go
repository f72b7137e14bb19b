package timeindexed

import (
	"cmp"
	"math"
	"slices"
)

// A node is a placement in a network. Several nodes may stand for one placement, each
// for its own set of restored jobs before it.
type node struct {
	span
	// first is where the node's predecessors begin in the arcs. They end where the next
	// node's begin.
	first int32
	cost  float64
}

// An arc comes from a node, whose job it repeats to spare the hot loops a look-up.
type arc struct{ from, job int32 }

// A network is a graph of placements in order of time. Its first node is the source and
// its last the sink; both count as idle time of no length.
type network struct {
	nodes []node
	arcs  []arc
	// forward labels the paths from the source through each node, by the job before the node.
	// backward labels those from after each node to the sink, by the job after it.
	forward, backward []label
}

// The bytes of a node and of an arc allow for slices that grow, and for the network
// before. A node has four sets of jobs besides.
const bytesPerNode, bytesPerArc = 200, 36

func (e *engine) affordsNetwork(nodes, arcs int) bool {
	e.networkBytes = int64(nodes)*(bytesPerNode+32*int64(e.words())) + int64(arcs)*bytesPerArc
	return arcs < math.MaxInt32/2 && e.affords(e.networkBytes)
}

func (net *network) into(v int) []arc {
	if v+1 == len(net.nodes) {
		return net.arcs[net.nodes[v].first:]
	}
	return net.arcs[net.nodes[v].first:net.nodes[v+1].first]
}

// sourceOnly starts a network. It reserves the expected room at once, because growing a
// large slice costs more than filling it.
func (e *engine) sourceOnly(nodes, arcs int) *network {
	room := int(e.budget.Memory() - e.held)
	nodes, arcs = max(min(nodes, room/2/bytesPerNode), 1), max(min(arcs, room/2/bytesPerArc), 0)
	net := &network{nodes: make([]node, 1, nodes), forward: make([]label, 1, nodes), arcs: make([]arc, 0, arcs)}
	net.nodes[0].job, net.forward[0].job = e.idle, noJob
	return net
}

// size counts the placements of the tiles with a path no longer than room, and estimates the arcs between them.
func (l *lattice) size(room float64) (nodes, arcs int) {
	for b := range l.blocks() {
		tiles := 0
		for _, through := range l.through[l.first[2*b]:l.first[2*b+2]] {
			if through <= room {
				tiles++
			}
		}
		nodes, arcs = nodes+lanes*tiles, arcs+tiles*tiles
	}
	return nodes + 2, nodes + arcs
}

// newNetwork joins the placements of a pruned lattice that lie under the cutoff. It returns
// nil at a limit.
func (e *engine) newNetwork(l *lattice) *network {
	room := e.cutoff() - e.multiplierSum()
	net := e.sourceOnly(l.size(room))
	// ending[t] lists the nodes that end at t, the best first.
	ending := make([][]int32, e.Horizon+1)
	ending[0] = []int32{0}
	join := func(n node, backward label) {
		n.first = int32(len(net.arcs))
		cost, best := n.cost-e.multipliers[n.job], unreached
		for _, u := range ending[n.start] {
			before := &net.nodes[u]
			if net.forward[u].best+cost+backward.without(n.job) > room {
				break
			}
			value := net.forward[u].without(n.job) + cost
			if value+backward.without(n.job) <= room && (u == 0 || n.length() == 0 || !e.pairDominated(before.span, n.span)) {
				net.arcs = append(net.arcs, arc{u, before.job})
				best.offer(value, before.job)
			}
		}
		if best.allowRepeat(e.idle); len(net.arcs) > int(n.first) || n.length() == 0 {
			net.nodes, net.forward = append(net.nodes, n), append(net.forward, best)
		}
	}
	for t := 1; t <= e.Horizon; t++ {
		from := len(net.nodes)
		tiles, backward := l.at(t), l.backward.at(t)
		for i := range tiles {
			if p := &tiles[i]; p.cost[t&(lanes-1)] <= math.MaxFloat64 {
				join(node{span: span{p.job, int32(t) - p.length, int32(t)}, cost: p.cost[t&(lanes-1)]}, backward)
			}
		}
		if !e.budget.Nodes(int64(len(net.nodes)-from)) || !e.affordsNetwork(len(net.nodes), len(net.arcs)) {
			return nil
		}
		ending[t] = make([]int32, len(net.nodes)-from)
		for i := range ending[t] {
			ending[t][i] = int32(from + i)
		}
		slices.SortFunc(ending[t], func(u, v int32) int { return cmp.Or(cmp.Compare(net.forward[u].best, net.forward[v].best), int(u-v)) })
	}
	join(node{span: span{e.idle, int32(e.Horizon), int32(e.Horizon)}}, l.backward.at(e.Horizon))
	return net
}

// forwardPass labels the network from the source, finds a shortest path, and returns its
// length, which is +Inf if there is none. It reports false if the budget stops it.
func (e *engine) forwardPass(net *network) (length float64, ok bool) {
	if !e.budget.Node() {
		return 0, false
	}
	e.otherWork += 2 * len(net.arcs)
	forward := net.forward[:len(net.nodes)]
	for v := 1; v < len(forward); v++ {
		n, best := &net.nodes[v], unreached
		for _, a := range net.into(v) {
			if from := &forward[a.from]; from.best < best.second {
				best.offer(from.without(n.job), a.job)
			}
		}
		best.allowRepeat(e.idle)
		cost := n.cost - e.multipliers[n.job]
		forward[v] = label{best.best + cost, best.second + cost, best.job}
		if v%1024 == 0 && e.budget.Stopped() {
			return 0, false
		}
	}
	e.path = e.path[:0]
	if length = forward[len(forward)-1].best + e.multiplierSum(); math.IsInf(length, 1) {
		return length, true
	}
	for v, next := len(forward)-1, e.idle; v > 0; {
		n, least := &net.nodes[v], math.Inf(1)
		if n.job != e.idle {
			e.path = append(e.path, Placement{int(n.job), int(n.start), int(n.end)})
		}
		for _, a := range net.into(v) {
			if value := forward[a.from].without(n.job); value < least && (a.job != next || next == e.idle) {
				v, least = int(a.from), value
			}
		}
		next = n.job
	}
	slices.Reverse(e.path)
	return length, true
}

// backwardPass labels the network from the sink, and marks the arcs that lie on a path under
// the cutoff.
func (e *engine) backwardPass(net *network, alive []bool) {
	net.backward = slices.Grow(net.backward[:0], len(net.nodes))[:len(net.nodes)]
	for v := range net.backward {
		net.backward[v] = unreached
	}
	net.backward[len(net.nodes)-1] = empty
	room := e.cutoff() - e.multiplierSum()
	for v := len(net.nodes) - 1; v > 0 && !e.budget.Stopped(); v-- {
		n, backward := &net.nodes[v], &net.backward[v]
		backward.allowRepeat(e.idle)
		cost := n.cost - e.multipliers[n.job]
		for i, a := range net.into(v) {
			value := backward.without(a.job) + cost
			if alive[int(n.first)+i] = net.forward[a.from].without(n.job)+value <= room; alive[int(n.first)+i] {
				net.backward[a.from].offer(value, n.job)
			}
		}
	}
}

// keep drops the arcs that are not alive, and the nodes that are left without a way in.
// The labels stay with their nodes: they are still lower bounds.
func (net *network) keep(alive []bool) {
	number := make([]int32, len(net.nodes))
	nodes, arcs := int32(1), int32(0)
	for v := 1; v < len(net.nodes); v++ {
		n, first := net.nodes[v], arcs
		for i, a := range net.into(v) {
			if alive[int(n.first)+i] && number[a.from] >= 0 {
				net.arcs[arcs] = arc{number[a.from], a.job}
				arcs++
			}
		}
		if number[v] = -1; arcs > first || v == len(net.nodes)-1 {
			n.first, number[v] = first, nodes
			net.nodes[nodes], net.forward[nodes], net.backward[nodes] = n, net.forward[v], net.backward[v]
			nodes++
		}
	}
	net.nodes, net.forward, net.backward, net.arcs = net.nodes[:nodes], net.forward[:nodes], net.backward[:nodes], net.arcs[:arcs]
}
