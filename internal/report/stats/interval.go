// Package stats holds the statistical methods of the reports. It knows nothing of
// solvers or results, and its tests hold it against SciPy and statsmodels.
package stats

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Alpha is the level of every test, and one less the confidence of every interval.
const Alpha = 0.05

// An Interval is a mean with its 95% confidence interval, Mean ± HalfWidth.
type Interval struct {
	Mean, HalfWidth float64
}

// MeanInterval returns Student's interval for the mean of x. Fewer than two values say
// nothing about their spread: ok is then false, and only the mean of one value is set.
func MeanInterval(x []float64) (interval Interval, ok bool) {
	if len(x) == 0 {
		return Interval{}, false
	}
	if floats.Min(x) == floats.Max(x) {
		return Interval{Mean: x[0]}, len(x) > 1 // exactly, though a sum may be rounded
	}
	n := float64(len(x))
	t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(1 - Alpha/2)
	return Interval{floats.SumCompensated(x) / n, t * stat.StdDev(x, nil) / math.Sqrt(n)}, true
}
