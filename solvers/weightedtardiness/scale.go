package weightedtardiness

import (
	"math"
	"slices"
)

// A scale is the units in which an instance is solved.
type scale struct {
	// cost is the instance's cost of one scaled unit.
	cost float64
	// step divides every scaled duration. It is 0 if no such number is known.
	step float64
	// whole says that all the data are whole numbers, and small enough for every sum of
	// costs to be exact. Only then can a tie be told from a small gain.
	whole bool
}

// rescale changes the jobs to the largest units that make their data whole.
func rescale(jobs []job) scale {
	var p, w, d []float64
	var work, weight, overdue float64
	for _, j := range jobs {
		p, w, d = append(p, j.p), append(w, j.w), append(d, j.d)
		work, weight, overdue = work+j.p, weight+j.w, max(overdue, -j.d)
	}
	time, dated := unitOf(slices.Concat(p, d))
	timed := dated
	if !dated {
		time, timed = unitOf(p)
	}
	// Beyond this, the checker would take a whole unit of lateness for rounding error.
	if !timed || time.count(work) > 1e11 {
		return scale{cost: 1}
	}
	mass, weighed := unitOf(w)
	var step int64
	for i := range jobs {
		j := &jobs[i]
		j.p, j.w, j.d = time.count(j.p), mass.count(j.w), time.count(j.d)
		step = gcd(step, int64(j.p))
	}
	return scale{
		cost: time.size() * mass.size(), step: float64(step),
		whole: dated && weighed && mass.count(weight)*time.count(work+overdue) < 1<<50,
	}
}

// A unit is divisor/power, where power is a power of ten.
type unit struct{ divisor, power float64 }

func (u unit) size() float64 { return u.divisor / u.power }

// count is exact for a multiple of the unit.
func (u unit) count(x float64) float64 {
	if whole := math.Round(x * u.power); whole/u.power == x {
		return whole / u.divisor
	}
	return x * u.power / u.divisor
}

// unitOf returns the greatest common divisor of decimals, or else 1 and false.
func unitOf(values []float64) (u unit, ok bool) {
	for power := 1.0; power <= 1e9; power *= 10 {
		var divisor int64
		if !slices.ContainsFunc(values, func(x float64) bool {
			whole := math.Round(math.Abs(x) * power)
			if whole > 1<<50 || whole/power != math.Abs(x) {
				return true
			}
			divisor = gcd(int64(whole), divisor)
			return false
		}) {
			return unit{float64(max(divisor, 1)), power}, true
		}
	}
	return unit{1, 1}, false
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
