package table

import (
	"math"

	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/study"
)

// MaxDigits shows a microsecond. A column that needs more is written with exponents.
const MaxDigits = 6

// ChooseDigits sets how a column is rounded, from its metric and its figures.
func ChooseDigits(t *sheet.Table, c int, wanted *int) {
	column := &t.Columns[c]
	if column.Stat == string(study.Count) {
		return
	}
	if wanted != nil {
		column.Digits = max(*wanted, 0)
		return
	}
	least, greatest, whole := math.Inf(1), 0.0, true
	for _, row := range t.Rows {
		if x := row.Cells[c].Value; x != nil && *x != 0 {
			least, greatest = min(least, math.Abs(*x)), max(greatest, math.Abs(*x))
			whole = whole && *x == math.Trunc(*x)
		}
	}
	switch metric := study.Metric(column.Metric); {
	case metric == study.Error:
		column.Digits = 3
	case metric == study.Ratio || metric == study.BoundRatio:
		column.Digits = 4
	case metric.Times():
		// Times span orders of magnitude: show the least, unless the greatest grows silly.
		column.Digits = max(min(DecimalsFor(least, 2), DecimalsFor(greatest, 7), MaxDigits), 2)
		column.Rounding = sheet.FewDigits
	case whole, metric == study.Nodes && greatest >= 1000:
	case metric == study.Nodes || metric == study.Memory:
		column.Digits = 1
	default:
		column.Digits = min(max(DecimalsFor(greatest, 4), 2), MaxDigits)
		if metric.Counts() {
			column.Digits = 2
		} else if metric != study.Deviation {
			column.Rounding = sheet.EnoughDigits
		}
	}
	switch needed := DecimalsFor(greatest, 1); {
	case needed > MaxDigits || greatest >= 1e15:
		column.Digits, column.Scientific = 2, true
	case needed > column.Digits:
		column.Digits = min(needed+1, MaxDigits)
	}
}

// DecimalsFor returns the decimals that show x to so many significant digits.
func DecimalsFor(x float64, significant int) int {
	if x == 0 || math.IsInf(x, 0) {
		return 0
	}
	return max(significant-1-int(math.Floor(math.Log10(x)+1e-12)), 0)
}
