//go:build unix

package bench

import (
	"math"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/catalogue"
)

// BenchmarkOverrun gives every solver 100 ms for 100,000 jobs, and reports the worst
// excess over that limit. With -v it lists every solver. CPU time includes the garbage
// collector's on other cores, but unlike wall time it holds on a busy machine.
func BenchmarkOverrun(b *testing.B) {
	fill := func(x float64, fields ...string) func(*solvers.Instance) {
		return func(in *solvers.Instance) {
			for _, field := range fields {
				if in.Columns[field] != nil {
					in.Columns[field] = slices.Repeat([]float64{x}, in.Len())
				}
			}
		}
	}
	b.Run("generated", func(b *testing.B) { overrun(b, fill(0)) })
	b.Run("all-due-and-released", func(b *testing.B) { overrun(b, fill(0, "r", "d")) })
	b.Run("zero-weights", func(b *testing.B) { overrun(b, fill(0, "w", "early", "tardy")) })
	b.Run("identical-jobs", func(b *testing.B) {
		overrun(b, func(in *solvers.Instance) {
			for field, column := range in.Columns {
				fill(column[0], field)(in)
			}
		})
	})
	b.Run("decimals-and-many-machines", func(b *testing.B) {
		overrun(b, func(in *solvers.Instance) {
			for j := range in.Columns["p"] {
				in.Columns["p"][j] *= math.Pi * 1000
			}
			if in.Params["machines"] > 0 {
				in.Params["machines"] = 20_000
			}
		})
	})
}

func overrun(b *testing.B, reshape func(*solvers.Instance)) {
	const limit = 100 * time.Millisecond
	var wall, cpu, allocated float64
	for _, p := range catalogue.Problems() {
		in, err := p.Draw(solvers.Values{"n": "100000"}, 1)
		must(b, err)
		reshape(in)
		for _, s := range p.Solvers {
			if s.Obstacle(nil) != nil {
				continue
			}
			var before, after runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&before)
			result, err := p.Solve(b.Context(), in, solvers.Request{Solver: s.Name, Seed: 1, Limits: solvers.Limits{Time: limit}})
			must(b, err)
			runtime.ReadMemStats(&after)
			if result.Status == solvers.Failed {
				b.Errorf("%s, %s: %s", p.ID, s.Name, result.Message)
			}
			mb := float64(after.TotalAlloc-before.TotalAlloc) / 1e6
			wall, cpu, allocated = max(wall, result.Seconds), max(cpu, result.CPUSeconds), max(allocated, mb)
			if testing.Verbose() {
				b.Logf("%-22s %-8s %-8s %5.0f ms, %5.0f ms of CPU, %4.0f MB", p.ID, s.Name, result.Status, 1e3*result.Seconds, 1e3*result.CPUSeconds, mb)
			}
		}
	}
	b.ReportMetric(0, "ns/op") // hides it
	b.ReportMetric(1e3*(wall-limit.Seconds()), "max-overrun-ms")
	b.ReportMetric(1e3*(cpu-limit.Seconds()), "max-cpu-overrun-ms")
	b.ReportMetric(allocated, "max-allocated-MB")
}
