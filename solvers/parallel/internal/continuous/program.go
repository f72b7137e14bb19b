package continuous

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/gap"
)

// A program is a beam search that places one job a layer. While a machine is free before the last release
// it picks that machine's job, and then the densest job's machine. With room for every state it is exact.
type program struct {
	*instance
	budget *solvers.Budget
	// networks has one for each period, and roundoff covers them all.
	networks              []*network
	width                 int
	cutoff, roundoff, tie float64
	// dropped is the least bound of the states that found no room in the next layer.
	dropped          float64
	now, next, spare *layer
	keys             []key
	// left and child are the state in hand.
	left  set
	child []machine
}

// widthBytes returns the most that a program takes for each unit of its width.
func (s *instance) widthBytes() int64 {
	const copies = 20 // three layers of up to three times the width, and their garbage
	return int64(copies*(stateBytes+machineBytes*s.machines+len(s.jobs)/8+16) + 2*stepBytes*len(s.jobs))
}

func newProgram(s *instance, networks []*network, width int, cutoff float64, budget *solvers.Budget) *program {
	words := (len(s.jobs) + 63) / 64
	p := &program{
		instance: s, budget: budget, networks: networks, width: width, cutoff: cutoff, tie: gap.Rounding * math.Abs(cutoff),
		now: &layer{words: words, m: s.machines}, next: &layer{words: words, m: s.machines}, spare: &layer{words: words, m: s.machines},
		left: make(set, words), child: make([]machine, s.machines),
	}
	for _, w := range networks {
		p.roundoff = max(p.roundoff, w.roundoff()+p.tie)
	}
	for j := range s.jobs {
		p.left.toggle(j)
	}
	p.now.add(state{bound: math.Inf(-1)}, p.left, slices.Repeat([]machine{s.unused()}, s.machines))
	return p
}

func (p *program) search() Result {
	history, open := make([][]step, len(p.jobs)), math.Inf(1)
	for depth := range history {
		p.next.reset()
		p.dropped = math.Inf(1)
		for i := 0; i < len(p.now.states) && p.budget.Node(); i++ {
			if p.expand(i); len(p.next.states) > 3*p.width {
				p.filter()
			}
		}
		if p.filter(); p.budget.Stopped() {
			return Result{Bound: math.Inf(-1)}
		}
		p.now, p.next, open = p.next, p.now, min(open, p.dropped)
		if len(p.now.states) == 0 {
			return Result{Bound: open, Final: math.IsInf(open, 1)}
		}
		history[depth] = make([]step, len(p.now.states))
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

// owed returns the multipliers of the jobs that are left, less the rounding error of a bound.
func (p *program) owed(w *network) float64 {
	sum := -p.roundoff
	for j := range p.left.all() {
		sum += w.multipliers[j]
	}
	return sum
}

func (p *program) expand(parent int) {
	copy(p.left, p.now.set(parent))
	if int(p.now.free(parent)[0].period) < p.tail {
		p.pickJob(parent)
	} else {
		p.pickMachine(parent)
	}
}

// pickJob gives the machine that is free first the job that starts next.
func (p *program) pickJob(parent int) {
	s, machines, densest := &p.now.states[parent], p.now.free(parent), p.left.firstOr(0)
	first, w := machines[0], p.networks[machines[0].period]
	next, owed := w, p.owed(w)
	others := s.cost + owed
	for _, m := range machines[1:] {
		others += w.ahead(m, densest)
	}
	tooLate := math.Inf(1) // no job waits while another could run whole
	for j := range p.left.all() {
		if job := &p.jobs[j]; job.r+job.p < tooLate && first.free+job.p < tooLate {
			tooLate = max(first.free, job.r) + job.p
		}
	}
	onward, hopeless := w.row(int(first.period)), false
	for j := range p.now.set(parent).all() {
		job := &p.jobs[j]
		if job.r >= tooLate || !p.takes(first, j) {
			continue
		}
		if job.r <= first.free { // this bound holds for all the later jobs that are released
			if hopeless = hopeless || !p.wants(others+w.function(onward[j]).at(first.free)); hopeless {
				continue
			}
		}
		after, bound := p.run(first, j), s.bound
		if w.has(after.period) {
			bound = max(bound, others+job.w*after.free-w.multipliers[j]+w.ahead(after, densest))
		}
		if !p.wants(bound) {
			continue
		}
		p.occupy(machines, 0, after)
		// No job starts before this one, so a machine that is free sooner waits for a release.
		for k, start := 0, after.free-job.p; p.child[k].free < start; k++ {
			p.child[k] = machine{start, after.since, int16(len(p.jobs) - 1), after.since - 1}
		}
		if own := p.networks[p.child[0].period]; own != next {
			next, owed = own, p.owed(own)
		}
		p.offer(parent, j, after.free, bound, next, owed)
	}
}

// pickMachine makes the densest job the next on some machine.
func (p *program) pickMachine(parent int) {
	machines, j, w := p.now.free(parent), p.left.firstOr(0), p.networks[p.tail]
	owed := p.owed(w)
	for k, m := range machines {
		if int(m.period) == p.tail && p.takes(m, j) && (k == 0 || m != machines[k-1]) {
			after := p.run(m, j)
			after.last = none // only later jobs are left
			p.occupy(machines, k, after)
			p.offer(parent, j, after.free, p.now.states[parent].bound, w, owed)
		}
	}
}

// occupy makes the child from machines of which the k-th is now free later.
func (p *program) occupy(machines []machine, k int, after machine) {
	copy(p.child, machines)
	for ; k+1 < len(p.child) && p.child[k+1].free < after.free; k++ {
		p.child[k] = p.child[k+1]
	}
	p.child[k] = after
}

// offer adds the child, in which a job ends at that time, unless its bound rules it out. The parent owes that much.
func (p *program) offer(parent, j int, end, known float64, w *network, owed float64) {
	p.left.toggle(j)
	s, densest := p.now.states[parent], p.left.firstOr(len(p.jobs))
	s.cost += p.jobs[j].w * end
	bound := s.cost + owed - w.multipliers[j]
	for _, m := range p.child {
		bound += w.ahead(m, densest)
	}
	if s.bound = max(known, bound); p.wants(s.bound) {
		s.hash, s.step = s.hash+mix(mix(uint64(j)+1)), step{int32(parent), int32(j), end - p.jobs[j].p}
		p.next.add(s, p.left, p.child)
	}
	p.left.toggle(j)
}
