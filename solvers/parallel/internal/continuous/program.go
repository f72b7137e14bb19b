package continuous

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/gap"
	"github.com/schedlab/schedlab/solvers/internal/jobset"
)

// A program is a beam search that places one job a layer. While a machine is free before the last release
// it picks that machine's job, and then the densest job's machine. With room for every state it is exact.
type program struct {
	*instance
	budget *solvers.Budget
	// base has the bounds of the root's multipliers, and bounds those in use, which came of these multipliers.
	base, bounds *bounds
	multipliers  []float64
	width        int
	cutoff, tie  float64
	// target is the mean bound at which an ascent ends, and credit the states to expand before the next.
	target float64
	credit int
	// steps counts those of the history.
	steps int
	// starved says that memory has run out.
	starved bool
	// dropped is the least bound of the states that found no room in the next layer.
	dropped          float64
	now, next, spare *layer
	keys             []key
	// left and child are the state in hand.
	left          jobset.Set
	child, others []machine
	values        []float64
}

func newProgram(s *Search, width int, cutoff float64, budget *solvers.Budget) *program {
	const beyond = 0.2 // of the gap
	return &program{
		instance: s.instance, budget: budget, base: s.bounds, bounds: s.bounds, multipliers: s.multipliers, width: width,
		cutoff: cutoff + gap.Rounding*math.Abs(cutoff), tie: gap.Rounding * math.Abs(cutoff),
		target: cutoff + beyond*(cutoff-s.bound), credit: s.ascentCost(),
		now: s.root(), next: s.newLayer(), spare: s.newLayer(), left: jobset.New(len(s.jobs)),
	}
}

// fits reports whether there is room for the networks, the layers and their history, and as much again for garbage.
func (p *program) fits() bool {
	bytes := p.base.bytes() + p.now.bytes() + p.next.bytes() + p.spare.bytes() + int64(keyBytes*cap(p.keys)+stepBytes*p.steps)
	if p.bounds != p.base {
		bytes += p.bounds.bytes()
	}
	// The next layer may grow, and be copied to the spare one.
	return p.budget.Affords(2 * (bytes + p.next.bytes()))
}

// network returns the completion bound for a machine that is free first, or nil at a limit.
func (p *program) network(first machine) *network {
	if p.bounds.networks[first.period] == nil && !p.starved {
		p.bounds.build(int(first.period), p.budget)
		p.starved = p.bounds.networks[first.period] == nil || !p.fits()
	}
	return p.bounds.networks[first.period]
}

// refit replaces the multipliers by the best for the states of the layer, and raises their bounds. The root's
// multipliers price a fractional schedule, and so fit worse with each job that is placed.
func (p *program) refit() {
	const stepsPerJob = 3
	a := newAscent(p.instance, p.now, p.budget)
	w := a.run(p.multipliers, stepsPerJob*len(p.jobs), p.target)
	if p.starved = w == nil; p.starved {
		return
	}
	for i := 0; i < len(p.now.states) && !p.budget.Stopped(); i++ {
		p.now.states[i].bound = max(p.now.states[i].bound, w.stateBound(p.now, i, nil, 0))
	}
	p.multipliers, p.credit = w.multipliers, a.pieces/piecesPerState
	if bounds := newBounds(w, p.budget); bounds != nil {
		p.bounds = bounds
	}
}

func (p *program) search() Result {
	history, open := make([][]step, len(p.jobs)), math.Inf(1)
	for depth := range history {
		p.next.reset()
		p.dropped = math.Inf(1)
		if p.credit -= len(p.now.states); p.credit < 0 && len(p.now.states) > 1 {
			p.refit()
		}
		for i := 0; i < len(p.now.states) && !p.starved && p.budget.Node(); i++ {
			if p.expand(i); len(p.next.states) > 3*p.width {
				p.filter()
			}
			p.starved = p.starved || i%64 == 0 && !p.fits()
		}
		if !p.starved {
			p.filter()
		}
		if p.budget.Stopped() || p.starved {
			return Result{Bound: math.Inf(-1), Final: true}
		}
		p.now, p.next, open = p.next, p.now, min(open, p.dropped)
		if len(p.now.states) == 0 {
			return Result{Bound: open, Final: math.IsInf(open, 1)}
		}
		history[depth], p.steps = make([]step, len(p.now.states)), p.steps+len(p.now.states)
		for i, s := range p.now.states {
			history[depth][i] = s.step
		}
	}
	best := slices.MinFunc(p.now.states, func(a, b state) int { return cmp.Compare(a.cost, b.cost) })
	steps := []step{best.step}
	for _, earlier := range slices.Backward(history[:len(history)-1]) {
		steps = append(steps, earlier[steps[len(steps)-1].parent])
	}
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(a.start, b.start) })
	result := Result{Bound: min(open, best.cost), Final: open >= best.cost}
	for _, s := range steps {
		result.Order = append(result.Order, int(s.job))
	}
	return result
}

func (p *program) wants(bound float64) bool { return bound <= p.cutoff && bound < p.dropped }

func (p *program) expand(parent int) {
	if p.now.states[parent].bound > p.cutoff {
		return
	}
	copy(p.left, p.now.set(parent))
	first := p.now.free(parent)[0]
	switch w := p.network(first); {
	case w == nil:
	case int(first.period) < p.tail:
		p.pickJob(parent, w)
	default:
		p.pickMachine(parent, w)
	}
}

// A prospect is a network's bound for a state, but for its first machine.
type prospect struct {
	*network
	others float64
}

func (p *program) prospect(w *network, parent int, others []machine) prospect {
	sum, densest := p.now.states[parent].cost+w.owed(p.left), p.left.FirstOr(0)
	for _, m := range others {
		sum += w.ahead(m, densest)
	}
	return prospect{w, sum}
}

// with returns the bound if a job runs next, and leaves its machine so.
func (v prospect) with(j int, after machine, densest int) float64 {
	return v.others + v.jobs[j].w*after.free - v.multipliers[j] + v.ahead(after, densest)
}

// pickJob gives the machine that is free first the job that starts next. The parent's network rules out most jobs,
// and then the child's own is asked.
func (p *program) pickJob(parent int, w *network) {
	machines, densest := p.now.free(parent), p.left.FirstOr(0)
	first, now := machines[0], p.prospect(w, parent, machines[1:])
	next, tooLate := now, math.Inf(1) // no job waits while another could run whole
	for j := range p.left.All() {
		if job := &p.jobs[j]; job.r+job.p < tooLate && first.free+job.p < tooLate {
			tooLate = max(first.free, job.r) + job.p
		}
	}
	onward, hopeless := w.row(int(first.period)), false
	for j := range p.now.set(parent).All() {
		job := &p.jobs[j]
		if job.r >= tooLate || !p.takes(first, j) {
			continue
		}
		if job.r <= first.free { // this bound holds for all the later jobs that are released
			if hopeless = hopeless || !p.wants(now.others+w.function(onward[j]).at(first.free)); hopeless {
				continue
			}
		}
		after, bound := p.run(first, j), p.now.states[parent].bound
		if w.has(after.period) {
			bound = max(bound, now.with(j, after, densest))
		}
		if !p.wants(bound) {
			continue
		}
		others := p.wait(machines[1:], after.free-job.p, after.since)
		p.occupy(others, after)
		own := p.network(p.child[0])
		if own == nil {
			return
		}
		if len(others) > 0 && others[0] != machines[1] {
			bound = max(bound, p.prospect(own, parent, others).with(j, after, densest))
		} else {
			if own != next.network {
				next = p.prospect(own, parent, others)
			}
			bound = max(bound, next.with(j, after, densest))
		}
		p.offer(parent, j, after.free, bound)
	}
}

// wait returns the machines if no job starts before a time in some period. One that is free sooner must then
// be waiting for a release.
func (p *program) wait(machines []machine, start float64, period int16) []machine {
	p.others = append(p.others[:0], machines...)
	for k := 0; k < len(machines) && machines[k].free < start; k++ {
		p.others[k] = machine{start, period, int16(len(p.jobs) - 1), period - 1}
	}
	return p.others
}

// pickMachine makes the densest job the next on some machine.
func (p *program) pickMachine(parent int, w *network) {
	machines, j := p.now.free(parent), p.left.FirstOr(0)
	p.left.Toggle(j)
	densest, all := p.left.FirstOr(len(p.jobs)), p.now.states[parent].cost+w.owed(p.left)
	p.left.Toggle(j)
	p.values = p.values[:0]
	for k, m := range machines {
		p.values = append(p.values, w.ahead(m, densest))
		all += p.values[k]
	}
	for k, m := range machines {
		if int(m.period) != p.tail || !p.takes(m, j) || k > 0 && m == machines[k-1] {
			continue
		}
		after := p.run(m, j)
		after.last = none // only later jobs are left
		if bound := all - p.values[k] + p.jobs[j].w*after.free + w.ahead(after, densest); p.wants(bound) {
			p.others = append(append(p.others[:0], machines[:k]...), machines[k+1:]...)
			p.occupy(p.others, after)
			p.offer(parent, j, after.free, max(bound, p.now.states[parent].bound))
		}
	}
}

// occupy makes the child of a machine and the others.
func (p *program) occupy(others []machine, after machine) {
	k := 0
	for k < len(others) && others[k].free < after.free {
		k++
	}
	p.child = append(append(append(p.child[:0], others[:k]...), after), others[k:]...)
}

// offer adds the child, in which a job ends at that time, unless its bound rules it out.
func (p *program) offer(parent, j int, end, bound float64) {
	if p.wants(bound) {
		s := &p.now.states[parent]
		p.left.Toggle(j)
		p.next.add(state{s.cost + p.jobs[j].w*end, bound, s.hash + mix(mix(uint64(j)+1)), step{int32(parent), int32(j), end - p.jobs[j].p}}, p.left, p.child)
		p.left.Toggle(j)
	}
}
