// Package staging makes a file or a folder appear whole or not at all.
package staging

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Make has build work in a hidden folder beside the target, and renames the path that it returns.
// It also removes what a process that was killed has left of an earlier attempt.
func Make(target string, build func(dir string) (made string, err error)) error {
	target, err := filepath.Abs(target)
	if err != nil {
		return err
	}
	parent, prefix := filepath.Dir(target), "."+filepath.Base(target)+".partial-"
	entries, _ := os.ReadDir(parent) // it may not exist yet
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), prefix) {
			_ = os.RemoveAll(filepath.Join(parent, entry.Name())) // it is in nobody's way
		}
	}
	// A folder from os.MkdirTemp would be unreadable to colleagues.
	dir := filepath.Join(parent, prefix+rand.Text()[:8])
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("cannot write in %s: %w; choose another place", parent, errors.Unwrap(err))
	}
	made, err := build(dir)
	if err == nil {
		if info, absent := os.Lstat(target); absent == nil && info.IsDir() {
			err = os.Remove(target) // which fails unless it is empty
		}
	}
	if err == nil {
		err = os.Rename(made, target)
	}
	return errors.Join(err, os.RemoveAll(dir))
}
