//go:build unix

package bench

import (
	"fmt"
	"testing"
)

// BenchmarkOwnEnds proves formula problems by the time-indexed search, and parallel on one machine.
func BenchmarkOwnEnds(b *testing.B) {
	for _, c := range []struct{ problem, columns string }{{"just-in-time", "p r d early tardy"}, {"released-tardiness", "p r d w"}} {
		b.Run(c.problem, func(b *testing.B) {
			besideTanaka(b, "SIPSI", c.columns, fmt.Sprintf(
				"{problem: 'SHARED/formulas/problems/%s.yaml', files: ['SHARED/formulas/problems/%[1]s-large.jsonl'], solvers: [exact]}", c.problem))
		})
	}
	b.Run("parallel", func(b *testing.B) {
		besideTanaka(b, "SIPSI", "p r - w", `{problem: parallel, solvers: [exact], instances: 2,
			grid: {n: 100, machines: 1, r: ["uniform(0,1000)", "uniform(0,3000)", "uniform(0,5000)", "uniform(0,7500)"]}}`)
	})
}
