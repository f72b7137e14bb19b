// Package api_test holds the code to the first promise: what a release has offered stays.
// Each baseline is a list with one feature a line, as in Go's own api folder.
package api_test

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "add the new features to the baselines, as is done at a release")

// hold fails for each line of the baseline that is no longer among the features.
func hold(t *testing.T, path string, features []string) {
	t.Helper()
	slices.Sort(features)
	features = slices.Compact(features)
	baseline, err := os.ReadFile(path)
	if err != nil && !*update {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(baseline)) {
		if _, kept := slices.BinarySearch(features, strings.TrimSpace(line)); !kept {
			t.Errorf("%s: released, and now changed or gone: %s", path, strings.TrimSpace(line))
		}
	}
	if *update && !t.Failed() {
		if err := os.WriteFile(path, []byte(strings.Join(features, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
