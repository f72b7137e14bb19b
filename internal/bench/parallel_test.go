//go:build unix

package bench

import "testing"

func BenchmarkParallel(b *testing.B) {
	const machines = "machines: [2, 3, 5]"
	runTrials(b, "parallel", []trial{
		{"ma-5000", "grid: {n: 5000, " + machines + "}, instances: 1, solvers: [ma]"},
		{"exact-reference", "files: [{path: SHARED/reference/parallel-large.jsonl}], solvers: [exact]"},
		{"exact-50", "grid: {n: 50, " + machines + "}, instances: 20, time_limit: 10s, solvers: [exact]"},
		{"exact-100", "grid: {n: 100, " + machines + "}, instances: 10, time_limit: 60s, solvers: [exact]"},
		{"exact-200", "grid: {n: 200, " + machines + "}, instances: 3, time_limit: 60s, solvers: [exact]"},
		{"exact-100-spread", "grid: {n: 100, " + machines + ", r: 'uniform(1,2000)'}, instances: 3, time_limit: 60s, solvers: [exact]"},
		{"auto", "grid: {n: [50, 100, 200, 500, 1000, 5000], " + machines + "}, instances: 1, time_limit: 10s, solvers: [auto]"},
	})
}
