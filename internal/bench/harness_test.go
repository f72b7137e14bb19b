//go:build unix

package bench

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"syscall"
	"testing"
	"time"
)

var (
	binaryDir string
	binary    = sync.OnceValues(func() (path string, err error) {
		if binaryDir, err = os.MkdirTemp("", "schedlab-bench"); err != nil {
			return "", err
		}
		path = filepath.Join(binaryDir, "schedlab")
		if output, err := exec.Command("go", "build", "-o", path, "../../cmd/schedlab").CombinedOutput(); err != nil {
			return "", fmt.Errorf("%w: %s", err, output)
		}
		return path, nil
	})
)

func TestMain(m *testing.M) {
	m.Run()
	if binaryDir != "" {
		_ = os.RemoveAll(binaryDir) // it lies among the temporary files anyway
	}
}

func must(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

// A cost is what a command took.
type cost struct {
	seconds float64
	// peakMB is the largest resident size of any one of its processes.
	peakMB float64
}

func command(b *testing.B, args ...string) *exec.Cmd {
	b.Helper()
	path, err := binary()
	must(b, err)
	b.ReportMetric(0, "ns/op") // hides it
	return exec.Command(path, args...)
}

// schedlab runs the binary, and returns its standard output.
func schedlab(b *testing.B, args ...string) ([]byte, cost) {
	b.Helper()
	cmd := command(b, args...)
	var log bytes.Buffer
	cmd.Stderr = &log
	start := time.Now()
	output, err := cmd.Output()
	if err != nil {
		b.Fatalf("%v: %v\n%s", args, err, log.String())
	}
	return output, cost{time.Since(start).Seconds(), peakMB(cmd.ProcessState)}
}

func peakMB(ended *os.ProcessState) float64 {
	peak := float64(ended.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	return peak / 1e6
}

// A row is one line of an export.
type row struct {
	N                int
	Instance         int
	Solver, Status   string
	Objective, Bound float64
	Reference        float64
	Tardiness        float64
	H                json.RawMessage // a number or a pair
	Seconds          float64
	CPUSeconds       float64 `json:"cpu_seconds"`
	ErrorPct         float64 `json:"error_pct"`
}

// experiment runs a spec in a new folder, and returns its results.
func experiment(b *testing.B, spec string, args ...string) ([]row, cost) {
	b.Helper()
	out := b.TempDir()
	_, took := schedlab(b, append([]string{"run", spec, "--out", out}, args...)...)
	return exported(b, out), took
}

func exported(b *testing.B, out string) (rows []row) {
	b.Helper()
	export, _ := schedlab(b, "export", out, "--format", "jsonl")
	for line := range bytes.Lines(export) {
		var r row
		must(b, json.Unmarshal(line, &r))
		rows = append(rows, r)
	}
	return rows
}

func where(rows []row, keep func(row) bool) (kept []row) {
	for _, r := range rows {
		if keep(r) {
			kept = append(kept, r)
		}
	}
	return kept
}

func proved(rows []row) float64 {
	return float64(len(where(rows, func(r row) bool { return r.Status == "optimal" })))
}
