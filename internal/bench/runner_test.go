//go:build unix

package bench

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/schedlab/schedlab/internal/wire"
)

func nearEmpty(tasks int) string {
	return fmt.Sprintf("{problem: parallel, grid: {n: 2}, instances: %d, solvers: [initial]}", tasks)
}

// timedRun returns the time from the start of a run on two workers to its last commit,
// right after which the join file is written for the last time.
func timedRun(b *testing.B, spec, out string) (seconds float64, took cost) {
	must(b, command(b, "--version").Run()) // builds it
	start := time.Now()
	_, took = schedlab(b, "run", spec, "--out", out, "--workers", "2")
	info, err := os.Stat(filepath.Join(out, wire.JoinName))
	must(b, err)
	return info.ModTime().Sub(start).Seconds(), took
}

// BenchmarkThroughput stores near-empty tasks, and then resumes and reports them.
func BenchmarkThroughput(b *testing.B) {
	for _, tasks := range []int{100_000, 1_000_000} {
		b.Run(strconv.Itoa(tasks), func(b *testing.B) {
			spec, out := specFile(b, nearEmpty(tasks)), b.TempDir()
			seconds, took := timedRun(b, spec, out)
			_, resumed := schedlab(b, "run", spec, "--out", out)
			_, reported := schedlab(b, "report", out)
			for unit, x := range map[string]float64{
				"tasks/s": float64(tasks) / seconds, "s": seconds, "MB": max(took.peakMB, resumed.peakMB),
				"resume-and-report-s": resumed.seconds, "report-s": reported.seconds,
			} {
				b.ReportMetric(x, unit)
			}
		})
	}
	b.Run("dask", func(b *testing.B) {
		output, err := exec.Command("/usr/bin/python3", "testdata/dask_rate.py").Output()
		if err != nil {
			b.Skip("this needs Debian's python3-distributed")
		}
		rate, err := strconv.ParseFloat(strings.TrimSpace(string(output)), 64)
		must(b, err)
		b.ReportMetric(rate, "tasks/s")
	})
}

// BenchmarkBusy gives the share of two workers' time that solvers get, from the run's
// start to its last commit. The branch and bound always runs to its limit at 60 jobs.
func BenchmarkBusy(b *testing.B) {
	for _, t := range []trial{
		{"100ms", "instances: 300, time_limit: 100ms, solvers: [bb]"},
		{"microseconds-to-a-minute", "instances: 2, solvers: [{name: bb, time_limit: 60s}, {name: ga1, generations: 0, population: 1, runs: 2000}]"},
	} {
		b.Run(t.name, func(b *testing.B) {
			out := b.TempDir()
			seconds, _ := timedRun(b, specFile(b, "{problem: learning, grid: {n: 60}, "+t.spec+"}"), out)
			busy := 0.0
			for _, r := range exported(b, out) {
				busy += r.Seconds
			}
			b.ReportMetric(100*busy/(2*seconds), "busy-%")
		})
	}
}

// BenchmarkRefusal times the refusal of specs past the stated limits.
func BenchmarkRefusal(b *testing.B) {
	for _, t := range []trial{
		{"tasks", "{problem: learning, grid: {n: [5, 6, 7]}, instances: 10000000, solvers: [exact]}"},
		{"jobs", "{problem: learning, grid: {n: 1000001}, solvers: [exact]}"},
		{"bytes", strings.Repeat("# padding\n", 1<<20)},
	} {
		b.Run(t.name, func(b *testing.B) {
			cmd := command(b, "run", specFile(b, t.spec), "--out", b.TempDir())
			start := time.Now()
			if output, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 2 {
				b.Fatalf("the spec was not refused: %s", output)
			}
			b.ReportMetric(time.Since(start).Seconds(), "s")
		})
	}
}
