package e2e

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
)

// firstCommit is release 1.0.0.
const firstCommit = "1d7984f"

// buildFirstRelease puts it beside this test binary's schedlab, which is removed at the end.
var buildFirstRelease = sync.OnceValues(func() (string, error) {
	own, err := exec.LookPath("schedlab")
	if err != nil {
		return "", err
	}
	const script = `mkdir "$1" && git -C ../.. archive "$2" | tar -x -C "$1" && go build -C "$1" -buildvcs=false -o schedlab ./cmd/schedlab`
	dir := own + "-1.0.0-source"
	if output, err := exec.Command("sh", "-c", script, "sh", dir, firstCommit).CombinedOutput(); err != nil {
		return "", fmt.Errorf("cannot build release 1.0.0: %w\n%s", err, output)
	}
	return filepath.Join(dir, "schedlab"), nil
})

// firstRelease returns the path of the binary of release 1.0.0.
func firstRelease(t *testing.T) string {
	if exec.Command("git", "cat-file", "-e", firstCommit+"^{commit}").Run() != nil {
		t.Skip("this copy of the source lacks the history of release 1.0.0")
	}
	path, err := buildFirstRelease()
	must(t, err)
	return path
}
