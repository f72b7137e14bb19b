package search

import "github.com/schedlab/schedlab/solvers"

// SwapMutation exchanges the jobs at two different random positions.
func SwapMutation(order []int, rng *solvers.Rand) {
	i, k := twoPositions(len(order), rng)
	order[i], order[k] = order[k], order[i]
}

// InsertMutation moves a random job to another random position.
func InsertMutation(order []int, rng *solvers.Rand) {
	from, to := twoPositions(len(order), rng)
	Reinsert(order, from, to)
}

// Reinsert moves the job at one position to another, and shifts the jobs between.
func Reinsert(order []int, from, to int) {
	job := order[from]
	if from < to {
		copy(order[from:to], order[from+1:to+1])
	} else {
		copy(order[to+1:from+1], order[to:from])
	}
	order[to] = job
}

// twoPositions draws positions that differ, unless there is only one.
func twoPositions(n int, rng *solvers.Rand) (i, k int) {
	if n < 2 {
		return 0, 0
	}
	i, k = rng.IntN(n), rng.IntN(n-1)
	if k >= i {
		k++
	}
	return i, k
}
