package weightedtardiness

import (
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/jobset"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

// Jobs are numbered by due date. Of the optimal orders, call canonical the one with the
// highest number last, then the highest before that, and so on. Every rule here shows
// that the canonical order has some property: otherwise a move would make it cheaper, or
// leave it as cheap with a higher number in the last place that changes. So the rules
// never contradict each other. They need exact sums of times, to recognise a tie.

// precedences holds what is known of the canonical order.
type precedences struct {
	jobs []job
	// rounding is the share of some costs by which their sum may be wrong.
	work, rounding float64
	// before[j] is the set of the jobs that precede j.
	before []jobset.Set
	// Job j ends from earliest[j] to latest[j].
	earliest, latest []float64
}

// newPrecedences applies the rules until they find no more, or the budget stops them.
func newPrecedences(jobs []job, rounding float64, budget *solvers.Budget) *precedences {
	n := len(jobs)
	r := &precedences{jobs: jobs, work: totalWork(jobs), rounding: rounding, before: make([]jobset.Set, n), earliest: make([]float64, n)}
	r.latest = slices.Repeat([]float64{r.work}, n)
	for j := range jobs {
		r.before[j], r.earliest[j] = jobset.New(n), jobs[j].p
	}
	// A pair is tried again only if a window that matters to it has shrunk.
	earliest, latest := make([]float64, n), make([]float64, n)
	for !slices.Equal(earliest, r.earliest) || !slices.Equal(latest, r.latest) {
		for j := range jobs {
			if budget.Stopped() {
				return r
			}
			for i := range jobs {
				if (earliest[j] != r.earliest[j] || latest[i] != r.latest[i]) &&
					i != j && !r.before[j].Has(i) && !r.before[i].Has(j) && r.precedes(i, j, r.earliest[j]) {
					r.before[j].Add(i)
				}
			}
		}
		copy(earliest, r.earliest)
		copy(latest, r.latest)
		r.close()
		r.narrow()
	}
	return r
}

// precedes reports whether i comes before j, given that j ends at the time first or later.
// It covers the rules of Emmons (1969), and those of Rinnooy Kan, Lageweg and Lenstra.
func (r *precedences) precedes(i, j int, first float64) bool {
	a, b, last := &r.jobs[i], &r.jobs[j], r.latest[i]
	// If j came first, i would end too late; or j could follow i and be on time.
	if first+a.p > last || i < j && b.d >= last {
		return true
	}
	if a.p > b.p {
		return false
	}
	// Swapping them delays no other job. Its gain is piecewise linear in the two ends, and
	// so is least at a corner.
	for _, x := range [...]float64{first, last - a.p, b.d, a.d + b.p - a.p, a.d - a.p, b.d - a.p} {
		if x < first || x > last-a.p {
			continue
		}
		for _, y := range [...]float64{last, x + a.p, a.d, b.d} {
			if y < x+a.p || y > last {
				continue
			}
			now, swapped := b.costAt(x)+a.costAt(y), (a.costAt(x-b.p+a.p)+b.costAt(y))*(1+r.rounding)
			if now < swapped || now == swapped && i > j {
				return false
			}
		}
	}
	return true
}

// close makes the relation transitive.
func (r *precedences) close() {
	for k, through := range r.before {
		for _, set := range r.before {
			if set.Has(k) {
				set.AddAll(through)
			}
		}
	}
}

// narrow fits the windows to the precedences.
func (r *precedences) narrow() {
	after := make([]float64, len(r.jobs))
	for j, set := range r.before {
		r.earliest[j] = r.jobs[j].p
		for i := range set.All() {
			r.earliest[j] += r.jobs[i].p
			after[i] += r.jobs[j].p
		}
	}
	for j := range r.jobs {
		r.latest[j] = min(r.latest[j], r.work-after[j])
		// A job with a higher number follows j if it is not yet due when j ends.
		end := r.work - after[j]
		for i := len(r.jobs) - 1; i > j && r.jobs[i].d >= r.latest[j]; i-- {
			if !r.before[i].Has(j) {
				end -= r.jobs[i].p
				r.latest[j] = min(r.latest[j], end)
			}
		}
	}
}

// ends marks the multiples of step at which j may end. Within its window, each time
// forces further jobs to one side of j, and they must fit there.
func (r *precedences) ends(j int, step float64) []bool {
	allowed := make([]bool, int(r.work/step)+1)
	room := r.work
	for i := range r.jobs {
		if r.before[i].Has(j) {
			room -= r.jobs[i].p
		}
	}
	i := len(r.jobs) - 1
	for t := int(r.latest[j] / step); float64(t)*step >= r.earliest[j]; t-- {
		for ; i > j && r.jobs[i].d >= float64(t)*step; i-- {
			if !r.before[i].Has(j) {
				room -= r.jobs[i].p
			}
		}
		allowed[t] = float64(t)*step <= room
	}
	return allowed
}

// blocks splits the jobs wherever all on one side precede all on the other. The blocks
// are in order of time, and each is in order of number.
func (r *precedences) blocks() (blocks [][]int) {
	jobs := order.By(len(r.jobs), func(j int) float64 { return r.latest[j] })
	from, end := 0, 0.0
	for k, j := range jobs {
		if end += r.jobs[j].p; r.latest[j] <= end {
			blocks, from = append(blocks, slices.Sorted(slices.Values(jobs[from:k+1]))), k+1
		}
	}
	return blocks
}

func totalWork(jobs []job) (work float64) {
	for _, j := range jobs {
		work += j.p
	}
	return work
}
