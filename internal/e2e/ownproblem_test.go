package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

// TestOwnProblemFromASeparateModule runs the commands of the guide as they stand.
func TestOwnProblemFromASeparateModule(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the guide's commands are for a POSIX shell")
	}
	t.Parallel()
	root, err := filepath.Abs("../..")
	must(t, err)
	guide, err := os.ReadFile(filepath.Join(root, "docs", "own-problem.md"))
	must(t, err)
	source, err := os.ReadFile(filepath.Join(root, "examples", "deteriorating", "main.go"))
	must(t, err)
	if lines := strings.Count(string(source), "\n"); lines >= 80 {
		t.Errorf("the example has %d lines", lines)
	}
	shell := exec.Command("sh", "-ec", string(regexp.MustCompile("(?s)```sh\n(.*?)```").FindSubmatch(guide)[1]))
	shell.Dir = t.TempDir()
	must(t, os.Symlink(root, filepath.Join(shell.Dir, "schedlab")))
	shell.Env = append(os.Environ(), "GOPROXY=off", "GOSUMDB=off", "GOWORK=off") // this build has fetched all that it needs
	output, err := shell.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	// B, C and A end at 2, 8 and 16, which costs 6 + 16 + 16.
	for _, want := range []string{`160 of 160 tasks done; none failed`, `rate of deterioration`, `objective +38\n`, `status +optimal`} {
		if !regexp.MustCompile(want).Match(output) {
			t.Errorf("no %q in:\n%s", want, output)
		}
	}
}
