package solvers

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Range is the set of values that a number may take.
// The zero Range holds every finite number.
type Range struct {
	low, high edge
	whole     bool
}

type edge struct {
	at        float64
	set, open bool
}

// AtLeast returns the range x ≥ low.
func AtLeast(low float64) Range { return Range{low: edge{at: low, set: true}} }

// Above returns the range x > low.
func Above(low float64) Range { return Range{low: edge{at: low, set: true, open: true}} }

// AtMost narrows the range to x ≤ high.
func (r Range) AtMost(high float64) Range {
	r.high = edge{at: high, set: true}
	return r
}

// Below narrows the range to x < high.
func (r Range) Below(high float64) Range {
	r.high = edge{at: high, set: true, open: true}
	return r
}

// Whole narrows the range to whole numbers.
func (r Range) Whole() Range {
	r.whole = true
	return r
}

// String describes the range, as in "a whole number ≥ 1".
func (r Range) String() string {
	var sides []string
	if r.low.set {
		sides = append(sides, r.low.describe(" > ", " ≥ "))
	}
	if r.high.set {
		sides = append(sides, r.high.describe(" < ", " ≤ "))
	}
	if r.whole {
		return "a whole number" + strings.Join(sides, " and")
	}
	return "a number" + strings.Join(sides, " and")
}

func (e edge) describe(open, closed string) string {
	if e.open {
		return open + formatNumber(e.at)
	}
	return closed + formatNumber(e.at)
}

func (r Range) holds(x float64) bool {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0),
		r.whole && x != math.Trunc(x),
		r.low.set && (x < r.low.at || r.low.open && x == r.low.at),
		r.high.set && (x > r.high.at || r.high.open && x == r.high.at):
		return false
	}
	return true
}

func (r Range) check(x float64) error {
	if !r.holds(x) {
		return fmt.Errorf("must be %s, not %s", r, formatNumber(x))
	}
	return nil
}

// formatNumber gives the canonical text of a number. Task identities are hashed
// from it, so it must never change.
func formatNumber(x float64) string {
	if math.Abs(x) < 1<<53 && x == math.Trunc(x) {
		return strconv.FormatInt(int64(x), 10) // "0" also for −0
	}
	if a := math.Abs(x); a < 1e-9 || a >= 1e21 {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
