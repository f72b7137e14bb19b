package experiments

import (
	"bytes"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/study"
)

const (
	maxCommandFiles = 5_000
	// maxSentBytes bounds the files of all a spec's commands that each worker is sent.
	maxSentBytes = 32_000_000
)

// script matches an argument that is surely meant to name a file.
var script = regexp.MustCompile(`(?i)^[^\s-][^\s=]*\.(py|r|jl|m|js|mjs|ts|sh|rb|pl|lua|php|go|java|jar|dll|ps1)$`)

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// commandFiles finds and hashes the files that a command names or depends on.
func (r *reader) commandFiles(c *study.Command, command, depends *node) {
	var paths []string
	for i, arg := range c.Args {
		flag, path := study.SplitFlag(arg)
		if inside := shorten(c, path); inside != path {
			path = "./" + inside // a program needs the dot
			c.Args[i] = flag + path
		}
		switch {
		case i == 0 && filepath.Base(arg) == arg: // each worker looks on its PATH
		case isFile(r.path(path)):
			paths = append(paths, path)
		case i == 0 || script.MatchString(arg) && c.Args[i-1] != "-m":
			r.fail(command, "there is no file %s; a relative path starts at the spec", r.path(path))
		}
	}
	for _, item := range r.list(depends) {
		paths = append(paths, parsed(r, item, nil, func(pattern string) ([]string, error) { return r.dependencies(c, pattern) })...)
	}
	for i, path := range paths {
		paths[i] = filepath.ToSlash(filepath.Clean(shorten(c, path)))
	}
	slices.Sort(paths)
	if paths = slices.Compact(paths); len(paths) > maxCommandFiles {
		r.fail(command, "the solver depends on more than %d files; narrow its depends", maxCommandFiles)
		return
	}
	for _, path := range paths {
		f := study.CommandFile{Path: path}
		r.ok(command, r.readCommandFile(c, &f))
		c.Files = append(c.Files, f)
	}
}

// shorten makes a path relative if it is absolute and within the spec's folder.
func shorten(c *study.Command, path string) string {
	if inside, err := filepath.Rel(c.Dir, path); err == nil && filepath.IsLocal(inside) {
		return filepath.ToSlash(inside)
	}
	return path
}

// dependencies lists the files of a pattern or a folder, as the command would name them.
func (r *reader) dependencies(c *study.Command, pattern string) (paths []string, err error) {
	roots := []string{r.path(pattern)}
	if _, err := os.Stat(roots[0]); err != nil {
		if roots, err = r.glob(pattern); err != nil {
			return nil, err
		}
	}
	for _, root := range roots {
		if !isFile(root) {
			root += string(filepath.Separator) // which follows a link to a folder
		}
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil {
				return err
			}
			// Editors and interpreters write these, which is no change to the solver.
			litter := entry.Name() == "__pycache__" || path != root && strings.HasPrefix(entry.Name(), ".")
			switch {
			case len(paths) > maxCommandFiles:
				return fs.SkipAll
			case litter && entry.IsDir():
				return fs.SkipDir
			case litter || !isFile(path):
				return nil
			}
			if path, err = filepath.Abs(path); err == nil && !filepath.IsAbs(pattern) {
				path, err = filepath.Rel(c.Dir, path)
			}
			paths = append(paths, path)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

func (r *reader) readCommandFile(c *study.Command, f *study.CommandFile) error {
	info, err := os.Stat(f.In(c.Dir))
	if err != nil {
		return err
	}
	f.Executable = info.Mode()&0o100 != 0
	// A program that is a link, as Python is in a virtual environment, needs its surroundings.
	_, notLink := os.Readlink(f.In(c.Dir))
	linkedProgram := notLink == nil && len(c.Args) > 0 && f.Path == filepath.ToSlash(filepath.Clean(c.Args[0]))
	if filepath.IsAbs(f.Path) || linkedProgram || r.sentBytes+info.Size() > maxSentBytes {
		f.SHA256, err = study.HashFile(f.In(c.Dir), io.Discard)
		return err
	}
	content := bytes.NewBuffer([]byte{})
	f.SHA256, err = study.HashFile(f.In(c.Dir), content)
	f.Content = content.Bytes()
	r.sentBytes += int64(content.Len())
	return err
}
