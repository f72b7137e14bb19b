package study

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Command is a solver that is a program of the user's; see docs/own-solver.md.
type Command struct {
	// Args is the program and its arguments.
	Args []string `json:"args"`
	// Options is a JSON object in canonical form, or empty.
	Options json.RawMessage `json:"options,omitempty"`
	// Proves says that a schedule which meets the program's bound counts as optimal.
	Proves bool `json:"proves,omitempty"`
	// Files are those that Args names and those that the program depends on, by path.
	Files []CommandFile `json:"files,omitempty"`
	// Dir is the absolute path of the spec's folder. A stored plan has none.
	Dir string `json:"-"`
}

// A CommandFile is one version of a file that a command's answers depend on.
type CommandFile struct {
	// Path has slashes, and starts at the spec's folder unless it is absolute.
	Path string `json:"path"`
	// SHA256 is the hash of the content, in hexadecimal.
	SHA256     string `json:"sha256"`
	Executable bool   `json:"-"`
	// Content is for a machine that lacks the file. It is nil if the file cannot be sent.
	Content []byte `json:"-"`
}

// In returns the file's path for a command that runs in dir.
func (f *CommandFile) In(dir string) string {
	if filepath.IsAbs(f.Path) {
		return filepath.FromSlash(f.Path)
	}
	return filepath.Join(dir, f.Path)
}

// Check returns an error unless a command that runs in dir finds this version of the file.
func (f *CommandFile) Check(dir string) error {
	sum, err := HashFile(f.In(dir), io.Discard)
	if err == nil && sum != f.SHA256 {
		return fmt.Errorf("%s is not the version that the run began with", f.In(dir))
	}
	return err
}

// HashFile hashes a file, and copies the very bytes that it hashed.
func HashFile(path string, copyTo io.Writer) (string, error) {
	// Opening a named pipe would wait for its writer.
	if info, err := os.Stat(path); err != nil {
		return "", err
	} else if !info.Mode().IsRegular() {
		return "", &fs.PathError{Op: "read", Path: path, Err: fs.ErrInvalid}
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }() // nothing was written
	hash := sha256.New()
	_, err = io.Copy(io.MultiWriter(hash, copyTo), file)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// Changes names what tells the command's results from those of an earlier version.
func (c *Command) Changes(old *Command) (changes []string) {
	if !slices.Equal(c.portableArgs(), old.portableArgs()) {
		changes = append(changes, "its command")
	}
	if string(c.Options) != string(old.Options) || c.Proves != old.Proves {
		changes = append(changes, "its settings")
	}
	now, before := c.portableFiles(), old.portableFiles()
	count := map[[2]string]int{}
	for _, f := range now {
		count[f]++
	}
	for _, f := range before {
		count[f]--
	}
	for _, f := range slices.Concat(now, before) {
		if count[f] != 0 && !slices.Contains(changes, f[0]) {
			changes = append(changes, f[0])
		}
	}
	return changes
}

// portable drops the folder from an absolute path. A file's hash tells more than its
// place, which is another on the next computer.
func portable(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Base(path)
	}
	return path
}

func (c *Command) portableArgs() []string {
	args := slices.Clone(c.Args)
	for i, arg := range args {
		flag, path := SplitFlag(arg)
		if slices.ContainsFunc(c.Files, func(f CommandFile) bool { return f.Path == filepath.ToSlash(filepath.Clean(path)) }) {
			args[i] = flag + portable(path)
		}
	}
	return args
}

// portableFiles returns each file's name and hash.
func (c *Command) portableFiles() [][2]string {
	files := make([][2]string, len(c.Files))
	for i, f := range c.Files {
		files[i] = [2]string{portable(f.Path), f.SHA256}
	}
	slices.SortFunc(files, func(a, b [2]string) int { return slices.Compare(a[:], b[:]) })
	return files
}

// SplitFlag parts an argument such as --model=net.bin before what may be a path.
func SplitFlag(arg string) (flag, path string) {
	if i := strings.IndexByte(arg, '='); i >= 0 && arg[0] == '-' {
		return arg[:i+1], arg[i+1:]
	}
	return "", arg
}
