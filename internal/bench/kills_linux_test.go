package bench

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/wire"
)

// A victim is a command in a process group of its own.
type victim struct{ *exec.Cmd }

func startVictim(b *testing.B, args ...string) victim {
	cmd := command(b, args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	must(b, cmd.Start())
	return victim{cmd}
}

// kill ends the command's group, or its first process alone, and reports whether that was still at work.
func (v victim) kill(b *testing.B, group bool) bool {
	pid := v.Process.Pid
	if group {
		pid = -pid
	}
	must(b, syscall.Kill(pid, syscall.SIGKILL))
	if err := v.Wait(); err != nil && v.ProcessState.Exited() {
		b.Fatalf("%v failed: %v", v.Args, err)
	}
	return !v.ProcessState.Exited()
}

// killChild ends a supervisor's worker process, and reports whether it had one.
func (v victim) killChild() bool {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", v.Process.Pid))
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		if pid, err := strconv.Atoi(strings.TrimSpace(string(text))); err == nil {
			return syscall.Kill(pid, syscall.SIGKILL) == nil
		}
	}
	return false
}

// stored returns each task's objectives, in the order of their rows. A failure has −1.
func stored(b *testing.B, out string) map[study.ID][]float64 {
	results := map[study.ID][]float64{}
	reader, err := store.Open(out)
	if errors.Is(err, store.ErrNoStore) {
		return results
	}
	must(b, err)
	must(b, errors.Join(reader.Scan(func(r *store.Record) error {
		objective := -1.0
		if r.Objective != nil {
			objective = *r.Objective
		}
		results[r.ID] = append(results[r.ID], objective)
		return nil
	}), reader.Close()))
	return results
}

// BenchmarkKills kills the coordinator, a worker, its supervisor or its process 1,000 times at random
// moments, and holds the results against a calm run's. A result is lost if it is missing at the end,
// or after a kill of the coordinator although an earlier look had found it.
func BenchmarkKills(b *testing.B) {
	const kills, ahead = 1000, 4000
	out, calm := b.TempDir(), b.TempDir()
	spec := func(instances int) string {
		return specFile(b, fmt.Sprintf("{problem: weighted-tardiness, grid: {n: 20}, instances: %d, node_limit: 2000, solvers: [ils]}", instances))
	}
	newWorker := func() victim {
		return startVictim(b, "worker", "--join", filepath.Join(out, wire.JoinName), "--jobs", "1")
	}
	instances, lost, ofCoordinator := ahead, 0, 0
	newCoordinator := func() victim { return startVictim(b, "coordinator", spec(instances), "--out", out, "--live", "off") }
	coordinator, workers := newCoordinator(), []victim{newWorker(), newWorker()}
	var seen map[study.ID][]float64
	look := func() {
		before := seen
		seen = stored(b, out)
		for id := range before {
			if seen[id] == nil {
				lost++
			}
		}
	}
	rng := rand.New(rand.NewPCG(1, 0))
	for done := 0; done < kills; {
		time.Sleep(time.Duration(rng.IntN(350)) * time.Millisecond)
		hit := true
		switch w, kind := rng.IntN(len(workers)), rng.IntN(4); {
		case kind == 0:
			if hit = coordinator.kill(b, true); hit {
				ofCoordinator++
			}
			look()
			// The spec grows, so that work is left.
			instances = max(instances, len(seen)+ahead)
			coordinator = newCoordinator()
		case kind == 1 && workers[w].killChild():
		default:
			hit = workers[w].kill(b, kind == 2)
			workers[w] = newWorker()
		}
		if hit {
			done++
		}
	}
	amid := len(seen)
	for _, v := range append(workers, coordinator) {
		v.kill(b, true)
	}
	schedlab(b, "run", spec(instances), "--out", out)
	look()
	schedlab(b, "run", spec(instances), "--out", calm)
	doubled, changed := 0, 0
	for id, want := range stored(b, calm) {
		if got := seen[id]; got == nil {
			lost++
		} else if doubled += len(got) - 1; got[0] != want[0] {
			changed++
		}
	}
	for unit, count := range map[string]int{
		"kills": kills, "coordinator-kills": ofCoordinator, "results": len(seen), "results-amid-kills": amid, "lost": lost, "doubled": doubled, "changed": changed,
	} {
		b.ReportMetric(float64(count), unit)
	}
}
