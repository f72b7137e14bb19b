// Package resolve finds the problem that a user's word, a spec or a plan stands for: one of the
// program's catalogue, or one that formulas define.
package resolve

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/schedlab/schedlab/internal/notation"
	"github.com/schedlab/schedlab/internal/plaintext"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/formula"
)

const maxFileBytes = 1_000_000

// A Problem is a problem with what a plan must hold in order to find it again.
type Problem struct {
	*solvers.Problem
	// Definition is nil for a problem of the catalogue.
	Definition *study.Definition
}

// Word resolves what a spec's problem or the flag --problem says: an ID of the catalogue, the
// path of a problem file, which starts at dir if it is relative, or else three-field notation.
func Word(catalogue []*solvers.Problem, word, dir string) (Problem, error) {
	problem, unknown := setting.Problem(catalogue, word)
	if unknown == nil {
		return Problem{Problem: problem}, nil
	}
	path := word
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	text, err := read(path)
	switch {
	case err == nil && isSpec(text):
		return Problem{}, fmt.Errorf("%s is a spec, not a problem file, since it has the key problem", path)
	case err == nil:
		d, err := formula.Parse(path, text)
		return defined(catalogue, d, err)
	case notation.Resembles(word):
		if text, err = notation.File(word); err != nil {
			return Problem{}, err
		}
		d, err := formula.Parse(word, text)
		return defined(catalogue, d, err)
	case strings.ContainsAny(word, `./\`):
		return Problem{}, fmt.Errorf("cannot read the problem file: %w", err)
	}
	if _, err := os.Stat(path + ".yaml"); err == nil {
		return Problem{}, fmt.Errorf("unknown problem %q; did you mean %s.yaml?", word, word)
	}
	return Problem{}, unknown
}

// InSpec resolves the definition that stands under a spec's key problem.
func InSpec(catalogue []*solvers.Problem, file string, spec []byte) (Problem, error) {
	d, err := formula.Parse(file, spec)
	return defined(catalogue, d, err)
}

// Planned finds the problem of a plan, or of a coordinator's Welcome. It needs no file.
func Planned(catalogue []*solvers.Problem, id string, definition *study.Definition) (*solvers.Problem, error) {
	if definition == nil {
		return setting.Problem(catalogue, id)
	}
	d, err := formula.Parse("the problem's definition", []byte(definition.Source))
	p, err := defined(catalogue, d, err)
	if err == nil && (p.Definition.Model != definition.Model || p.Definition.Generator != definition.Generator) {
		return nil, errors.New("this build reads the problem's formulas in another way")
	}
	return p.Problem, err
}

func defined(catalogue []*solvers.Problem, d *formula.Definition, err error) (Problem, error) {
	if err != nil {
		return Problem{}, err
	}
	p := d.Problem()
	// An instance that is saved under a built-in ID would be read back as one of that problem.
	if _, err := setting.Problem(catalogue, p.ID); err == nil {
		p.ID += "-formulas"
	}
	return Problem{p, &study.Definition{Source: d.Source(), Model: d.Canonical(), Generator: d.CanonicalGenerator()}}, nil
}

// IsFile reports whether a path is that of a problem file, rather than a spec or anything else.
// The file may have mistakes.
func IsFile(path string) bool {
	// What is read from a pipe would be lost to its real reader.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	text, err := read(path)
	return err == nil && !isSpec(text) && hasKey(text, "minimise", "minimize", "fields")
}

func isSpec(text []byte) bool { return hasKey(text, "problem") }

func hasKey(text []byte, keys ...string) bool {
	text, _ = plaintext.DecodeLoosely(text)
	root, _ := yamltree.Parse(string(text)) // whoever reads the file reports its mistakes
	for _, key := range keys {
		if root != nil && root.Get(key) != nil {
			return true
		}
	}
	return false
}

// read goes no further than the limit, since a pipe or a device may never end.
func read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	text, err := io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	if len(text) > maxFileBytes {
		return nil, fmt.Errorf("%s is larger than the limit of %d MB", path, maxFileBytes/1_000_000)
	}
	return text, err
}
