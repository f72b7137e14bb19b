package tardiness

import (
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

// slideWindow reorders optimally each run of width jobs, in steps of half a width.
// It passes over a window that needs more than the allowance of work.
func slideWindow(order []job, width int, work int64, budget *solvers.Budget) {
	var start int64
	for from := 0; from+width/2 < len(order) && !budget.Stopped(); from += width / 2 {
		window := order[from:min(from+width, len(order))]
		if now := cost(window, start); now > 0 && !isSPTAndTardy(window, start) {
			jobs := slices.Clone(window)
			rank(jobs)
			if best, _ := newSearch(len(jobs), work, 0, budget).beat(jobs, start, now); best != nil {
				copy(window, best)
			}
		}
		start += length(window[:width/2])
	}
}

// isSPTAndTardy reports whether an order is SPT and no job in it is early. It is then
// optimal: ΣT ≥ ΣC − Σd holds with equality, and SPT minimises ΣC.
func isSPTAndTardy(order []job, start int64) bool {
	for i, j := range order {
		if start += j.p; start < j.d || i > 0 && j.p < order[i-1].p {
			return false
		}
	}
	return true
}
