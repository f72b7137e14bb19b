//go:build unix

package bench

import (
	"fmt"
	"testing"
)

func orLibrary(n int, known string) string {
	return fmt.Sprintf("{path: SHARED/public/orlib-wt/wt%d.txt, format: orlib-wt, n: %[1]d, known: SHARED/public/orlib-wt/%s}", n, known)
}

func BenchmarkWeightedTardiness(b *testing.B) {
	const fifths = "[0.2, 0.4, 0.6, 0.8, 1]"
	small, large := orLibrary(40, "wtopt40.txt")+", "+orLibrary(50, "wtopt50.txt"), orLibrary(100, "wtbest100b.txt")
	for _, c := range []trial{
		{"exact-wt100", "files: [" + large + "]"},
		{"exact-200", "grid: {n: 200, tf: " + fifths + ", rdd: " + fifths + "}, instances: 1"},
		{"exact-250", "grid: {n: 250, tf: [0.4, 0.8], rdd: [0.2, 0.6, 1]}, instances: 1"},
	} {
		b.Run(c.name, func(b *testing.B) {
			besideTanaka(b, "SIPS", "p d - w", "{problem: weighted-tardiness, solvers: [exact], "+c.spec+"}")
		})
	}
	runTrials(b, "weighted-tardiness", []trial{
		{"exact-wt40-wt50", "files: [" + small + "], solvers: [exact]"},
		{"auto-orlib", "files: [" + small + ", " + large + "], time_limit: 1s, solvers: [auto]"},
		{"auto-100000", "grid: {n: 100000}, instances: 1, time_limit: 10s, solvers: [auto]"},
	})
}
