package learning

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/schedlab/schedlab/solvers"
)

// A lagrangian is a lower bound for the label DP: the value of a label's state in a
// network, plus the multipliers of the jobs that remain.
type lagrangian struct {
	*network
	multipliers []float64
	// margin covers the rounding of the values.
	margin float64
	// done is 0 for the jobs that remain, and else 1. Its index is the job less noJob.
	done []uint8
}

// newLagrangian solves the network. It returns nil at a limit.
func newLagrangian(g *network, multipliers []float64, budget *solvers.Budget) *lagrangian {
	if !g.solve(multipliers, true, budget) {
		return nil
	}
	margin := roundoff * (math.Abs(g.nodes[0].values[0]) + floats.Norm(multipliers, 1))
	return &lagrangian{g, slices.Clone(multipliers), margin, make([]uint8, len(multipliers)-noJob)}
}

// enter sets done, and returns the row before rest and their multipliers.
func (l *lagrangian) enter(rest []int) (q int, sum float64) {
	for i := range l.done {
		l.done[i] = 1
	}
	q, sum = len(l.rows)-1, -l.margin
	for _, j := range rest {
		q, sum, l.done[j-noJob] = q-l.size[j], sum+l.multipliers[j], 0
	}
	return q, sum
}

// value takes a node's second value if its best job is done. The rest cost no less after a later
// time, so the row's last stands for those beyond it.
func (l *lagrangian) value(q int, time float64) float64 {
	nodes := l.row(q)
	time = min(time, l.rows[q].last)
	k := l.locate(nodes, time)
	left, right := &nodes[k], &nodes[k+1]
	return left.line(time, left.values[l.done[left.jobs[0]-noJob]], right.values[l.done[right.jobs[0]-noJob]])
}

// of bounds the cost of the rest, after the other jobs have ended at that time.
func (l *lagrangian) of(time float64, rest []int) float64 {
	q, sum := l.enter(rest)
	return sum + l.value(q, time)
}

// branches bounds the cost of the rest if each of them is next, or gives +Inf if that is not allowed.
func (l *lagrangian) branches(before solvers.Prefix, rest []int, allowed []bool, bounds []float64) {
	q, sum := l.enter(rest)
	factor := l.factor(before.Work)
	for i, j := range rest {
		if bounds[i] = math.Inf(1); !allowed[j] {
			continue
		}
		end := l.end(j, before.Time, factor)
		l.done[j-noJob] = 1
		bounds[i] = sum + l.w[j]*end - l.multipliers[j] + l.value(q+l.size[j], end)
		l.done[j-noJob] = 0
	}
}
