package study

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// MaxTasks is the most tasks of a plan.
const MaxTasks = 20_000_000

// Check is for a plan that no spec gave, and that may be a stranger's. It refuses one whose parts do not fit
// together, whose names could lead out of a folder, or that could hide a command from whoever is asked to allow it.
func (p *Plan) Check() error {
	if !filepath.IsLocal(p.Name) || strings.ContainsAny(p.Name, `/\`) || strings.HasPrefix(p.Name, ".") || hasControl(p.Name) {
		return fmt.Errorf("its name %q cannot be a folder's", p.Name)
	}
	families := map[string]*Entry{}
	for i := range p.Entries {
		e := &p.Entries[i]
		if families[e.Family()] == nil {
			families[e.Family()] = e
		}
		if err := e.check(families[e.Family()], len(p.Cells)); err != nil {
			return fmt.Errorf("solver %q: %w", e.Label, err)
		}
	}
	if len(slices.Compact(slices.Sorted(slices.Values(p.Labels())))) < len(p.Entries) {
		return errors.New("two solvers have one label")
	}
	var instances, tasks float64 // which cannot overflow
	for c := range p.Cells {
		cell := &p.Cells[c]
		if cell.Count < 1 || (cell.Given == nil) != (p.Cells[0].Given == nil) || cell.Given != nil && len(cell.Given) != cell.Count {
			return fmt.Errorf("cell %d miscounts its instances", c+1)
		}
		instances += float64(cell.Count)
		for e := range p.Entries {
			if p.Entries[e].Only.Selects(cell) {
				tasks += float64(cell.Count) * float64(p.Entries[e].Runs)
			}
		}
	}
	for _, rival := range p.Rivals {
		if slices.ContainsFunc(rival.Results, func(r RivalResult) bool {
			return r.Cell < 0 || r.Cell >= len(p.Cells) || r.Instance < 0 || r.Instance >= p.Cells[r.Cell].Count
		}) {
			return fmt.Errorf("rival %q has a figure for no instance", rival.Name)
		}
	}
	if tasks == 0 || max(tasks, instances) > MaxTasks {
		return fmt.Errorf("it has %.0f tasks on %.0f instances, and may have 1 to %d of each", tasks, instances, MaxTasks)
	}
	return nil
}

func hasControl(text string) bool { return strings.ContainsFunc(text, unicode.IsControl) }

// check is given the first entry of the family, whose command is shown for all.
func (e *Entry) check(first *Entry, cells int) error {
	switch c := e.Command; {
	case hasControl(e.Label + e.Base + e.Solver):
		return errors.New("its name has a control character")
	case e.Runs < 1 || e.ByCell != nil && len(e.ByCell) != cells:
		return errors.New("its runs or settings do not fit the cells")
	case c == nil && first.Command == nil:
		return nil
	case c == nil || first.Command == nil || len(c.Args) == 0 || !slices.Equal(c.Args, first.Command.Args) || c.Version() != first.Command.Version():
		return errors.New("its settings do not share one command")
	}
	for _, f := range e.Command.Files {
		if f.Path != path.Clean(f.Path) || strings.ContainsAny(f.Path, "\\\x00\n\r") || slices.Contains([]string{".", "..", "/"}, path.Base(f.Path)) {
			return fmt.Errorf("%q is no file's path", f.Path)
		}
	}
	return nil
}
