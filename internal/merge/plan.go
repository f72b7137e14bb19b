// Package merge unites the plans and the results of several stores.
package merge

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// A Source is a store with its latest plan, which has been filled.
type Source struct {
	// Path is the user's word for it.
	Path   string
	Reader *store.Reader
	Plan   *study.Plan
}

// A part is a source's plan, and where its pieces are in the joint one.
type part struct {
	*study.Plan
	path   string
	name   string            // short, for labels
	places [][][]place       // by cell and given instance
	cells  [][]*cell         // by cell: those that hold its instances
	labels map[string]string // of entries and of families
	titles map[string]string // of the tables that were renamed
}

// A union is the joint plan while it is made.
type union struct {
	study.Plan
	parts    []*part
	cells    []*cell
	families []*family
}

// SameProblem refuses two plans whose results cannot be compared.
func SameProblem(a, b Source) error {
	switch x, y := a.Plan.Definition, b.Plan.Definition; {
	case x == nil && y == nil && a.Plan.Problem == b.Plan.Problem, x != nil && y != nil && x.Model == y.Model:
		return nil
	case a.Plan.Problem == b.Plan.Problem:
		return fmt.Errorf("%s and %s define the problem %s by different formulas; only results of one problem can be merged", a.Path, b.Path, a.Plan.Problem)
	}
	return fmt.Errorf("%s is of the problem %s, and %s of %s; only results of one problem can be merged", a.Path, a.Plan.Problem, b.Path, b.Plan.Problem)
}

// Plans returns a plan that has every task of the sources, which are of the same problem. Its notes say what
// was renamed or left out. The problem gives the grid's defaults, and may be nil.
func Plans(sources []Source, problem *solvers.Problem) (*study.Plan, error) {
	first := sources[0].Plan
	u := &union{Plan: study.Plan{Problem: first.Problem, Definition: first.Definition, Seed: first.Seed, Quick: true}}
	const remedy = "so no one spec has them all; choose what the report shows with --spec"
	for i, name := range shortNames(sources) {
		s := sources[i]
		switch {
		case fromFiles(s.Plan) != fromFiles(first):
			return nil, fmt.Errorf("of %s and %s, one draws its instances and the other reads files, %s", sources[0].Path, s.Path, remedy)
		case !fromFiles(first) && first.Definition != nil && first.Definition.Generator != s.Plan.Definition.Generator:
			return nil, fmt.Errorf("%s and %s draw their instances by different formulas, %s", sources[0].Path, s.Path, remedy)
		}
		u.parts = append(u.parts, &part{Plan: s.Plan, path: s.Path, name: name, labels: map[string]string{}, titles: map[string]string{}})
		u.Quick = u.Quick && s.Plan.Quick
		u.Measures = addNew(u.Measures, s.Plan.Measures...)
	}
	u.nameAndSpec()
	u.uniteCells(problem)
	u.uniteEntries()
	u.uniteRivals()
	u.uniteReports()
	if err := u.Check(); err != nil {
		return nil, fmt.Errorf("the joint plan is refused: %w; choose what the report shows with --spec", err)
	}
	return &u.Plan, nil
}

func fromFiles(p *study.Plan) bool { return p.Cells[0].Given != nil }

func (u *union) note(warning bool, format string, args ...any) {
	u.Notes = addNew(u.Notes, study.Note{Warning: warning, Text: fmt.Sprintf(format, args...)})
}

func (u *union) nameAndSpec() {
	var names, specs []string
	for _, p := range u.parts {
		names, specs = addNew(names, p.Name), addNew(specs, p.Source)
		u.Merged = u.Merged || p.Merged || len(specs) > 1
	}
	if u.Name = strings.Join(names, "+"); len(u.Name) > 100 {
		u.Name = "merged"
	}
	if u.Source = specs[0]; len(specs) > 1 {
		u.Source = fmt.Sprintf("# These results are merged from %d specs. To repeat them, run each on its own and merge the folders.\n", len(specs))
		for _, spec := range specs {
			u.Source += "---\n" + strings.TrimSuffix(spec, "\n") + "\n"
		}
	}
}

// shortNames names the sources by the last part of their paths that tells them apart, or else by numbers.
func shortNames(sources []Source) []string {
	paths := make([]string, len(sources))
	for i, s := range sources {
		paths[i] = strings.TrimSuffix(filepath.Clean(s.Path), ".zip")
	}
	for {
		var names []string
		for i, path := range paths {
			names, paths[i] = addNew(names, filepath.Base(path)), filepath.Dir(path)
		}
		if slices.ContainsFunc(names, func(name string) bool { return strings.Trim(name, `./\`) == "" }) {
			break
		} else if len(names) == len(sources) {
			return names
		}
	}
	for i := range paths {
		paths[i] = strconv.Itoa(i + 1)
	}
	return paths
}
