//go:build unix

package bench

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func orLibrary(n int, known string) string {
	return fmt.Sprintf("{path: SHARED/public/orlib-wt/wt%d.txt, format: orlib-wt, n: %[1]d, known: SHARED/public/orlib-wt/%s}", n, known)
}

func BenchmarkWeightedTardiness(b *testing.B) {
	const fifths = "[0.2, 0.4, 0.6, 0.8, 1]"
	small, large := orLibrary(40, "wtopt40.txt")+", "+orLibrary(50, "wtopt50.txt"), orLibrary(100, "wtbest100b.txt")
	b.Run("exact-wt100", func(b *testing.B) {
		rows, _ := experiment(b, specFile(b, "{problem: weighted-tardiness, files: ["+large+"], solvers: [exact]}"), "--workers", "1")
		summarise(b, rows)
		if program := os.Getenv("SIPS"); program != "" {
			compareWithSiPS(b, program, rows)
		}
	})
	runTrials(b, "weighted-tardiness", []trial{
		{"exact-wt40-wt50", "files: [" + small + "], solvers: [exact]"},
		{"exact-200", "grid: {n: 200, tf: " + fifths + ", rdd: " + fifths + "}, instances: 1, time_limit: 30s, solvers: [exact]"},
		{"auto-orlib", "files: [" + small + ", " + large + "], time_limit: 1s, solvers: [auto]"},
		{"auto-100000", "grid: {n: 100000}, instances: 1, time_limit: 10s, solvers: [auto]"},
	})
}

// compareWithSiPS runs Tanaka's program, with its default settings, on wt100.
func compareWithSiPS(b *testing.B, program string, rows []row) {
	const n = 100
	text, err := os.ReadFile(filepath.Join(sharedDir(b), "public", "orlib-wt", "wt100.txt"))
	must(b, err)
	path := filepath.Join(b.TempDir(), "instance.dat")
	var ours, theirs float64
	for i, numbers := range slices.Collect(slices.Chunk(strings.Fields(string(text)), 3*n)) {
		input := fmt.Appendln(nil, n)
		for j := range n {
			input = fmt.Appendln(input, numbers[j], numbers[2*n+j], 0, numbers[n+j]) // p, d, early, tardy
		}
		must(b, os.WriteFile(path, input, 0o600))
		cmd := exec.Command(program, "-v", "0", path)
		output, err := cmd.Output()
		must(b, err)
		if !strings.Contains(string(output), fmt.Sprintf("f=%.0f\n", rows[i].Objective)) {
			b.Fatalf("instance %d: our objective is %v, but SiPS says %s", i+1, rows[i].Objective, output)
		}
		ours += rows[i].CPUSeconds
		theirs += (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	}
	b.ReportMetric(theirs, "sips-cpu-s")
	b.ReportMetric(ours/theirs, "of-sips")
}
