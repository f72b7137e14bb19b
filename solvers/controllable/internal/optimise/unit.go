package optimise

import "math"

// unit returns the greatest time that divides every duration and every due date above 0,
// or 0 if none is found. Then some optimal schedule has all its times on that grid.
func (s *incumbent) unit() float64 {
	var times []float64
	for _, job := range s.in.Jobs {
		times = append(times, job.PMin, max(job.D, 0))
		if job.Steps > 0 {
			times = append(times, s.in.Step)
		}
	}
	return divisor(times, s.in.Step, 1)
}

// grain returns a cost that divides every weight, or 0 if none is found.
func (s *incumbent) grain() float64 {
	var weights []float64
	for _, job := range s.in.Jobs {
		if job.Steps > 0 {
			return 0
		}
		weights = append(weights, job.Early, job.Tardy)
	}
	return divisor(weights, 1)
}

// divisor returns the greatest common divisor of numbers that are all short decimal
// multiples of one of the measures, or 0 if they are not.
func divisor(values []float64, measures ...float64) float64 {
	for decimals := range 10 {
		for _, measure := range measures {
			if count := wholeDivisor(values, math.Pow10(decimals)/measure); count > 0 {
				return float64(count) * measure / math.Pow10(decimals)
			}
		}
	}
	return 0
}

// wholeDivisor forgives the rounding of a few operations, and no more.
func wholeDivisor(values []float64, scale float64) (gcd int64) {
	for _, x := range values {
		whole := math.Round(x * scale)
		if whole > 1e13 || math.Abs(x*scale-whole) > 1e-15*whole {
			return 0
		}
		for rest := int64(whole); rest != 0; {
			gcd, rest = rest, gcd%rest
		}
	}
	return gcd
}
