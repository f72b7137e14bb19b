package optimise

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
	"github.com/schedlab/schedlab/solvers/controllable/internal/suffixes"
	"github.com/schedlab/schedlab/solvers/controllable/internal/timing"
	"github.com/schedlab/schedlab/solvers/internal/gap"
)

// A tree is a branch and bound over orders, from the front. It does not index time, so it
// takes any data. A prefix is known by its curve, which lies within a margin of its cost.
// A table of suffixes bounds the other jobs closely, and without one a rule of Smith does.
type tree struct {
	*incumbent
	budget         *solvers.Budget
	approximations []timing.Approximation
	// above and below bound, for each job, how far it can put a curve above or below the cost.
	above, below []float64
	// spacing divides the difference between the costs of any two orders, or is 0.
	spacing float64
	// allAbove is the sum of above.
	allAbove float64
	// twin is the identical job that must come before each job, or −1.
	twin []int
	// relaxation is nil before the first search of suffixes, and table is nil outside one.
	relaxation *suffixes.Relaxation
	table      *suffixes.Table
	levels     []level
	prefix     []int
	// seen holds the curves of the prefixes that have been searched, by the sets of the other jobs.
	seen map[machining.Set][]timing.Curve
	held int64
	// unresolved is the least bound of an order whose best timing is in doubt.
	unresolved float64
}

// A level is the storage for the prefixes of one length.
type level struct {
	curves   []timing.Curve // by last job
	children []child
	rest     []int
}

type child struct {
	job   int
	bound float64
}

// newTree takes up to [machining.MostInSet] jobs.
func (s *incumbent) newTree() *tree {
	n := len(s.in.Jobs)
	t := &tree{
		incumbent: s, approximations: make([]timing.Approximation, n), above: make([]float64, n), below: make([]float64, n),
		twin: slices.Repeat([]int{-1}, n), levels: make([]level, n),
	}
	t.approximateCosts()
	if t.spacing = s.costSpacing(); t.spacing > 0 {
		s.Tolerance = func(cost float64) float64 { return max(gap.Tolerance(cost, s.Fixed), 0.99*t.spacing) }
	}
	for j := range n {
		t.levels[j].curves = make([]timing.Curve, n)
		for i := range j {
			if s.in.Jobs[i] == s.in.Jobs[j] {
				t.twin[j] = i
			}
		}
	}
	return t
}

// cutoff is the bound from which a schedule is no better than the incumbent.
func (t *tree) cutoff() float64 {
	return t.Upper - max(gap.Tolerance(t.Upper, t.Fixed)/2, 0.98*t.spacing)
}

// search raises the bound only if it ends. A node is a prefix.
func (t *tree) search(budget *solvers.Budget) {
	if t.Done(budget) {
		return
	}
	t.budget, t.prefix, t.seen, t.held, t.unresolved = budget, nil, map[machining.Set][]timing.Curve{}, 0, math.Inf(1)
	if t.table != nil {
		t.held, t.unresolved = t.table.Bytes, t.table.Limit-t.allAbove
	}
	var all machining.Set
	for j := range t.in.Jobs {
		all = all.With(j)
	}
	if t.extend(new(timing.Curve), all, t.wspt, 0, 0) {
		t.Raise(min(t.unresolved, t.Upper))
	}
	t.seen = nil
}

// approximateCosts leaves out the durations that cost too much to beat the incumbent, and
// approximates the rest finely enough for the margins to be small.
func (t *tree) approximateCosts() {
	in := t.in
	narrow := &machining.Instance{Jobs: slices.Clone(in.Jobs), Step: in.Step}
	tardy := 0.0
	for _, job := range in.Jobs {
		tardy += job.Tardy
	}
	onGrid := t.unit() >= in.Step*(1-1e-9)
	for j := range in.Jobs {
		job := &narrow.Jobs[j]
		first := sort.Search(job.Steps, func(k int) bool { return job.Running(in.Duration(j, k)) <= t.Upper })
		job.PMin, job.Steps = in.Duration(j, first), job.Steps-first
		for lines := 16; lines <= 128; lines *= 2 {
			t.approximations[j] = timing.Approximate(narrow, j, lines)
			if t.above[j] = t.approximations[j].Excess(job, in.Step); t.above[j] <= 1e-6*(t.Upper-t.Fixed) {
				break
			}
		}
		t.allAbove += t.above[j]
		if job.Steps > 0 && !onGrid {
			// A duration between two can be rounded down, or up with all later jobs delayed.
			t.below[j] = min(job.Running(job.PMin)-job.Running(narrow.Duration(j, 1)), tardy*in.Step)
		}
	}
}

// extend searches all that follow a prefix, and reports whether the budget let it finish. The set
// holds the jobs of rest.
func (t *tree) extend(curve *timing.Curve, set machining.Set, rest []int, above, below float64) bool {
	if len(rest) == 0 {
		t.unresolved = min(t.unresolved, t.offerOrder(t.prefix))
		return !t.budget.Stopped()
	}
	l := &t.levels[len(t.prefix)]
	without := func(job int) []int {
		l.rest = slices.DeleteFunc(append(l.rest[:0], rest...), func(j int) bool { return j == job })
		return l.rest
	}
	l.children = l.children[:0]
	for _, j := range rest {
		if t.twin[j] >= 0 && set.Has(t.twin[j]) || t.table != nil && !t.table.Has(set.Without(j)) {
			continue
		}
		if !t.budget.Node() {
			return false
		}
		l.curves[j].Append(curve, &t.in.Jobs[j], &t.approximations[j])
		if t.table != nil {
			l.children = append(l.children, child{j, t.table.Join(&l.curves[j], set.Without(j)) - t.allAbove})
		} else {
			l.children = append(l.children, child{j, t.bound(&l.curves[j], without(j)) - above - t.above[j]})
		}
	}
	slices.SortStableFunc(l.children, func(a, b child) int { return cmp.Compare(a.bound, b.bound) })
	for _, c := range l.children {
		j := c.job
		above, below := above+t.above[j], below+t.below[j]
		if c.bound >= t.cutoff() || t.dominated(&l.curves[j], set.Without(j), above+below) {
			continue
		}
		t.prefix = append(t.prefix, j)
		if !t.extend(&l.curves[j], set.Without(j), without(j), above, below) {
			return false
		}
		t.prefix = t.prefix[:len(t.prefix)-1]
	}
	return true
}

// bound adds to a curve a line below the cost of the rest, and takes the least of the sum.
func (t *tree) bound(curve *timing.Curve, rest []int) (bound float64) {
	at := curve.Earliest
	for range 2 {
		others, slope := t.smithBound(rest, at)
		end, cost := curve.MinWithSlope(slope)
		bound = max(bound, cost+others+slope*(end-at))
		if end == at {
			break
		}
		at = end
	}
	return bound
}

// dominated reports whether, at each end, an earlier prefix of the same jobs costs no
// more. If not, it remembers this one while memory lasts.
func (t *tree) dominated(curve *timing.Curve, set machining.Set, margin float64) bool {
	margin -= gap.Tolerance(t.Upper, t.Fixed) / 100 // so that rounding does not hide a tie
	low, high, earlier := curve.Earliest, math.Inf(1), t.seen[set]
	for i := range slices.Backward(earlier) {
		if low, high = curve.Beats(&earlier[i], margin, low, high); low > high {
			return true
		}
	}
	if t.budget.Affords(t.held) {
		kept, bytes := curve.Clone()
		t.seen[set] = append(earlier, kept)
		t.held += 2 * int64(bytes+150) // with the map's share, and as much again in garbage
	}
	return false
}
