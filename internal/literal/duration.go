package literal

import (
	"math"
	"strings"
	"time"
)

// Duration keeps the digits of a duration that a person cares about.
func Duration(d time.Duration) string {
	switch {
	case d >= time.Hour:
		d = d.Round(time.Minute)
	case d >= time.Minute:
		d = d.Round(time.Second)
	case d >= time.Second:
		d = d.Round(100 * time.Millisecond)
	case d >= time.Millisecond:
		d = d.Round(time.Millisecond)
	default:
		d = d.Round(time.Microsecond)
	}
	return Nanoseconds(int64(d))
}

// Nanoseconds writes a duration with all its digits.
func Nanoseconds(n int64) string {
	return strings.Replace(strings.Replace(time.Duration(n).String(), "m0s", "m", 1), "h0m", "h", 1)
}

// Seconds is [Duration] for a number of seconds. A sum over many workers may be more than
// a [time.Duration] holds.
func Seconds(seconds float64) string {
	if hours := seconds / 3600; hours >= 1000 {
		return Count(int(math.Round(hours))) + "h"
	}
	return Duration(time.Duration(seconds * float64(time.Second)))
}
