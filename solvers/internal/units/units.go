// Package units finds the unit in which decimal data are whole numbers. Sums of those are
// exact, and a method that indexes time can take 2.5 hours, or times in the millions.
package units

import "math"

// LastBits is the relative error of a number after a few operations.
const LastBits = 0x1p-50

const (
	// maxExact is the greatest count at which a float64 still tells which decimal was written.
	maxExact = 1 << 51
	// Up to maxNear, a value that misses a count by a relative nearMiss is taken for it.
	maxNear, nearMiss = 1e13, 1e-15
	// week has as many seconds as makes whole numbers of minutes that are written as hours,
	// of hours that are written as days, and of thirds.
	week = 7 * 24 * 3600
)

// A Unit is a fraction of whole numbers.
type Unit struct{ numerator, denominator float64 }

// One leaves all numbers as they are.
func One() Unit { return Unit{1, 1} }

// Of returns the greatest unit that divides all the values, or [One] and false if there is
// none. Decimals of up to 15 digits count as they were written. Failing that, it allows for
// fractions such as 1/60, and for the rounding of a few operations, as in 3 × 0.1.
func Of(lists ...[]float64) (Unit, bool) {
	for _, pass := range [...]struct {
		base  float64
		count func(x, denominator float64) (float64, bool)
	}{{1, exactCount}, {1, nearCount}, {week, nearCount}} {
		// Up to 1e22, a power of ten is exact.
		for denominator := pass.base; denominator <= 1e22; denominator *= 10 {
			if divisor, ok := commonDivisor(lists, denominator, pass.count); ok {
				return Unit{float64(max(divisor, 1)), denominator}, true
			}
		}
	}
	return One(), false
}

func commonDivisor(lists [][]float64, denominator float64, count func(x, denominator float64) (float64, bool)) (divisor int64, ok bool) {
	for _, values := range lists {
		for _, x := range values {
			whole, ok := count(x, denominator)
			if !ok {
				return 0, false
			}
			for rest := int64(math.Abs(whole)); rest != 0 && divisor != 1; {
				divisor, rest = rest, divisor%rest
			}
		}
	}
	return divisor, true
}

func exactCount(x, denominator float64) (float64, bool) {
	whole := math.RoundToEven(x * denominator)
	return whole, math.Abs(whole) <= maxExact && whole/denominator == x
}

func nearCount(x, denominator float64) (float64, bool) {
	whole, exact := exactCount(x, denominator)
	return whole, exact || math.Abs(whole) <= maxNear && math.Abs(float64(x*denominator)-whole) <= nearMiss*math.Abs(whole)
}

// Size returns the unit as a number.
func (u Unit) Size() float64 { return u.numerator / u.denominator }

// Count returns x in units. It is a whole number if [Of] was given x.
func (u Unit) Count(x float64) float64 {
	if whole, ok := nearCount(x, u.denominator); ok {
		return whole / u.numerator
	}
	return x * u.denominator / u.numerator
}

// Counts returns each value's [Unit.Count].
func (u Unit) Counts(values []float64) []float64 {
	counts := make([]float64, len(values))
	for i, x := range values {
		counts[i] = u.Count(x)
	}
	return counts
}

// Value is the inverse of [Unit.Count]. For a whole count it gives what reading the decimal would.
func (u Unit) Value(count float64) float64 { return count * u.numerator / u.denominator }

// Divisor returns the size of the values' unit, or 0 if they have none.
func Divisor(lists ...[]float64) float64 {
	if u, ok := Of(lists...); ok {
		return u.Size()
	}
	return 0
}

// Whole reports whether all the values are whole numbers.
func Whole(values ...float64) bool {
	for _, x := range values {
		if x != math.Trunc(x) {
			return false
		}
	}
	return true
}

// Nearest returns the multiple of the unit that is nearest to x.
func (u Unit) Nearest(x float64) float64 {
	return u.Value(math.RoundToEven(x * u.denominator / u.numerator))
}
