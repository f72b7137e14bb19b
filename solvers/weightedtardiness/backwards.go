package weightedtardiness

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/gap"
	"github.com/schedlab/schedlab/solvers/internal/jobset"
	"github.com/schedlab/schedlab/solvers/internal/labeldp"
)

// backwards is a block with rules and a relaxation, as a [solvers.Model] whose orders are built from the
// end. Late jobs cost most, so the gap closes before the search reaches the many equally good ways to be on time.
type backwards struct {
	*block
	work float64
	// least has a row for each cell of the relaxation: each job's least subproblem value if it ends no later.
	least []float64
	// after[j] is the set of the jobs that follow j.
	after  []jobset.Set
	inRest jobset.Set
}

func (b *block) newBackwards() *backwards {
	n, r := len(b.jobs), b.relaxation
	s := &backwards{block: b, work: totalWork(b.jobs), inRest: jobset.New(n), after: make([]jobset.Set, n)}
	s.least = slices.Repeat([]float64{math.Inf(1)}, len(r.lambda)*n)
	for j, job := range b.jobs {
		s.after[j] = jobset.New(n)
		for i := range n {
			if b.rules.before[i].Has(j) {
				s.after[j].Add(i)
			}
		}
		// The value is linear between these ends. One on an edge counts for the cells on both sides.
		note := func(end float64, cell int) {
			if end >= b.rules.earliest[j] {
				s.least[cell*n+j] = min(s.least[cell*n+j], s.value(j, min(end, b.rules.latest[j])))
			}
		}
		for _, end := range [...]float64{b.rules.earliest[j], b.rules.latest[j], job.d} {
			note(end, r.cell(end))
		}
		for cell := range r.lambda {
			note(r.edge(cell), max(cell-1, 0))
			note(r.edge(cell)+job.p, r.cell(r.edge(cell)+job.p))
		}
		for i := n + j; i < len(s.least); i += n {
			s.least[i] = min(s.least[i], s.least[i-n])
		}
	}
	return s
}

// value is a job's cost with the multipliers of its time.
func (s *backwards) value(j int, end float64) float64 {
	job := &s.jobs[j]
	return job.costAt(end) + s.relaxation.integral(end) - s.relaxation.integral(end-job.p)
}

func (s *backwards) Append(after solvers.Prefix, j int) (start, end, cost float64) {
	job := &s.jobs[j]
	return after.Time, after.Time + job.p, job.costAt(s.work - after.Time)
}

func (s *backwards) row(end float64) []float64 { return s.least[s.relaxation.cell(end)*len(s.jobs):] }

func (s *backwards) bound(after solvers.Prefix, rest []int) float64 {
	r, end := s.relaxation, s.work-after.Time
	sum, row := r.integral(0)-r.integral(end)-r.roundingError, s.row(end)
	for _, j := range rest {
		sum += row[j]
	}
	return sum
}

// branches allows only the jobs that may be the last of rest in the canonical order.
func (s *backwards) branches(after solvers.Prefix, rest []int, bounds []float64) {
	end, bound := s.work-after.Time, s.bound(after, rest)
	clear(s.inRest)
	for _, j := range rest {
		s.inRest.Add(j)
	}
	row, highest := s.row(end), rest[len(rest)-1]
	for i, j := range rest {
		bounds[i] = math.Inf(1)
		if (j == highest || s.jobs[highest].d < end) && s.rules.earliest[j] <= end && end <= s.rules.latest[j] && !s.after[j].Meets(s.inRest) {
			bounds[i] = bound - row[j] + s.value(j, end)
		}
	}
}

// run is the label DP, or a beam of that width.
func (s *backwards) run(width int, budget *solvers.Budget) {
	if s.Done(budget) {
		return
	}
	cutoff := s.Upper - gap.Tolerance(s.Upper, s.Fixed)/2
	if s.whole {
		cutoff = s.Upper - 0.5
	}
	outcome := labeldp.Search{Model: s, Jobs: len(s.jobs), Incumbent: &cutoff, Bound: s.bound, Branches: s.branches, Width: width}.Run(budget)
	if outcome.Order != nil {
		slices.Reverse(outcome.Order)
		s.offer(outcome.Order)
	}
	if s.whole {
		outcome.Bound = math.Ceil(outcome.Bound)
	}
	s.Raise(min(outcome.Bound, s.Upper))
}
