package staging

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestWholeOrNothing(t *testing.T) {
	parent := t.TempDir()
	if err := os.Mkdir(filepath.Join(parent, ".out.partial-killed"), 0o777); err != nil {
		t.Fatal(err)
	}
	for want, failure := range []error{errors.New("disk full"), nil} {
		err := Make(filepath.Join(parent, "out"), func(dir string) (string, error) {
			return dir, errors.Join(os.WriteFile(filepath.Join(dir, "file"), nil, 0o666), failure)
		})
		if left, _ := os.ReadDir(parent); !errors.Is(err, failure) || len(left) != want {
			t.Errorf("with %v, got %v and %v", failure, err, left)
		}
	}
	if _, err := os.Stat(filepath.Join(parent, "out", "file")); err != nil {
		t.Error(err)
	}
}
