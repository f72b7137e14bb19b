//go:build unix

package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/weightedtardiness"
)

// BenchmarkTracing runs the same searches in turn with and without a trace, and compares the best of their times.
func BenchmarkTracing(b *testing.B) {
	p := weightedtardiness.Problem()
	for _, n := range []string{"40", "1000"} {
		for _, clock := range []string{"wall", "cpu"} {
			b.Run(n+"/"+clock, func(b *testing.B) {
				in, err := p.Draw(solvers.Values{"n": n}, 1)
				must(b, err)
				best := [2]float64{1e9, 1e9}
				for i := range 20 {
					result, err := p.Solve(b.Context(), in, solvers.Request{
						Solver: "sa", Options: solvers.Values{"steps": "200000"}, Limits: solvers.Limits{CPUClock: clock == "cpu"}, Trace: i%2 == 1,
					})
					must(b, err)
					best[i%2] = min(best[i%2], result.CPUSeconds)
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(100*(best[1]/best[0]-1), "slower-%")
			})
		}
	}
}

// BenchmarkStoreSize gives the bytes of a stored result. BenchmarkThroughput has the pace without traces.
func BenchmarkStoreSize(b *testing.B) {
	const tasks = 20_000
	const search = "{problem: weighted-tardiness, grid: {n: 40}, instances: %d, solvers: [{name: sa, steps: 1000}], trace: %v}"
	for _, t := range []trial{{"near-empty", nearEmpty(tasks)}, {"sa", fmt.Sprintf(search, tasks, false)}, {"sa-traced", fmt.Sprintf(search, tasks, true)}} {
		b.Run(t.name, func(b *testing.B) {
			out := b.TempDir()
			schedlab(b, "run", specFile(b, t.spec), "--out", out)
			info, err := os.Stat(filepath.Join(out, "results.db"))
			must(b, err)
			b.ReportMetric(float64(info.Size())/tasks, "B/result")
		})
	}
}
