package parallel

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
)

// columnKeys returns the keys that each draw one field of the jobs.
func columnKeys() []solvers.Option {
	return []solvers.Option{
		{Name: "p", Help: "processing times", Kind: solvers.Distribution, Default: "uniform(1,100)", Range: solvers.Above(0)},
		{Name: "w", Help: "weights", Kind: solvers.Distribution, Default: "uniform(1,10)", Range: solvers.AtLeast(0)},
		{Name: "r", Help: "release times", Kind: solvers.Distribution, Default: "uniform(1,100)", Range: solvers.AtLeast(0)},
	}
}

func grid() []solvers.Option {
	keys := []solvers.Option{
		solvers.SizeKey(10),
		{Name: "machines", Help: "number of machines", Kind: solvers.Integer, Default: "2", Range: solvers.AtLeast(1).AtMost(solvers.MaxMagnitude)},
		{Name: "tf", Help: "tardiness factor of the due dates, which have no effect", Default: "0.3", Range: solvers.AtLeast(0).AtMost(1)},
		{Name: "rdd", Help: "relative range of the due dates, which have no effect", Default: "0.3", Range: solvers.AtLeast(0).AtMost(2)},
	}
	return append(keys, columnKeys()...)
}

// generate follows section 7.1: with P = Σp/m, a due date is a uniform whole number
// from P(1 − TF − RDD/2) to P(1 − TF + RDD/2).
func generate(cell solvers.Values, rng *solvers.Rand) *solvers.Instance {
	n, machines := cell.Int("n"), cell.Float("machines")
	columns := map[string][]float64{"d": make([]float64, n)}
	for _, key := range columnKeys() {
		columns[key.Name] = key.Draw(cell, n, rng)
	}
	work := 0.0
	for _, p := range columns["p"] {
		work += p
	}
	// A due date that has no effect must never put the instance beyond the limit.
	load := min(work/machines, solvers.MaxMagnitude/2)
	due := func(side float64) int {
		return int(math.Round(load * (1 - cell.Float("tf") + float64(side*cell.Float("rdd")))))
	}
	first, last := due(-0.5), due(0.5)
	for j := range n {
		columns["d"][j] = float64(rng.Between(first, last))
	}
	return &solvers.Instance{Params: map[string]float64{"machines": machines}, Columns: columns}
}
