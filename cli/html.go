package cli

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/experiments"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
)

func (a *app) settingOf(dir string, reader *store.Reader, plan *study.Plan) report.Setting {
	if strings.HasPrefix(dir, "-") {
		dir = "./" + dir // not a flag
	}
	s := report.Setting{Program: literal.ShellWord(a.name), Dir: literal.ShellWord(dir)}
	source, err := a.instancesOf(reader, plan)
	if s.Lack = err; err == nil {
		s.Problem, s.Instances = source.problem, source.instance
	}
	if slices.ContainsFunc(experiments.Papers(), func(p experiments.Paper) bool { return p.Name == plan.Name }) {
		paper, err := experiments.Load(plan.Name, a.problems, plan.Quick)
		s.Paper = err == nil && paper.Source == plan.Source
	}
	return s
}

// leaveReport replaces a folder's HTML report in one step, so that no browser shows half
// of it. It returns the report's path.
func (a *app) leaveReport(dir string, reader *store.Reader, results *report.Results) (string, error) {
	path := filepath.Join(dir, "report.html")
	// A file from os.CreateTemp would be unreadable to those who share the folder.
	file, err := os.OpenFile(filepath.Join(dir, ".report-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return path, err
	}
	err = results.WriteHTML(file, a.settingOf(dir, reader, results.Plan()), sheet.Parts()...)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // err is the cause
	}
	return path, err
}
