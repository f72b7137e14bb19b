//go:build unix

package bench

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// besideTanaka runs a spec of one solver. If the variable names SiPS or SiPSi, that then solves the same
// instances with its default settings. It reads the columns for each job, and 0 for any that is missing.
func besideTanaka(b *testing.B, variable, columns, text string) {
	spec := specFile(b, text)
	rows, took := experiment(b, spec, "--workers", "1")
	summarise(b, rows)
	b.ReportMetric(took.peakMB, "MB")
	program := os.Getenv(variable)
	if program == "" {
		return
	}
	instances, _ := schedlab(b, "generate", spec)
	ours, theirs, least, peak := 0.0, 0.0, math.Inf(1), 0.0
	for i, line := range slices.Collect(bytes.Lines(instances)) {
		var in struct{ Jobs []map[string]int }
		must(b, json.Unmarshal(line, &in))
		input := fmt.Appendln(nil, len(in.Jobs))
		for _, job := range in.Jobs {
			for column := range strings.FieldsSeq(columns) {
				input = fmt.Append(input, job[column], " ")
			}
			input = append(input, '\n')
		}
		path := filepath.Join(b.TempDir(), "instance.dat")
		must(b, os.WriteFile(path, input, 0o600))
		cmd := exec.Command(program, "-v", "0", path)
		output, err := cmd.Output()
		must(b, err)
		if !strings.Contains(string(output), fmt.Sprintf("f=%.0f\n", rows[i].Objective)) {
			b.Fatalf("instance %d: our objective is %v, but %s says %s", i+1, rows[i].Objective, program, output)
		}
		seconds := (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
		if ours, theirs, peak = ours+rows[i].CPUSeconds, theirs+seconds, max(peak, peakMB(cmd.ProcessState)); seconds > 1 {
			least = min(least, seconds/rows[i].CPUSeconds)
		}
	}
	b.ReportMetric(theirs, "peer-cpu-s")
	b.ReportMetric(peak, "peer-MB")
	b.ReportMetric(theirs/ours, "times-as-fast")
	b.ReportMetric(least, "least-over-1s")
}
