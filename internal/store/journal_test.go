package store

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestACommitThatWasCutOff(t *testing.T) {
	dir, crashed := filled(t, 500), filepath.Join(t.TempDir(), "crashed")
	// With so small a cache, a change reaches the file before its commit.
	d, err := connect(dir, "rw", "cache_size(1)")
	must(t, err)
	tx, err := d.db.Begin()
	must(t, err)
	_, err = tx.Exec(`UPDATE results SET nodes = 0`)
	must(t, err)
	must(t, os.CopyFS(crashed, os.DirFS(dir)))
	must(t, tx.Rollback())
	must(t, d.db.Close())

	protected, err := connect(crashed, "ro") // permissions would not stop root
	must(t, err)
	if _, err := protected.identify(); err == nil || !strings.Contains(err.Error(), "copy the whole folder") {
		t.Errorf("a read-only store gives %v", err)
	}
	must(t, protected.db.Close())
	before, err := os.ReadFile(filepath.Join(crashed, FileName))
	must(t, err)
	unchanged, err := OpenUnchanged(crashed)
	must(t, err)
	count := 0
	must(t, unchanged.Scan(func(*Record) error { count++; return nil }))
	must(t, unchanged.Close())
	if after, _ := os.ReadFile(filepath.Join(crashed, FileName)); count != 500 || string(after) != string(before) {
		t.Errorf("reading without a change gives %d records, or changes the file", count)
	}
	if all, err := readAll(crashed); err != nil || len(all) != 500 {
		t.Errorf("got %d records, %v", len(all), err)
	}
}
