package experiments

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/nearest"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers"
)

// The limits of a spec.
const (
	maxSpecBytes = 1_000_000
	maxCells     = 100_000
	maxTasks     = study.MaxTasks
	maxEntries   = 500
	maxFileBytes = 1_000_000_000
)

//go:embed papers/*.yaml papers/*.csv
var papers embed.FS

// Load reads a spec and resolves it into a plan. The spec is a file's path or, if
// there is no such file, the name of one of the [Papers]. With quick, the spec's
// quick section overrides the rest.
//
// The error lists the spec's mistakes, one a line, each with its place.
func Load(spec string, problems []*solvers.Problem, quick bool) (*study.Plan, error) {
	data, err := readSpec(spec)
	if err != nil {
		return nil, err
	}
	return parseSpec(spec, data, problems, quick)
}

func readSpec(spec string) ([]byte, error) {
	info, err := os.Stat(spec)
	if err != nil || info.IsDir() {
		if data, err := papers.ReadFile("papers/" + strings.ToLower(spec) + ".yaml"); err == nil {
			return data, nil
		}
	}
	if errors.Is(err, fs.ErrNotExist) {
		var names []string
		for _, paper := range Papers() {
			names = append(names, paper.Name)
		}
		return nil, fmt.Errorf("%s: no such file, and no such paper; %s", spec, nearest.Hint(spec, names))
	}
	return readFile(spec, maxSpecBytes)
}

// readFile reads no further than the limit, since a pipe or a device may never end.
func readFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written
	tooLarge := fmt.Errorf("%s: the file is larger than the limit of %d MB", path, limit/1_000_000)
	switch info, err := file.Stat(); {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, fmt.Errorf("%s is a folder, not a file", path)
	case info.Size() > limit:
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, err
}

// A Paper is a published experiment whose spec is built in.
type Paper struct {
	// Name is what [Load] takes in place of a path.
	Name string
	// Problem is the ID of the paper's problem.
	Problem string
	// Summary describes the experiment in one line.
	Summary string
}

// Papers lists the built-in specs, in order of name.
func Papers() []Paper {
	files, _ := fs.Glob(papers, "papers/*.yaml") // the pattern is valid
	list := make([]Paper, len(files))
	for i, file := range files {
		data, _ := papers.ReadFile(file)
		root, err := yamltree.Parse(string(data))
		if err != nil {
			panic(fmt.Sprintf("built-in spec %s: %v", file, err))
		}
		var r reader
		list[i] = Paper{strings.TrimSuffix(path.Base(file), ".yaml"), r.text(root.Get("problem")), r.text(root.Get("summary"))}
	}
	slices.SortFunc(list, func(a, b Paper) int { return strings.Compare(a.Name, b.Name) })
	return list
}
