package weightedtardiness

import (
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

const (
	// maxRelated is the most jobs for which precedences are worth their cubic time.
	maxRelated = 600
	// manyJobs is the number of jobs from which sorting them takes tens of milliseconds.
	manyJobs = 200_000
	// segment is the most jobs that one perturbation and its descent work on.
	segment = 200
)

// A block is a run of jobs that can be ordered without regard to the others. Its time
// starts at 0, and its jobs are numbered by due date.
type block struct {
	model
	scale
	// Fixed is the cost if each job could come first.
	anytime.Incumbent[[]int]
	// names holds the jobs' numbers in the instance.
	names []int
	// rules is nil unless sums of times are exact and the jobs few.
	rules  *precedences
	search dynasearch
	// relaxation is the one with the best bound, or nil.
	relaxation *relaxation
}

// split returns the blocks in order of time. It takes over the jobs, which are sorted by
// due date.
func split(jobs []job, names []int, s scale, budget *solvers.Budget) (blocks []*block) {
	b := &block{model: model{jobs: jobs}, scale: s, names: names, search: dynasearch{jobs: jobs}}
	if s.exactTimes && len(jobs) > 1 && len(jobs) <= maxRelated && !budget.Stopped() {
		b.rules = newPrecedences(jobs, s.rounding(), budget)
		if parts := b.rules.blocks(); len(parts) > 1 {
			start := 0.0
			for _, part := range parts {
				own, ownNames := make([]job, len(part)), make([]int, len(part))
				for i, j := range part {
					own[i], ownNames[i] = job{jobs[j].p, jobs[j].w, jobs[j].d - start}, names[j]
				}
				start += totalWork(own)
				blocks = append(blocks, split(own, ownNames, s, budget)...)
			}
			return blocks
		}
	}
	for _, job := range jobs {
		b.Fixed += job.w * max(job.p-job.d, 0)
	}
	b.latest = order.Identity(len(jobs))
	slices.Reverse(b.latest)
	// Sorting so many jobs again would overrun the limit.
	if len(jobs) > manyJobs && budget.Stopped() {
		b.Best = order.Identity(len(jobs))
	} else {
		b.Best = b.backward()
	}
	if b.Upper = b.costOf(b.Best); len(jobs) <= maxScaled || !budget.Stopped() {
		b.Lower = b.Bound(solvers.Prefix{}, b.Best)
	}
	return []*block{b}
}

func (m *model) costOf(sequence []int) (total float64) {
	var before solvers.Prefix
	for _, j := range sequence {
		_, end, cost := m.Append(before, j)
		before.Time, total = end, total+cost
	}
	return total
}

// offer takes a tie too, so that the search can cross a plateau.
func (b *block) offer(sequence []int) {
	if cost := b.costOf(sequence); cost <= b.Upper {
		copy(b.Best, sequence)
		b.Offer(b.Best, cost)
	}
}

// descend offers a sequence, and then the end of a descent from it. Short moves come
// first, because they are cheap and a limit may cut the descent off.
func (b *block) descend(sequence []int, reach int, budget *solvers.Budget) {
	b.offer(sequence)
	for r := min(reach, segment/8); !b.Done(budget); r = min(4*r, reach) {
		b.search.descend(sequence, 0, r, budget)
		if b.offer(sequence); r == reach {
			return
		}
	}
}

// iterate runs the iterated local search on each segment of the incumbent. The segments are
// cut anew at each call.
func (b *block) iterate(perturbations int, rng *solvers.Rand, budget *solvers.Budget) {
	sequence, start := slices.Clone(b.Best), 0.0
	size := len(sequence)
	if size > segment {
		size = rng.Between(segment/8, segment/2)
	}
	for part := range slices.Chunk(sequence, size) {
		if b.Done(budget) {
			break
		}
		b.search.iterate(part, start, perturbations, rng, budget)
		for _, j := range part {
			start += b.jobs[j].p
		}
	}
	b.offer(sequence)
}
