package paths

import (
	"math"
	"slices"
	"sort"

	"github.com/schedlab/schedlab/solvers"
)

// A wsptNetwork holds the paths of one machine through a domain.
//
// Each time before headEnd has a group of nodes: the jobs that may start then, in WSPT
// order, and last an idle node, which waits for a release or stops. The jobs that may follow a
// node are a suffix of a group in WSPT order, and a suffix of it in order of release. So
// the network needs no arcs, and a path costs a constant time for each node.
type wsptNetwork struct {
	*instance
	wsptDomain
	budget *solvers.Budget
	nodes  []node
	// The group of time t is nodes[groups[t]:groups[t+1]], and byRelease permutes each group.
	groups, byRelease []int32
	// entries lists for each job its nodes in the tail, by time.
	entries [][]int32

	// value is the least reduced cost of a path that begins with a node. leastDenser and
	// leastReleased are its minima over the suffixes of a group, in the two orders.
	value, leastDenser, leastReleased []float64
	// resume is the node that the idle node at a time waits for, or none.
	resume []int32
	// rows has the value of each start in the tail, and ahead that of each time.
	rows  [][]float64
	ahead []float64
}

type node struct {
	placement
	// The two suffixes that may follow a node of the head begin here.
	denser, released int32
}

const (
	none = -1
	// nodeBytes counts the scratch of reduced-cost fixing too.
	nodeBytes = 80
)

// newWSPTNetwork returns nil if the budget ends. Without rows it can only give its bound.
func newWSPTNetwork(s *instance, d wsptDomain, rows bool, budget *solvers.Budget) *wsptNetwork {
	w := &wsptNetwork{instance: s, wsptDomain: d, budget: budget, entries: make([][]int32, len(s.jobs)), rows: make([][]float64, len(s.jobs))}
	if !w.layOut() || !w.link() {
		return nil
	}
	count := len(w.nodes)
	w.value, w.leastDenser, w.leastReleased = make([]float64, count), make([]float64, count), make([]float64, count)
	w.resume, w.ahead = make([]int32, s.headEnd), make([]float64, s.horizon+1)
	shared := make([]float64, s.horizon+1)
	for j, starts := range d.tail {
		if budget.Stopped() {
			return nil
		}
		if w.rows[j] = shared[:starts.size()]; rows {
			w.rows[j] = make([]float64, starts.size())
		}
	}
	return w
}

func (w *wsptNetwork) layOut() bool {
	count := len(w.head) + w.headEnd
	for _, starts := range w.tail {
		count += starts.within(window{0, w.headEnd}).size()
	}
	w.nodes, w.byRelease, w.groups = make([]node, 0, count), make([]int32, count), make([]int32, 1, w.headEnd+1)
	head := w.head
	for t := range w.headEnd {
		if w.budget.Stopped() {
			return false
		}
		for ; len(head) > 0 && int(head[0].start) == t; head = head[1:] {
			w.nodes = append(w.nodes, node{placement: head[0]})
		}
		for j := 0; t >= w.lastRelease && j < len(w.tail); j++ {
			if w.tail[j].holds(t) {
				w.entries[j] = append(w.entries[j], int32(len(w.nodes)))
				w.nodes = append(w.nodes, node{placement: placement{int32(j), int32(t)}})
			}
		}
		group := w.byRelease[w.groups[t] : len(w.nodes)+1]
		for i := range group {
			group[i] = w.groups[t] + int32(i)
		}
		slices.SortFunc(group[:len(group)-1], func(a, b int32) int { return w.release(a) - w.release(b) })
		w.nodes = append(w.nodes, node{placement: placement{none, int32(t)}})
		w.groups = append(w.groups, int32(len(w.nodes)))
	}
	return true
}

func (w *wsptNetwork) release(k int32) int { return w.jobs[w.nodes[k].job].R }

func (w *wsptNetwork) idle(t int) int32 { return w.groups[t+1] - 1 }

// link finds the suffixes of mayFollow.
func (w *wsptNetwork) link() bool {
	for k := range w.nodes[:w.groups[w.lastRelease]] {
		if w.budget.Stopped() {
			return false
		}
		if n := &w.nodes[k]; n.job != none {
			end := int(n.start) + w.jobs[n.job].P
			group, size := w.groups[end], int(w.idle(end)-w.groups[end])
			n.denser = group + int32(sort.Search(size, func(i int) bool { return w.nodes[int(group)+i].job > n.job }))
			n.released = group + int32(sort.Search(size, func(i int) bool { return w.release(w.byRelease[int(group)+i]) > int(n.start) }))
		}
	}
	return true
}

func (w *wsptNetwork) bound(multipliers []float64) (float64, bool) { return w.solve(multipliers, nil) }

func (w *wsptNetwork) forAscent(*tree, int) (network, func([]float64)) { return w, func([]float64) {} }

// solve returns the Lagrangian bound, or false if the budget ends. It shows each job of
// the tail to visit, if that is set, when ahead allows that job and the later ones.
func (w *wsptNetwork) solve(multipliers []float64, visit func(job int)) (float64, bool) {
	if !w.budget.Node() || !w.solveTail(multipliers, visit) || !w.solveHead(multipliers) {
		return 0, false
	}
	bound := float64(w.machines) * w.leastDenser[0]
	for _, multiplier := range multipliers {
		bound += multiplier
	}
	return bound - float64(w.machines)*roundoff(multipliers), true
}

// roundoff is more than the rounding error of a path.
func roundoff(multipliers []float64) (sum float64) {
	for _, multiplier := range multipliers {
		sum += math.Abs(multiplier)
	}
	return 1e-13 * sum
}

func (w *wsptNetwork) solveTail(multipliers []float64, visit func(job int)) bool {
	clear(w.ahead)
	for t := range w.firstEnd {
		w.ahead[t] = math.Inf(1)
	}
	for j, row := range slices.Backward(w.rows) {
		if w.budget.Stopped() {
			return false
		}
		if job, first := w.jobs[j], w.tail[j].first; len(row) > 0 {
			prepend(row, w.ahead[first:], w.ahead[first+job.P:], job.W, float64(first+job.P), multipliers[j])
		}
		for i, k := range w.entries[j] {
			w.value[k] = row[i]
		}
		if visit != nil {
			visit(j)
		}
	}
	return true
}

// prepend lets a job come first at each time of its row. Times rise, so that the value
// after the job does not have the job yet.
func prepend(row, before, after []float64, weight, end, multiplier float64) {
	before, after = before[:len(row)], after[:len(row)]
	for i := range row {
		value := weight*end - multiplier + after[i]
		row[i], before[i] = value, min(before[i], value)
		end++
	}
}

func (w *wsptNetwork) solveHead(multipliers []float64) bool {
	nodes, value, leastDenser, leastReleased := w.nodes, w.value, w.leastDenser, w.leastReleased
	waiting, resume := math.Inf(1), int32(none) // the best job that starts at a later release
	for t := w.headEnd - 1; t >= 0; t-- {
		if w.budget.Stopped() {
			return false
		}
		first, idle := w.groups[t], w.idle(t)
		least := min(waiting, w.stop(t))
		if w.resume[t] = resume; least < waiting {
			w.resume[t] = none
		}
		value[idle], leastDenser[idle], leastReleased[idle] = least, least, least
		for k := idle - 1; k >= first; k-- {
			if t < w.lastRelease {
				n := nodes[k]
				value[k] = w.jobs[n.job].cost(t) - multipliers[n.job] + min(leastDenser[n.denser], leastReleased[n.released])
			}
			if value[k] < least {
				least = value[k]
			}
			leastDenser[k] = least
		}
		least = value[idle]
		for i := idle - 1; i >= first; i-- {
			if v := value[w.byRelease[i]]; v < least {
				least = v
			}
			leastReleased[i] = least
		}
		for i := idle - 1; i >= first && w.release(w.byRelease[i]) == t; i-- {
			if k := w.byRelease[i]; value[k] < waiting {
				waiting, resume = value[k], k
			}
		}
	}
	return true
}

func (w *wsptNetwork) shortest(path []placement, multipliers []float64) []placement {
	k := w.follow(node{})
	for k != none {
		n := w.nodes[k]
		switch {
		case n.job == none:
			k = w.resume[n.start]
		case int(n.start) < w.lastRelease:
			path, k = append(path, n.placement), w.follow(n)
		default:
			return w.shortestTail(path, n.placement, w.value[k], multipliers)
		}
	}
	return path
}

// follow returns the best node after n. The zero node comes before all.
func (w *wsptNetwork) follow(n node) int32 {
	if least := w.leastReleased[n.released]; least < w.leastDenser[n.denser] {
		i := n.released
		for w.value[w.byRelease[i]] > least {
			i++
		}
		return w.byRelease[i]
	}
	k := n.denser
	for w.value[k] > w.leastDenser[n.denser] {
		k++
	}
	return k
}

func (w *wsptNetwork) shortestTail(path []placement, from placement, value float64, multipliers []float64) []placement {
	t, slack := int(from.start), roundoff(multipliers)
	for j := int(from.job); j < len(w.jobs); j++ {
		if starts := w.tail[j]; starts.holds(t) && w.rows[j][t-starts.first] <= value+slack {
			path = append(path, placement{int32(j), int32(t)})
			value = w.rows[j][t-starts.first] - w.jobs[j].cost(t) + multipliers[j]
			t += w.jobs[j].P
		}
	}
	return path
}
