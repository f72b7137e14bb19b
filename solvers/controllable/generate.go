package controllable

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
)

func grid() (keys []solvers.Option, generate func(solvers.Values, *solvers.Rand) *solvers.Instance) {
	hundredths := func(name, help, paper string, r solvers.Range) solvers.Option {
		return solvers.Option{Name: name, Help: help, Kind: solvers.Distribution, Default: paper, Range: r, Decimals: 2}
	}
	positive, cost := solvers.Above(0), solvers.AtLeast(0)
	// The paper's intervals are open below, so each begins one hundredth further in.
	fields := []solvers.Option{
		hundredths("p_min", "shortest durations", "uniform(0.11,1.7)", positive),
		hundredths("p_max", "longest durations; one below its p_min changes places with it", "uniform(0.41,3.5)", positive),
		hundredths("early", "costs of a unit of earliness", "uniform(0.01,100)", cost),
		hundredths("tardy", "costs of a unit of tardiness", "uniform(0.01,100)", cost),
		hundredths("rate", "costs of a unit of machining time", "uniform(0.11,4.5)", cost),
		hundredths("tool", "multipliers of the tooling cost", "uniform(0.11,4.5)", cost),
		hundredths("exponent", "exponents of the tooling cost", "uniform(-2,-0.11)", solvers.Range{}.AtMost(0)),
	}
	keys = append([]solvers.Option{
		solvers.SizeKey(10),
		{Name: "tf", Help: "tightness factor: due dates centre on (1 − tf)·Y, where Y = Σ(p_min + p_max)/2", Default: "0.4", Range: solvers.AtLeast(0).AtMost(1)},
		{Name: "rdd", Help: "relative range of due dates: they spread over rdd·Y", Default: "0.6", Range: solvers.AtLeast(0).AtMost(2)},
		{Name: "step", Help: "gap between a job's allowed durations", Default: "0.01", Range: positive},
	}, fields...)

	return keys, func(cell solvers.Values, rng *solvers.Rand) *solvers.Instance {
		n, columns := cell.Int("n"), map[string][]float64{}
		for _, field := range fields {
			columns[field.Name] = field.Draw(cell, n, rng)
		}
		pMin, pMax, total := columns["p_min"], columns["p_max"], 0.0
		for j := range n {
			pMin[j], pMax[j] = min(pMin[j], pMax[j]), max(pMin[j], pMax[j])
			total += pMin[j] + pMax[j]
		}
		columns["d"] = dueDates(n, total/2, cell.Float("tf"), cell.Float("rdd"), rng)
		return &solvers.Instance{Params: map[string]float64{"step": cell.Float("step")}, Columns: columns}
	}
}

// dueDates draws hundredths from y·(1 − tf − rdd/2) to y·(1 − tf + rdd/2).
func dueDates(n int, y, tf, rdd float64, rng *solvers.Rand) []float64 {
	// The cap fits an int, and leaves such due dates for validation to refuse.
	y = min(100*y, 1<<60)
	centre, half := 1-tf, float64(rdd/2)
	first, last := int(math.Round(y*(centre-half))), int(math.Round(y*(centre+half)))
	d := make([]float64, n)
	for j := range d {
		d[j] = float64(rng.Between(first, last)) / 100
	}
	return d
}
