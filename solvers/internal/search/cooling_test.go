package search

import (
	"math"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

func TestCoolingIsSpreadOverTheBudget(t *testing.T) {
	const nodes, perPhase = 64 * 60, 64 * 10
	solvers.Limits{Nodes: nodes, UntilLimit: true}.Spend(t.Context(), func(b *solvers.Budget) {
		levels := Cooling{Start: 8, Factor: 0.5, Steps: b.Steps(5), Phases: 3, Reheats: 1}.spread(b)
		for done := 0; done < nodes; {
			level, steps := levels()
			if want := math.Ldexp(8, -(done / perPhase % 3)); level != want {
				t.Fatalf("after %d steps the level is %v, want %v", done, level, want)
			}
			done += steps
			b.Nodes(int64(steps))
		}
	})
}
