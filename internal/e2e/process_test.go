package e2e

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/testenv"
)

// patience bounds every wait. It is generous, because no test here measures speed.
const patience = 3 * time.Minute

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// require asks for root and for the programs.
func require(t *testing.T, programs ...string) {
	t.Helper()
	testenv.Root(t)
	for _, program := range programs {
		testenv.Program(t, program)
	}
}

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// A lab is a spec and its results folder.
type lab struct {
	t                    *testing.T
	dir, spec, out, join string
}

func newLab(t *testing.T, spec string) *lab {
	dir := t.TempDir()
	l := &lab{t, dir, filepath.Join(dir, "spec.yaml"), filepath.Join(dir, "out"), filepath.Join(dir, "out", "join.json")}
	must(t, os.WriteFile(l.spec, []byte(spec), 0o600))
	return l
}

// A process is a command that was started in the background.
type process struct {
	t      *testing.T
	cmd    *exec.Cmd
	log    string
	exited chan struct{}
	status int
}

func (l *lab) start(args ...string) *process {
	return l.startCommand(exec.Command("schedlab", args...))
}

func (l *lab) startCommand(cmd *exec.Cmd) *process {
	l.t.Helper()
	log, err := os.CreateTemp(l.dir, "log")
	must(l.t, err)
	cmd.Stdout, cmd.Stderr, cmd.Dir = log, log, l.dir
	must(l.t, errors.Join(cmd.Start(), log.Close()))
	p := &process{t: l.t, cmd: cmd, log: log.Name(), exited: make(chan struct{})}
	go func() {
		p.status = exitStatus(cmd.Wait())
		close(p.exited)
	}()
	l.t.Cleanup(p.kill)
	return p
}

func (l *lab) run(args ...string) *process {
	return l.start(append([]string{"run", l.spec, "--out", l.out, "--workers", "2"}, args...)...)
}

func (l *lab) coordinator(args ...string) *process {
	return l.start(append([]string{"coordinator", l.spec, "--out", l.out}, args...)...)
}

func (l *lab) worker() *process {
	return l.start("worker", "--join", l.join, "--jobs", "1")
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill() // it may have ended
	<-p.exited
}

func (p *process) output() string {
	text, _ := os.ReadFile(p.log)
	return string(text)
}

// ends waits for the process to exit with a status, having said all the words.
func (p *process) ends(status int, words ...string) {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(patience):
		p.t.Fatalf("%v did not end:\n%s", p.cmd.Args, p.output())
	}
	if p.status != status {
		p.t.Fatalf("%v ended with %d, want %d:\n%s", p.cmd.Args, p.status, status, p.output())
	}
	for _, word := range words {
		if !strings.Contains(p.output(), word) {
			p.t.Errorf("%v did not say %q:\n%s", p.cmd.Args, word, p.output())
		}
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

// records returns what is stored, duplicates included.
func (l *lab) records() (all []store.Record) {
	l.t.Helper()
	reader, err := store.Open(l.out)
	if errors.Is(err, store.ErrNoStore) {
		return nil
	}
	must(l.t, err)
	must(l.t, errors.Join(reader.Scan(func(r *store.Record) error {
		all = append(all, *r)
		return nil
	}), reader.Close()))
	return all
}

func (l *lab) awaitResults(n int) {
	l.t.Helper()
	eventually(l.t, fmt.Sprint(n, " results"), func() bool { return len(l.records()) >= n })
}

// wantUndisturbed checks that each task is stored once, on its first attempt, with the
// result that a calm run gives.
func (l *lab) wantUndisturbed() {
	l.t.Helper()
	calm := *l
	calm.out += "-calm"
	calm.run("--workers", "8").ends(0)
	want, err := figures(calm.out)
	must(l.t, err)
	got, err := figures(l.out)
	must(l.t, err)
	records := l.records()
	if got != want || len(records) != len(calm.records()) {
		l.t.Errorf("%d records differ from a calm run's %d:\n%.2000s\nwant\n%.2000s", len(records), len(calm.records()), got, want)
	}
	for _, r := range records {
		if r.Attempts != 1 {
			l.t.Errorf("task %s has %d attempts", r.ID, r.Attempts)
		}
	}
}

// figures returns a full export without the times and the machine.
func figures(dir string) (string, error) {
	export, err := exec.Command("schedlab", "export", dir, "--format", "jsonl", "--full").Output()
	if err != nil {
		return "", err
	}
	var text strings.Builder
	for line := range bytes.Lines(export) {
		var row map[string]json.RawMessage
		if err := json.Unmarshal(line, &row); err != nil {
			return "", err
		}
		for _, key := range []string{"seconds", "seconds_to_best", "cpu_seconds", "peak_bytes", "host", "build"} {
			delete(row, key)
		}
		if err := json.NewEncoder(&text).Encode(row); err != nil {
			return "", err
		}
	}
	return text.String(), nil
}
