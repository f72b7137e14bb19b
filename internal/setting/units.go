package setting

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
)

// quantity matches a name, so that the digits in one are passed over, or a number with its units, as in 1m30s.
var quantity = regexp.MustCompile(`[\pL_][\pL\d_]*|(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?( ?\pL[\pL\d_.]*)?`)

// InSeconds rewrites the times in a formula as numbers of seconds: 30ms * n becomes 0.03 * n.
func InSeconds(formula string) string {
	return withoutUnits(formula, func(word string) (float64, error) {
		x, err := nanoseconds(word)
		return x / 1e9, err
	})
}

// InBytes rewrites the sizes in a formula as numbers of bytes.
func InBytes(formula string) string {
	return withoutUnits(formula, func(word string) (float64, error) {
		x, err := humanize.ParseBytes(word)
		return float64(x), err
	})
}

func withoutUnits(formula string, read func(word string) (float64, error)) string {
	return quantity.ReplaceAllStringFunc(formula, func(word string) string {
		if quantity.FindStringSubmatch(word)[3] != "" {
			if x, err := read(strings.ToLower(word)); err == nil {
				return strconv.FormatFloat(x, 'g', -1, 64)
			}
		}
		return word
	})
}
