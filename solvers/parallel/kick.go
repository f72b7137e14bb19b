package parallel

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

// kick is Algorithm 1, followed by NEH on each machine.
func kick() solvers.Solver {
	options := []solvers.Option{{
		Name: "swaps", Help: "the number of swaps is drawn from this range times the number of machines",
		Kind: solvers.Interval, Default: "[0.3,0.8]", Range: solvers.AtLeast(0).AtMost(1000),
	}}
	return randomised("kick", "kick: random swaps between machines, then NEH on each", 1, options, func(c solvers.Call, m *model) assignment {
		m.reporter = nil // the answer may be worse than the schedules on the way
		p := m.solution(m.roundRobin(), nil)
		low, high := c.Options.Interval("swaps")
		swaps := int(math.Round((low + c.Rand.Float64()*(high-low)) * float64(m.machines)))
		for ; swaps > 0 && m.machines > 1 && c.Budget.Node(); swaps-- {
			source := c.Rand.IntN(m.machines)
			p.Apply(p.pair(exchange, source, p.other(source, c.Rand), c.Rand))
		}
		p.Keep()
		for _, jobs := range p.kept {
			m.neh(jobs, c.Budget)
		}
		return p.kept
	})
}

// neh orders one machine's jobs as Nawaz et al. (1983) do: it takes them longest
// first, and inserts each at the first of the cheapest positions among those before it.
// If the budget ends first, it leaves the order as it was.
func (m *model) neh(jobs []int, budget *solvers.Budget) {
	if budget.Stopped() {
		return
	}
	longest := slices.Clone(jobs)
	slices.SortFunc(longest, func(i, j int) int { return cmp.Or(cmp.Compare(m.jobs[j].p, m.jobs[i].p), i-j) })
	var l sequence
	l.rewrite(m, 0, nil)
	tail := make([]int, 0, len(jobs))
	for _, j := range longest {
		best, least := 0, math.Inf(1)
		for i, head := range l.before {
			if !budget.Node() {
				return
			}
			end := m.jobs[j].start(head.end) + m.jobs[j].p
			_, rest := segment{&l, i, len(l.jobs)}.run(m, end)
			if cost := head.cost + m.jobs[j].w*end + rest; cost < least {
				best, least = i, cost
			}
		}
		tail = append(append(tail[:0], j), l.jobs[best:]...)
		l.rewrite(m, best, tail)
	}
	copy(jobs, l.jobs)
}
