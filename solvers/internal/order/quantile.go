package order

import "slices"

// Quantile estimates the value that rank of n values lie below, from at most so many evenly spaced ones.
// The rank is less than n.
func Quantile(n, rank, samples int, value func(i int) float64) float64 {
	sample := make([]float64, 0, 512) // a constant size keeps it off the heap
	for i := 0; i < n; i += 1 + n/samples {
		sample = append(sample, value(i))
	}
	slices.Sort(sample)
	return sample[len(sample)*rank/n]
}
