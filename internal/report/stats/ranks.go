package stats

import "iter"

// leastP stands for any smaller p-value, since none is truly 0.
const leastP = 1e-300

// ties yields each run of tied values among n sorted ones, as the places from one up to,
// but not including, another. The run's mid-rank is (from + to + 1)/2. Every value is
// held against the first of its run, so that near ties cannot form a long chain.
func ties(n int, tied func(first, later int) bool) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for from, to := 0, 0; from < n; from = to {
			for to = from + 1; to < n && tied(from, to); {
				to++
			}
			if !yield(from, to) {
				return
			}
		}
	}
}
