// Deteriorating is schedlab with one more problem: jobs that take longer the later they start.
package main

import (
	"github.com/schedlab/schedlab/cli"
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/catalogue"
	"github.com/schedlab/schedlab/solvers/sequence"
)

// model is one instance. A job that starts at time t takes p + b·t, and costs w times its end.
type model struct{ p, b, w []float64 }

// Append keeps the promise that exact needs: as b and w are never negative, a later start
// gives neither an earlier end nor a lower cost.
func (m model) Append(before solvers.Prefix, j int) (start, end, cost float64) {
	start = before.Time
	end = start + m.p[j] + m.b[j]*start
	return start, end, m.w[j] * end
}

// Bound is optional, and lets exact prune. No job of the rest ends sooner than if it came next.
func (m model) Bound(before solvers.Prefix, rest []int) (bound float64) {
	for _, j := range rest {
		_, _, cost := m.Append(before, j)
		bound += cost
	}
	return bound
}

func definition() sequence.Definition {
	// The keys of a spec's grid, besides n. Each draws the field of its name.
	keys := []solvers.Option{
		{Name: "p", Help: "basic times", Kind: solvers.Distribution, Default: "uniform(1,100)", Range: solvers.Above(0)},
		{Name: "b", Help: "rates", Kind: solvers.Distribution, Default: "uniform(0,0.25)", Range: solvers.AtLeast(0)},
		{Name: "w", Help: "weights", Kind: solvers.Distribution, Default: "uniform(1,10)", Range: solvers.AtLeast(0)},
	}
	return sequence.Definition{
		ID:      "deteriorating",
		Summary: "one machine, jobs that grow with their start; total weighted completion time",
		Fields: []solvers.Field{
			{Name: "p", Help: "basic processing time", Range: solvers.Above(0)},
			{Name: "b", Help: "rate of deterioration", Range: solvers.AtLeast(0), Aliases: []string{"deterioration rate"}},
			{Name: "w", Help: "weight", Range: solvers.AtLeast(0), Default: new(1.0)},
		},
		Grid: append([]solvers.Option{solvers.SizeKey(12)}, keys...),
		Generate: func(cell solvers.Values, rng *solvers.Rand) *solvers.Instance {
			columns := map[string][]float64{}
			for _, key := range keys {
				columns[key.Name] = key.Draw(cell, cell.Int("n"), rng)
			}
			return &solvers.Instance{Columns: columns}
		},
		Model: func(in *solvers.Instance) solvers.Model {
			return model{in.Columns["p"], in.Columns["b"], in.Columns["w"]}
		},
		Revision: 0, // raise it when the model or the generator changes
	}
}

func main() { cli.Main(append(catalogue.Problems(), definition().Problem())...) }
