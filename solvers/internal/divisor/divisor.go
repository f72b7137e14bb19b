// Package divisor finds the unit in which decimal data are whole numbers, so that a
// method that indexes time can take 2.5 hours, or times in the millions.
package divisor

import "math"

// Of returns the greatest number that divides all the values, which are not negative.
// It returns 0 if they are all 0, or are not short decimals.
func Of(values []float64) float64 { return Measured(values, 1) }

// Measured is [Of] for values that are short decimal multiples of one of the measures.
func Measured(values []float64, measures ...float64) float64 {
	for decimals := range 10 {
		for _, measure := range measures {
			if count := whole(values, math.Pow10(decimals)/measure); count > 0 {
				return float64(count) * measure / math.Pow10(decimals)
			}
		}
	}
	return 0
}

// whole forgives the rounding of a few operations, and no more.
func whole(values []float64, scale float64) (gcd int64) {
	for _, x := range values {
		count := math.Round(x * scale)
		if count > 1e13 || math.Abs(x*scale-count) > 1e-15*count {
			return 0
		}
		for rest := int64(count); rest != 0; {
			gcd, rest = rest, gcd%rest
		}
	}
	return gcd
}
