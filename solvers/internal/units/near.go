package units

import (
	"math"
	"slices"
)

// nearMiss is the share of a near unit by which a value may miss a multiple of it.
const nearMiss = 0.01

// Near returns the greatest step of which all the values are nearly multiples, as 1/60 is for minutes
// that were written as hours to a few decimals. No value is more than most steps, or misses by more than
// a hundredth of one. It is a good step for a grid, but a bound must still allow for the misses.
func Near(most int, lists ...[]float64) (step float64, ok bool) {
	var sizes []float64
	for _, x := range slices.Concat(lists...) {
		if x != 0 {
			sizes = append(sizes, math.Abs(x))
		}
	}
	if len(sizes) == 0 {
		return 0, false
	}
	slices.Sort(sizes)
	sizes = slices.Compact(sizes)
	for count := 1.0; math.Round(count*sizes[len(sizes)-1]/sizes[0]) <= float64(most); count++ {
		if step, ok := refine(sizes[0]/count, sizes); ok && math.Round(sizes[len(sizes)-1]/step) <= float64(most) {
			return step, true
		}
	}
	return 0, false
}

// refine corrects a step by each of the rising sizes, since a larger one gives more of its digits.
func refine(step float64, sizes []float64) (float64, bool) {
	least, greatest := 0.0, math.Inf(1)
	for _, x := range sizes {
		count := math.Round(x / step)
		least, greatest = max(least, x/(count+nearMiss)), min(greatest, x/(count-nearMiss))
		if !(least <= greatest) {
			return 0, false
		}
		step = min(max(x/count, least), greatest)
	}
	return step, true
}
