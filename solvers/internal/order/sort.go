package order

import (
	"cmp"
	"math"
	"slices"
)

// radixFrom is the number of jobs from which a radix sort beats comparisons.
const radixFrom = 128

// A keyed job has a key whose order as an integer is that of the number it stands for.
type keyed struct {
	key uint64
	job int
}

// By returns the jobs in order of rising key, the lower index first among equals.
func By(n int, key func(job int) float64) []int {
	return ByWhole(n, func(job int) uint64 { return sortable(key(job)) })
}

// ByWhole is [By] for keys that may be too large for a float64 to tell apart.
func ByWhole(n int, key func(job int) uint64) []int {
	jobs := make([]keyed, n)
	for j := range jobs {
		jobs[j] = keyed{key(j), j}
	}
	if n < radixFrom {
		slices.SortFunc(jobs, func(a, b keyed) int { return cmp.Or(cmp.Compare(a.key, b.key), a.job-b.job) })
	} else {
		jobs = radixSort(jobs)
	}
	order := make([]int, n)
	for i := range order {
		order[i] = jobs[i].job
	}
	return order
}

// sortable orders numbers as [cmp.Compare] does: NaN comes first, and −0 equals 0.
// It negates where it could flip bits, so that the low bits of whole numbers stay zero.
func sortable(x float64) uint64 {
	const zero = 1 << 63
	magnitude := math.Float64bits(math.Abs(x))
	switch {
	case math.IsNaN(x):
		return 0
	case x < 0:
		return zero - magnitude
	default:
		return zero + magnitude
	}
}

// radixSort is stable, and skips the bytes in which all keys agree. It overwrites its argument.
func radixSort(jobs []keyed) []keyed {
	var varying uint64
	for _, j := range jobs {
		varying |= j.key ^ jobs[0].key
	}
	spare := make([]keyed, len(jobs))
	for shift := uint(0); shift < 64; shift += 8 {
		if byte(varying>>shift) == 0 {
			continue
		}
		var next [256]int
		for _, j := range jobs {
			next[byte(j.key>>shift)]++
		}
		before := 0
		for digit, count := range next {
			next[digit], before = before, before+count
		}
		for _, j := range jobs {
			digit := byte(j.key >> shift)
			spare[next[digit]] = j
			next[digit]++
		}
		jobs, spare = spare, jobs
	}
	return jobs
}
