package archive

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/study"
)

// elsewhere stands for the folder of a program's files that had absolute paths.
const elsewhere = "/elsewhere/"

var unsafeInFolder = regexp.MustCompile(`[^\p{L}\p{N}_+-]+`)

// folderOf returns the folder in which a program runs, from the top of an archive or of a results folder.
// It lies so deep that a path such as ../mine.py stays within the program's own.
func folderOf(e *study.Entry) string {
	depth := 0
	for _, f := range e.Command.Files {
		depth = max(depth, strings.Count(f.Path, "../"))
	}
	return path.Join("programs", unsafeInFolder.ReplaceAllString(e.Solver, "-")+"-"+e.Command.Version(), strings.Repeat("_/", depth))
}

// placeOf returns the path of a program's file, from the same top.
func placeOf(e *study.Entry, f study.CommandFile) string { return path.Join(folderOf(e), f.Path) }

// move gives a file another path, in the command too. Between absolute paths of one name, that changes no identity.
func move(c *study.Command, f *study.CommandFile, to string) {
	for i, arg := range c.Args {
		if flag, named := study.SplitFlag(arg); filepath.ToSlash(filepath.Clean(named)) == f.Path {
			c.Args[i] = flag + to
		}
	}
	f.Path = filepath.ToSlash(to)
}

// gather looks in some folders for the files that a store lacks, and drops those that hold a secret.
// It takes the user's own folders out of absolute paths, and returns them.
func gather(c *study.Command, folders, secrets []string) (hidden []string) {
	var outside []*study.CommandFile
	for i := range c.Files {
		f := &c.Files[i]
		for _, dir := range folders {
			*f = c.Keep(*f, dir)
		}
		if slices.ContainsFunc(secrets, func(secret string) bool { return bytes.Contains(f.Content, []byte(secret)) }) {
			f.Content = nil
		}
		if filepath.IsAbs(f.Path) && !f.System() && !strings.HasPrefix(f.Path, elsewhere) {
			outside = append(outside, f)
		}
	}
	if outside == nil {
		return nil
	}
	// Files keep their places among each other, since a script finds its modules so.
	common := "/"
	if i := slices.IndexFunc(outside, func(f *study.CommandFile) bool { return f.Content != nil }); i >= 0 {
		common = path.Dir(outside[i].Path)
	}
	for _, f := range outside {
		for f.Content != nil && len(common) > 1 && !strings.HasPrefix(f.Path, common+"/") {
			common = path.Dir(common)
		}
	}
	for _, f := range outside {
		dir := common
		if f.Content == nil {
			dir = path.Dir(f.Path)
		}
		hidden = append(hidden, dir)
		move(c, f, path.Join(elsewhere, strings.TrimPrefix(f.Path, dir)))
	}
	return hidden
}

// lacking lists the files of a program that are not at hand, other than the system's.
func lacking(c *study.Command) (paths []string) {
	for _, f := range c.Files {
		if f.Content == nil && !f.System() {
			paths = append(paths, f.Path)
		}
	}
	return paths
}

// Repeat returns the archive's plan with its instances and programs, the earlier versions among them. It writes nothing.
func (a *Archive) Repeat() (*study.Plan, error) {
	plan, err := a.Plan()
	if err != nil {
		return nil, err
	}
	if err := a.Fill(plan); err != nil {
		return nil, err
	}
	plan.Differences = nil
	for i := range plan.Entries {
		e := &plan.Entries[i]
		if e.Version = ""; e.Command == nil {
			continue
		}
		// Whoever allows a command has read it in programs/, and not in the store.
		for _, f := range e.Command.Files {
			if f.Content != nil && a.sums[placeOf(e, f)] != f.SHA256 {
				return nil, fmt.Errorf("the archive is refused: it shows a %q other than the one that would run", placeOf(e, f))
			}
		}
	}
	return plan, nil
}

// Install gives the programs of a repeated plan their folders below a results folder, and writes their files there
// unless it is a dry run. It returns the labels of those that cannot run, and adds notes to the plan.
func Install(plan *study.Plan, dir string, dryRun bool) (skip []string, err error) {
	if dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	done := map[string]*study.Entry{} // the settings of a family share their files
	for i := range plan.Entries {
		e := &plan.Entries[i]
		if e.Command == nil {
			continue
		}
		if first := done[e.Family()]; first != nil {
			e.Command.Args, e.Command.Files, e.Command.Dir = first.Command.Args, first.Command.Files, first.Command.Dir
			if slices.Contains(skip, first.Label) {
				skip = append(skip, e.Label)
			}
			continue
		}
		if done[e.Family()] = e; !dryRun {
			if err := writeFiles(e, dir); err != nil {
				return nil, fmt.Errorf("cannot unpack the program %s: %w", e.Family(), err)
			}
		}
		if missing := settle(plan, e, dir); missing != nil {
			skip = append(skip, e.Label)
			warn(plan, "%s is left out, since the archive lacks its files; to run it, supply %s", e.Family(), literal.Some(missing, 4))
		}
	}
	return skip, nil
}

func warn(plan *study.Plan, format string, args ...any) {
	plan.Notes = append(plan.Notes, study.Note{Warning: true, Text: fmt.Sprintf(format, args...)})
}

func writeFiles(e *study.Entry, dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	err = root.MkdirAll(folderOf(e), 0o777)
	for _, f := range e.Command.Files {
		// A run that is resumed, or is still going, has the file already.
		if place := placeOf(e, f); f.Content != nil && err == nil {
			if sum, _ := study.HashFile(filepath.Join(dir, place), io.Discard); sum != f.SHA256 {
				err = errors.Join(root.MkdirAll(path.Dir(place), 0o777), root.WriteFile(place, f.Content, modeOf(f)))
			}
		}
	}
	return errors.Join(err, root.Close())
}

func modeOf(f study.CommandFile) os.FileMode {
	if f.Executable {
		return 0o755
	}
	return 0o644
}

// settle points a command at its unpacked files. For those that the archive lacks it takes what this machine has
// in their places, and for such an interpreter the one on the PATH. It returns the places that are empty.
func settle(plan *study.Plan, e *study.Entry, dir string) (missing []string) {
	c, folder := e.Command, folderOf(e)
	c.Dir = filepath.Join(dir, folder)
	var files []study.CommandFile
	for _, f := range c.Files {
		if path.IsAbs(f.Path) && !f.System() {
			move(c, &f, filepath.Join(c.Dir, f.Path))
		}
		if f.Content == nil {
			switch sum, err := study.HashFile(f.In(c.Dir), io.Discard); {
			case err != nil && f.Path == filepath.ToSlash(filepath.Clean(c.Args[0])) && onPath(path.Base(f.Path)):
				warn(plan, "%s: the archive lacks its %s, so the one on the PATH is used", e.Family(), path.Base(f.Path))
				c.Args[0] = path.Base(f.Path)
				continue
			case err != nil:
				missing = append(missing, f.In(c.Dir))
			case sum != f.SHA256:
				warn(plan, "%s: %s is not the version that the archive was made with", e.Family(), f.Path)
				f.SHA256 = sum
			}
		}
		files = append(files, f)
	}
	c.Files = files
	return missing
}

func onPath(name string) bool {
	_, err := exec.LookPath(name)
	return err == nil
}
