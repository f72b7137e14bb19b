package controllable

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// A scorer evaluates genomes, by Equations 16 to 20.
type scorer struct {
	*encoding
	// bigM exceeds every genome's total cost and total overlap.
	bigM float64
	// spans is the last genome's jobs by start. Members of a population are alike, so
	// that order is nearly right for the next genome too.
	spans []span
	// priced remembers running costs, in 2^shift places for each job, because a power
	// costs more than all the rest of a job's evaluation.
	priced []price
	shift  int
}

type span struct {
	start, end float64
	job        int
}

type price struct {
	key  int // the duration gene plus one, so that zero is an empty place
	cost float64
}

func newScorer(e *encoding) *scorer {
	n := len(e.Jobs)
	s := &scorer{encoding: e, spans: make([]span, n)}
	var cost, work float64
	steps := 0
	for j := range e.Jobs {
		// Both costs are convex, so each is greatest at an end of its range.
		job := &e.Jobs[j]
		longest := e.Duration(j, job.Steps)
		cost += max(job.Running(job.PMin), job.Running(longest)) +
			max(job.Finishing(job.PMin), job.Finishing(float64(e.lastStart)*e.Step+longest))
		work += longest
		steps = max(steps, job.Steps)
		s.spans[j].job = j
	}
	// Two jobs overlap by no more than their mean duration. The margin covers rounding.
	s.bigM = max(cost, work*float64(n)/2) * (1 + 1e-6)
	const places = 1 << 17
	s.shift = min(bits.Len(uint(steps)), bits.Len(uint(places/n)))
	s.priced = make([]price, n<<s.shift)
	return s
}

// penalised returns 2M·(1 − f) for the paper's score f, which ranks genomes alike and
// keeps more digits: the total cost of a feasible genome, or else M plus its overlap.
func (s *scorer) penalised(genome []int) float64 {
	if overlap := s.overlap(genome); overlap > 0 {
		return s.bigM + overlap
	}
	total := 0.0
	for j := range s.Jobs {
		job, k := &s.Jobs[j], genome[2*j+1]
		p := &s.priced[j<<s.shift|k&(1<<s.shift-1)]
		if p.key != k+1 {
			*p = price{k + 1, job.Running(s.Duration(j, k))}
		}
		_, end := s.span(genome, j)
		total += p.cost + job.Finishing(end*s.Step)
	}
	return total
}

// overlap returns the sum, over all pairs of jobs, of the time for which both run.
func (s *scorer) overlap(genome []int) float64 {
	spans := s.spans
	for i := range spans {
		start, end := s.span(genome, spans[i].job)
		if end == start { // a job that rounds to no length still cannot run amid another
			end = math.Nextafter(end, math.Inf(1))
		}
		spans[i].start, spans[i].end = start, end
	}
	sortByStart(spans)
	total := 0.0
	for i, first := range spans {
		for _, second := range spans[i+1:] {
			if second.start >= first.end {
				break
			}
			total += min(first.end, second.end) - second.start
		}
	}
	return total * s.Step
}

// sortByStart sorts by insertion while that is the quicker way.
func sortByStart(spans []span) {
	allowance := 32 * len(spans)
	for i := 1; i < len(spans); i++ {
		if spans[i-1].start <= spans[i].start {
			continue
		}
		moved, k := spans[i], i
		for ; k > 0 && spans[k-1].start > moved.start; k-- {
			spans[k] = spans[k-1]
		}
		spans[k] = moved
		if allowance -= i - k; allowance < 0 {
			slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.start, b.start) })
			return
		}
	}
}
