package literal

import (
	"encoding/json"
	"math"
	"strconv"
)

// Exact returns the shortest text that reads back as x. It is a JSON number if x is finite.
func Exact(x float64) string {
	if x == 0 {
		return "0" // also for −0
	}
	if a := math.Abs(x); a < 1e-6 || a >= 1e21 {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// IsNumber reports whether the text is a number as JSON writes them.
func IsNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil && json.Valid([]byte(text))
}

// Count writes a count for a sentence, as in "14,400".
func Count(n int) string {
	text := strconv.Itoa(n)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Significant rounds to so many digits, which hides the noise of binary fractions, but
// never before the decimal point.
func Significant(x float64, digits int) string {
	if size := math.Abs(x); size >= math.Pow10(digits-1) && size < 1e21 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

// Between writes a range of counts and a regular noun, as in "10 to 20 jobs" and "10 jobs".
func Between(least, most int, noun string) string {
	if least < most {
		return Count(least) + " to " + Plural(most, noun)
	}
	return Plural(most, noun)
}

// Plural writes a count and a regular noun, as in "1 task" and "2 tasks".
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Count(n) + " " + noun + "s"
}

// Figure writes an objective, a bound or a time of a schedule.
func Figure(x float64) string { return Significant(x, 12) }
