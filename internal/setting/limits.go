// Package setting reads what a user types, in a spec or on the command line, for a
// limit or for the name of a problem or an option.
package setting

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

const (
	day     = 24 * time.Hour
	maxTime = 10_000 * day
	// minMemory catches a forgotten unit: nobody means "memory_limit: 512" in bytes.
	minMemory = 1_000_000
	maxCount  = 1e18
)

var (
	leadingDays = regexp.MustCompile(`^([0-9]+(?:\.[0-9]+)?)d(.*)$`)
	memorySize  = regexp.MustCompile(`^[0-9]+(\.[0-9]+)? ?[a-z]*$`)
)

// Time reads a time limit such as 60s, 1.5h, 2d, or a bare number of seconds.
// "none" gives 0, which is no limit.
func Time(text string) (time.Duration, error) {
	word := normal(text)
	if word == "none" {
		return 0, nil
	}
	nanoseconds, err := nanoseconds(word)
	switch {
	case err != nil:
		return 0, fmt.Errorf(`must be a time such as 500ms, 60s, 10m, 1.5h or 2d, or "none", not %q`, text)
	case !(nanoseconds >= 1):
		return 0, fmt.Errorf(`must be positive, not %s; for no limit, write "none"`, text)
	case nanoseconds > float64(maxTime):
		return 0, fmt.Errorf(`%s is more than %d days; for no limit, write "none"`, text, maxTime/day)
	}
	return time.Duration(math.Round(nanoseconds)), nil
}

func nanoseconds(word string) (float64, error) {
	if seconds, err := strconv.ParseFloat(word, 64); err == nil {
		return seconds * float64(time.Second), nil
	}
	days := 0.0
	word = strings.ReplaceAll(word, " ", "")
	if match := leadingDays.FindStringSubmatch(word); match != nil {
		days, _ = strconv.ParseFloat(match[1], 64) // too many digits give +Inf, which Time refuses
		word = "0s" + match[2]
	}
	rest, err := time.ParseDuration(word)
	return float64(days*float64(day)) + float64(rest), err
}

// Nodes reads a node limit such as 5000 or 1e9. "none" gives 0, which is no limit.
func Nodes(text string) (int64, error) {
	word := normal(text)
	if word == "none" {
		return 0, nil
	}
	x, err := strconv.ParseFloat(word, 64)
	if err != nil || x < 1 || x > maxCount || x != math.Trunc(x) {
		return 0, fmt.Errorf(`must be a whole number from 1 to 1e18, such as 1e9, or "none", not %q`, text)
	}
	return int64(x), nil
}

// Memory reads a memory limit such as 4GB or 512MiB, and returns bytes.
func Memory(text string) (int64, error) {
	word := normal(text)
	// The library drops commas, and would read 1,5GB as 15 GB.
	bytes, err := humanize.ParseBytes(word)
	switch {
	case err != nil || !memorySize.MatchString(word) || bytes > maxCount:
		return 0, fmt.Errorf("must be a size such as 4GB or 512MiB, not %q", text)
	case bytes < minMemory:
		return 0, fmt.Errorf("%s is less than 1MB; give a unit, as in 4GB or 512MiB", text)
	}
	return int64(bytes), nil
}

func normal(text string) string { return strings.ToLower(strings.TrimSpace(text)) }
