package paths

import (
	"math/bits"
)

// Regrets estimate what the jobs that are still to be placed will add to a state's bound,
// which does not see that a job's best starts have passed. They only rank states.
type regrets struct {
	jobs int
	// The row of a time up to the last release has, for each job, the least that it
	// costs above the best job at some start from then on. totals has the rows' sums.
	rows, totals []float64
}

// regrets reads the values of the last bound. None exceeds the given most.
func (w *network) regrets(most float64) regrets {
	n, last := len(w.jobs), w.lastRelease
	r := regrets{n, make([]float64, (last+1)*n), make([]float64, last+1)}
	for j, values := range w.rows {
		least := most
		for i := 0; i < len(values) && !w.budget.Stopped(); i++ {
			if regret := values[i] - w.ahead[w.tail[j].first+i]; regret < least {
				least = regret
			}
		}
		r.row(last)[j] = least
	}
	for t := last; t >= 0 && !w.budget.Stopped(); t-- {
		row := r.row(t)
		if t < last {
			copy(row, r.row(t+1))
			for k := w.runs[t]; k < w.pause(t); k++ {
				if j, regret := w.nodes[k].job, w.value[k]-w.leastDenser[w.runs[t]]; regret < row[j] {
					row[j] = regret
				}
			}
		}
		for _, regret := range row {
			r.totals[t] += regret
		}
	}
	return r
}

func (r regrets) row(t int) []float64 { return r.rows[t*r.jobs:][:r.jobs] }

// outside sums the regrets at a time of the jobs that are not in a set.
func (r regrets) outside(set []uint64, t int) float64 {
	row, sum := r.row(t), r.totals[t]
	for i, word := range set {
		for ; word != 0; word &= word - 1 {
			sum -= row[64*i+bits.TrailingZeros64(word)]
		}
	}
	return sum
}
