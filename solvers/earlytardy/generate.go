package earlytardy

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
)

func grid() (keys []solvers.Option, generate func(solvers.Values, *solvers.Rand) *solvers.Instance) {
	durations := solvers.Option{Name: "p", Help: "processing times", Kind: solvers.Distribution, Default: "uniform(1,10)", Range: solvers.Above(0)}
	keys = []solvers.Option{
		solvers.SizeKey(20),
		{
			Name: "h", Help: "a pair [h1, h2]: due dates are whole numbers from h1·Σp to h2·Σp",
			Kind: solvers.Interval, Default: "[0.2, 0.4]", Range: solvers.AtLeast(0).AtMost(2),
		},
		durations,
	}
	return keys, func(cell solvers.Values, rng *solvers.Rand) *solvers.Instance {
		p := durations.Draw(cell, cell.Int("n"), rng)
		h1, h2 := cell.Interval("h")
		total := sum(p)
		first, last := int(math.Round(h1*total)), int(math.Round(h2*total))
		d := make([]float64, len(p))
		for j := range d {
			d[j] = float64(rng.Between(first, last))
		}
		return &solvers.Instance{Columns: map[string][]float64{"p": p, "d": d}}
	}
}
