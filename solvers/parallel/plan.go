package parallel

import "github.com/schedlab/schedlab/solvers"

// A neighbourhood draws a random move of a plan.
type neighbourhood func(*plan, *solvers.Rand) move

// A plan is an assignment under local search: a search.Solution.
type plan struct {
	*model
	lanes []lane
	total float64
	moves neighbourhood
	// donor caches the machine that "move" and "swap" take from, or is −1.
	donor int

	// kept is the assignment at the last Keep. The machines that have changed since
	// are listed in changed and marked in stale.
	kept    assignment
	changed []int
	stale   []bool

	pending [2]splice
	spliced [2][]int
}

func (m *model) plan(start assignment, moves neighbourhood) *plan {
	p := &plan{model: m, moves: moves, lanes: make([]lane, len(start)), kept: make(assignment, len(start)), stale: make([]bool, len(start))}
	p.load(start)
	return p
}

// load starts again from a copy of the assignment.
func (p *plan) load(a assignment) {
	for k, jobs := range a {
		p.rewrite(k, 0, jobs)
	}
	p.total = p.cost(a)
	p.Keep()
}

func (p *plan) rewrite(machine, from int, jobs []int) {
	p.lanes[machine].rewrite(p.model, from, jobs)
	p.donor = -1
	if !p.stale[machine] {
		p.stale[machine], p.changed = true, append(p.changed, machine)
	}
}

// Cost returns the objective, up to rounding.
func (p *plan) Cost() float64 { return p.total }

// Draw returns a random move.
func (p *plan) Draw(rng *solvers.Rand) move { return p.moves(p, rng) }

// Delta returns what a move would add to the cost.
func (p *plan) Delta(mv move, _ float64) float64 {
	delta := 0.0
	for _, s := range p.splices(&mv) {
		l := &p.lanes[s.machine]
		t, cost := l.before[s.kept].end, l.before[s.kept].cost
		for _, part := range s.stretches {
			end, more := part.run(p.model, t)
			t, cost = end, cost+more
		}
		delta += cost - l.cost()
	}
	return delta
}

// Apply makes a move.
func (p *plan) Apply(mv move) {
	splices := p.splices(&mv)
	for i, s := range splices { // both read the old lanes, so neither is written yet
		p.spliced[i] = p.spliced[i][:0]
		for _, part := range s.stretches {
			p.spliced[i] = append(p.spliced[i], part.lane.jobs[part.from:part.to]...)
		}
	}
	for i, s := range splices {
		old := p.lanes[s.machine].cost()
		p.rewrite(s.machine, s.kept, p.spliced[i])
		p.total += p.lanes[s.machine].cost() - old
	}
}

// Keep records the present assignment in kept.
func (p *plan) Keep() {
	for _, k := range p.changed {
		p.kept[k], p.stale[k] = append(p.kept[k][:0], p.lanes[k].jobs...), false
	}
	p.changed = p.changed[:0]
}
