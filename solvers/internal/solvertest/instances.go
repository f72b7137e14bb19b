package solvertest

import (
	"maps"
	"strconv"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

// Draw returns the generator's instance for a cell and a seed.
func Draw(t testing.TB, p *solvers.Problem, cell solvers.Values, seed uint64) *solvers.Instance {
	t.Helper()
	in, err := p.Draw(cell, seed)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// Small returns count seeded instances of each cell, with 1 to maxJobs jobs in turn.
// With no cells it uses the grid's defaults.
func Small(t testing.TB, p *solvers.Problem, count, maxJobs int, cells ...solvers.Values) []*solvers.Instance {
	t.Helper()
	if len(cells) == 0 {
		cells = []solvers.Values{nil}
	}
	var instances []*solvers.Instance
	for _, cell := range cells {
		for i := range count {
			sized := solvers.Values{"n": strconv.Itoa(1 + i%maxJobs)}
			maps.Copy(sized, cell)
			instances = append(instances, Draw(t, p, sized, uint64(len(instances))))
		}
	}
	return instances
}
