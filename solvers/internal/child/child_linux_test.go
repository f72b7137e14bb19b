package child

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

// TestMain lets the test binary play the child, in the role that its argument names.
func TestMain(m *testing.M) {
	switch os.Args[len(os.Args)-1] {
	case "hog":
		hoard := slices.Repeat([]byte{1}, 64<<20)
		time.Sleep(time.Minute)
		runtime.KeepAlive(hoard)
	case "polite":
		interrupts := make(chan os.Signal, 1)
		signal.Notify(interrupts, os.Interrupt)
		fmt.Println(os.Getpid())
		<-interrupts
		os.Exit(7)
	case "parent":
		_, _ = Run(context.Background(), shell("echo $$; exec sleep 60", os.Stdout))
	default:
		m.Run()
	}
}

func shell(script string, stdout io.Writer) Command {
	return Command{Path: "/bin/sh", Args: []string{"-c", script}, Stdout: stdout}
}

// A trigger keeps what is written to it, and then calls a function.
type trigger struct {
	text strings.Builder
	fire func()
}

func (t *trigger) Write(data []byte) (int, error) {
	defer t.fire()
	return t.text.Write(data)
}

func awaitDeath(t *testing.T, pid string) {
	t.Helper()
	for range 2000 {
		stat, err := os.ReadFile("/proc/" + strings.TrimSpace(pid) + "/stat")
		if err != nil || strings.Contains(string(stat), ") Z ") {
			return
		}
		time.Sleep(5 * time.Millisecond)
	}
	t.Errorf("process %s lives on", pid)
}

func TestCancellingKillsTheGroup(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	output := &trigger{fire: cancel}
	c := shell("trap '' INT; sleep 60 & echo $!; wait", output)
	c.Grace = 10 * time.Millisecond
	if exit, err := Run(ctx, c); err != nil || !exit.Stopped || exit.State.Exited() {
		t.Errorf("%+v, %v", exit, err)
	}
	awaitDeath(t, output.text.String())
}

func TestAnInterruptComesFirst(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	exit, err := Run(ctx, Command{Path: os.Args[0], Args: []string{"polite"}, Stdout: &trigger{fire: cancel}, Grace: time.Minute})
	if err != nil || !exit.Stopped || exit.State.ExitCode() != 7 {
		t.Errorf("%+v, %v", exit, err)
	}
}

func TestStragglersAreKilled(t *testing.T) {
	var pid strings.Builder
	if exit, err := Run(t.Context(), shell("sleep 60 & echo $!; exit 3", &pid)); err != nil || exit.Stopped || exit.State.ExitCode() != 3 {
		t.Errorf("%+v, %v", exit, err)
	}
	awaitDeath(t, pid.String())
}

func TestTheChildDiesWithItsParent(t *testing.T) {
	parent := exec.Command(os.Args[0], "parent")
	output, err := parent.StdoutPipe()
	if err != nil || parent.Start() != nil {
		t.Fatal("cannot start the parent", err)
	}
	pid, err := bufio.NewReader(output).ReadString('\n')
	_, _ = parent.Process.Kill(), parent.Wait()
	if err != nil {
		t.Fatal(err)
	}
	awaitDeath(t, pid)
}

func TestMemoryIsLimitedAndMeasured(t *testing.T) {
	exit, err := Run(t.Context(), Command{Path: os.Args[0], Args: []string{"hog"}, Memory: 48 << 20})
	if err != nil || !exit.OutOfMemory || exit.PeakBytes < 48<<20 || exit.CPU <= 0 {
		t.Errorf("%+v, %v", exit, err)
	}
}

func TestThePeakIsNotTheParents(t *testing.T) {
	hoard := slices.Repeat([]byte{1}, 64<<20)
	exit, err := Run(t.Context(), shell("sleep 0.2", nil))
	if err != nil || exit.PeakBytes <= 0 || exit.PeakBytes > 32<<20 {
		t.Errorf("%+v, %v", exit, err)
	}
	runtime.KeepAlive(hoard)
}

func TestAMissingProgramIsAnError(t *testing.T) {
	if _, err := Run(t.Context(), Command{Path: t.TempDir() + "/absent"}); err == nil {
		t.Error("no error")
	}
}
