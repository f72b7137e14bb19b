package learning

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
)

// releaseSpacing is the paper's 50.5, the mean of its normal times.
const releaseSpacing = 50.5

// maxLambda keeps the releases of the largest instance within [solvers.MaxMagnitude].
const maxLambda = 10_000

func grid() (keys []solvers.Option, generate func(solvers.Values, *solvers.Rand) *solvers.Instance) {
	p := solvers.Option{Name: "p", Help: "normal processing times", Kind: solvers.Distribution, Default: "uniform(1,100)", Range: solvers.Above(0)}
	w := solvers.Option{Name: "w", Help: "weights", Kind: solvers.Distribution, Default: "uniform(1,50)", Range: solvers.AtLeast(0)}
	keys = []solvers.Option{
		solvers.SizeKey(12),
		{Name: "a", Help: "learning exponent", Kind: solvers.Number, Default: "1.001", Range: solvers.AtLeast(1).AtMost(solvers.MaxMagnitude)},
		{
			Name: "lambda", Aliases: []string{"λ"}, Help: "spread of releases: they are whole numbers from 0 to 50.5·n·λ",
			Kind: solvers.Number, Default: "1", Range: solvers.AtLeast(0).AtMost(maxLambda),
		},
		p, w,
	}
	return keys, func(cell solvers.Values, rng *solvers.Rand) *solvers.Instance {
		n := cell.Int("n")
		columns := map[string][]float64{"p": p.Draw(cell, n, rng), "w": w.Draw(cell, n, rng), "r": make([]float64, n)}
		// The nudge keeps a whole product whole when λ is a decimal that rounds down.
		last := int(math.Floor(float64(releaseSpacing*float64(n)*cell.Float("lambda")) + 1e-6))
		for j := range n {
			columns["r"][j] = float64(rng.Between(0, last))
		}
		return &solvers.Instance{Params: map[string]float64{"a": cell.Float("a")}, Columns: columns}
	}
}
