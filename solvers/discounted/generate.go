package discounted

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
)

func grid() (keys []solvers.Option, generate func(solvers.Values, *solvers.Rand) *solvers.Instance) {
	p := solvers.Option{Name: "p", Help: "processing times", Kind: solvers.Distribution, Default: "uniform(1,10)", Range: solvers.Above(0)}
	w := solvers.Option{Name: "w", Help: "weights", Kind: solvers.Distribution, Default: "uniform(1,10)", Range: solvers.AtLeast(0)}
	keys = []solvers.Option{
		solvers.SizeKey(20),
		{Name: "alpha", Aliases: []string{"α"}, Help: "discount rate", Kind: solvers.Number, Default: "0.1", Range: solvers.Above(0).Below(1)},
		{
			Name: "spread", Help: "releases are whole numbers from 0 to spread·Σp",
			Kind: solvers.Number, Default: "0.5", Range: solvers.AtLeast(0).AtMost(1000),
		},
		p, w,
	}
	return keys, func(cell solvers.Values, rng *solvers.Rand) *solvers.Instance {
		n := cell.Int("n")
		columns := map[string][]float64{"p": p.Draw(cell, n, rng), "w": w.Draw(cell, n, rng), "r": make([]float64, n)}
		total := 0.0
		for _, duration := range columns["p"] {
			total += duration
		}
		// The nudge keeps a whole product whole when the spread is a decimal that rounds
		// down. The cap fits an int, and leaves such releases for validation to refuse.
		last := int(min(math.Floor(float64(total*cell.Float("spread"))+1e-6), 1<<62))
		for j := range n {
			columns["r"][j] = float64(rng.Between(0, last))
		}
		return &solvers.Instance{Params: map[string]float64{"alpha": cell.Float("alpha")}, Columns: columns}
	}
}
