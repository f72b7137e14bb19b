package literal

import (
	"strconv"
	"unicode/utf16"
)

// ExcelDigits is the most that Excel keeps of a number.
const ExcelDigits = 15

// ExcelNumber rounds to Excel's precision. excelize would cut, and make 0.29999… of 0.3.
func ExcelNumber(x float64) float64 {
	if rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'g', ExcelDigits, 64), 64); err == nil {
		return rounded
	}
	return x
}

// ExcelLength counts as Excel's limits do.
func ExcelLength(text string) int { return len(utf16.Encode([]rune(text))) }
