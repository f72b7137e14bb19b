package timeindexed

import "math"

// findPrecedences notes each pair of jobs whose order is known, given the starts that are left.
func (s *labelSearch) findPrecedences() {
	for i := 0; i < len(s.jobs) && !s.budget.Stopped(); i++ {
		for j := range s.jobs {
			sooner, later := i, j
			if s.backwards {
				sooner, later = j, i
			}
			if awaits := s.jobs[later].awaits; i != j && !awaits.Has(sooner) && s.precedes(i, j) {
				awaits.Add(sooner)
			}
		}
	}
}

// ends returns the first and the last end that is left to a job, in the lattice's times.
func (s *labelSearch) ends(job *labelJob) (first, last int) {
	if s.backwards {
		return s.time(job.last), s.time(job.first)
	}
	return job.first + job.length, job.last + job.length
}

// precedes is the first rule of Emmons (1969), on tables: i is no longer than j, and wherever j may end
// before i, it pays to swap them. The jobs between move up, so all must be released. With idle time a tie is not enough, since the
// search breaks those its own way.
func (s *labelSearch) precedes(i, j int) bool {
	a, b := &s.jobs[i], &s.jobs[j]
	if a.length > b.length || a.last < 0 || b.last < 0 {
		return false
	}
	firstA, lastA := s.ends(a)
	firstB, lastB := s.ends(b)
	firstB = max(firstB, s.released+b.length)
	costA, costB, tie := s.Jobs[i].Finishing, s.Jobs[j].Finishing, s.backwards && i < j
	loses := func(gain float64) bool { return gain < 0 || gain == 0 && !tie }
	first := func(x int) float64 { return costB[x] - costA[x-b.length+a.length] }
	// Most pairs fail at the greatest distance.
	if x := min(lastB, lastA-a.length); firstB <= x && loses(min(first(firstB), first(x))+(costA[lastA]-costB[lastA])) {
		return false
	}
	// worst is the least that the swap gains in the earlier place, of the ends x of j so far.
	worst, x := math.Inf(1), firstB
	for y := max(firstA, firstB+a.length); y <= lastA; y++ {
		for ; x <= min(lastB, y-a.length); x++ {
			if gain := first(x); gain < worst {
				worst = gain
			}
		}
		if loses(worst + (costA[y] - costB[y])) {
			return false
		}
	}
	return true
}
