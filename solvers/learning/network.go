package learning

import (
	"math"
	"slices"
	"unsafe"

	"github.com/schedlab/schedlab/solvers"
)

// A network is a state-space relaxation (Christofides et al., 1981). A state is a row of the work axis
// and a time. Which jobs made up the work is forgotten, but no job follows itself, and a multiplier for
// each job stands in for the rule that it runs once. A job runs as fast as its row allows.
//
// The value of a state is the least cost of the jobs after it, less their multipliers. A row holds that
// as a piecewise linear function of the time. Rounding times down would lose a little with every job,
// and in all more than good orders differ by.
type network struct {
	*workAxis
	timeGrid
	// The nodes of row q are nodes[starts[q]:starts[q+1]].
	nodes  []node
	starts []int
	// penalty is what it costs a job to follow itself where no other can. Any is valid.
	penalty float64
}

const noJob = -1

// A node is a breakpoint of a row's function. Its cell reaches to the next node.
type node struct {
	// density is 1 over the width of the cell, or 0.
	time, density float64
	// values are those of going on with the best job and with the second best.
	values [2]float64
	jobs   [2]int32
}

// after returns the index of the value that holds after the job.
func (n *node) after(job int32) int {
	if n.jobs[0] == job {
		return 1
	}
	return 0
}

// share returns how far through the cell a time is, from 0 to 1.
func (n *node) share(time float64) float64 { return (time - n.time) * n.density }

// line interpolates between values at the ends of the cell.
func (n *node) line(time, from, to float64) float64 { return from + (to-from)*n.share(time) }

func (x *workAxis) count(grid timeGrid) (nodes int) {
	for q := range x.rows {
		nodes += grid.points(&x.rows[q])
	}
	return nodes
}

// bytes returns the size of the network on a grid.
func (x *workAxis) bytes(grid timeGrid) int64 {
	return int64(x.count(grid)) * int64(unsafe.Sizeof(node{}))
}

func newNetwork(x *workAxis, grid timeGrid, penalty float64) *network {
	g := &network{workAxis: x, timeGrid: grid, penalty: penalty, nodes: make([]node, x.count(grid)), starts: make([]int, len(x.rows)+1)}
	for q := range x.rows {
		at := &x.rows[q]
		g.starts[q+1] = g.starts[q] + grid.points(at)
		nodes, next := g.row(q), at.last
		for k := range slices.Backward(nodes) {
			n := &nodes[k]
			if n.time, n.jobs = at.last, [2]int32{noJob, noJob}; k+1 < len(nodes) {
				n.time = at.first + grid.delay(k)
			}
			if n.time < next {
				n.density = 1 / (next - n.time)
			}
			next = n.time
		}
	}
	return g
}

func (g *network) row(q int) []node { return g.nodes[g.starts[q]:g.starts[q+1]] }

// A step is a job that starts from some row.
type step struct {
	job int32
	// release is also late enough for the job to end within the next row.
	release, duration, weight, multiplier float64
	next                                  []node
}

func (g *network) step(q, job int, multiplier float64) step {
	next, duration := g.row(q+g.size[job]), g.p[job]*g.rows[q].fast
	return step{int32(job), later(g.r[job], next[0].time-duration), duration, g.w[job], multiplier, next}
}

func (s *step) end(time float64) float64 { return later(time, s.release) + s.duration }

// value returns that of taking the step so that it ends then, in cell k of the next row.
func (s *step) value(end float64, k int) float64 {
	left, right := &s.next[k], &s.next[k+1]
	return s.weight*end - s.multiplier + left.line(end, left.values[left.after(s.job)], right.values[right.after(s.job)])
}

// solve finds the values, and reports false at a limit. Between the nodes they are near the
// true ones, and serve to find multipliers. Only if it is strict are they never above them.
func (g *network) solve(multipliers []float64, strict bool, budget *solvers.Budget) bool {
	var steps []step
	var excess []float64
	for q := len(g.rows) - 2; q >= 0; q-- {
		if budget.Stopped() {
			return false
		}
		nodes := g.row(q)
		if len(nodes) == 0 {
			continue
		}
		steps = steps[:0]
		for j := range g.next(q) {
			steps = append(steps, g.step(q, j, multipliers[j]))
		}
		g.choose(nodes, steps)
		if strict {
			excess = slices.Grow(excess[:0], len(nodes))[:len(nodes)]
			g.lower(nodes, steps, excess)
		}
	}
	return true
}

// choose gives each node of a row its two best steps.
func (g *network) choose(nodes []node, steps []step) {
	for k := range nodes {
		nodes[k].values, nodes[k].jobs = [2]float64{math.Inf(1), math.Inf(1)}, [2]int32{noJob, noJob}
	}
	for i := range steps {
		steps[i].offer(nodes)
	}
	for k := range nodes {
		if n := &nodes[k]; n.jobs[1] == noJob {
			n.values[1] = n.values[0] + g.penalty
		}
	}
}

// offer enters the step at each node where it is among the two best. Nearly all the time of a solve
// is spent here, so it spells out value, and walks along the next row in place of locate.
func (s *step) offer(nodes []node) {
	next, job, to := s.next, s.job, 1
	for k := range nodes {
		n := &nodes[k]
		end := s.end(n.time)
		for to < len(next)-1 && next[to].time <= end {
			to++
		}
		left, right := &next[to-1], &next[to]
		from, until := left.values[0], right.values[0]
		if left.jobs[0] == job {
			from = left.values[1]
		}
		if right.jobs[0] == job {
			until = right.values[1]
		}
		switch value := s.weight*end - s.multiplier + left.line(end, from, until); {
		case value >= n.values[1]:
		case value < n.values[0]:
			n.values[1], n.jobs[1] = n.values[0], n.jobs[0]
			n.values[0], n.jobs[0] = value, job
		default:
			n.values[1], n.jobs[1] = value, job
		}
	}
}

// lower moves a row's nodes down until no cell's line lies above a step that it may stand for: the line
// through the best value where the step is the best, and through the second elsewhere. A step's value is
// linear too, but for a kink at the release and wherever the job ends at a node, so only those need a look.
func (g *network) lower(nodes []node, steps []step, excess []float64) {
	clear(excess)
	last := nodes[len(nodes)-1].time
	for i := range steps {
		s := &steps[i]
		time := later(nodes[0].time, s.release)
		for to := g.locate(s.next, s.end(time)); time < last && to+1 < len(s.next); to++ {
			k := g.locate(nodes, time)
			left, right := &nodes[k], &nodes[k+1]
			line := left.line(time, left.values[1-left.after(s.job)], right.values[1-right.after(s.job)])
			excess[k] = later(excess[k], line-s.value(s.end(time), to))
			time = s.next[to+1].time - s.duration
		}
	}
	for k := range nodes {
		most := max(excess[k], excess[max(k-1, 0)])
		nodes[k].values[0] -= most
		nodes[k].values[1] -= most
	}
}
