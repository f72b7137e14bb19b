package parallel

import "github.com/schedlab/schedlab/solvers"

// A neighbourhood draws a random move of a solution.
type neighbourhood func(*solution, *solvers.Rand) move

// A solution is an assignment under local search. It implements search.Solution.
type solution struct {
	*model
	sequences []sequence
	total     float64
	moves     neighbourhood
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

func (m *model) solution(start assignment, moves neighbourhood) *solution {
	p := &solution{model: m, moves: moves, sequences: make([]sequence, len(start)), kept: make(assignment, len(start)), stale: make([]bool, len(start))}
	p.load(start)
	return p
}

// load starts again from a copy of the assignment.
func (p *solution) load(a assignment) {
	for k, jobs := range a {
		p.rewrite(k, 0, jobs)
	}
	p.total = p.cost(a)
	p.Keep()
}

func (p *solution) rewrite(machine, from int, jobs []int) {
	p.sequences[machine].rewrite(p.model, from, jobs)
	p.donor = -1
	if !p.stale[machine] {
		p.stale[machine], p.changed = true, append(p.changed, machine)
	}
}

// Cost returns the objective, up to rounding.
func (p *solution) Cost() float64 { return p.total }

// Draw returns a random move.
func (p *solution) Draw(rng *solvers.Rand) move { return p.moves(p, rng) }

// Delta returns what a move would add to the cost.
func (p *solution) Delta(mv move, _ float64) float64 {
	delta := 0.0
	for _, s := range p.splices(&mv) {
		l := &p.sequences[s.machine]
		t, cost := l.before[s.kept].end, l.before[s.kept].cost
		for _, part := range s.segments {
			end, more := part.run(p.model, t)
			t, cost = end, cost+more
		}
		delta += cost - l.cost()
	}
	return delta
}

// Apply makes a move.
func (p *solution) Apply(mv move) {
	splices := p.splices(&mv)
	for i, s := range splices { // both read the old sequences, so neither is written yet
		p.spliced[i] = p.spliced[i][:0]
		for _, part := range s.segments {
			p.spliced[i] = append(p.spliced[i], part.sequence.jobs[part.from:part.to]...)
		}
	}
	for i, s := range splices {
		old := p.sequences[s.machine].cost()
		p.rewrite(s.machine, s.kept, p.spliced[i])
		p.total += p.sequences[s.machine].cost() - old
	}
}

// Keep records the present assignment in kept.
func (p *solution) Keep() {
	for _, k := range p.changed {
		p.kept[k], p.stale[k] = append(p.kept[k][:0], p.sequences[k].jobs...), false
	}
	p.changed = p.changed[:0]
	p.reporter.Report(p.total)
}
