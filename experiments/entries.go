package experiments

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers"
)

// A line is an entry whose formulas are not yet worked out.
type line struct {
	study.Entry
	at       *node
	formulas map[string]cellFormula
}

// entries reads a spec's solvers. The defaults hold the top level's runs and limits.
func (r *reader) entries(d *draft, n *node, defaults line) {
	items := r.list(n)
	if len(items) > maxEntries {
		r.fail(n, "the spec has %d solvers, and the limit is %d", len(items), maxEntries)
		return
	}
	var lines []line
	for _, item := range items {
		defaults.at = item
		added := r.lines(d, likeCurrent(item, items), defaults)
		switch {
		case len(added) == 0 || added[0].Label == "":
		case len(lines)+len(added) > maxEntries:
			r.fail(n, "with their settings the spec has more than %d solvers, which is the limit", maxEntries)
			return
		case slices.ContainsFunc(lines, func(other line) bool {
			return strings.EqualFold(other.Family(), added[0].Family()) || slices.ContainsFunc(added, func(l line) bool { return l.Label == other.Label })
		}):
			r.fail(item, "two solvers are labelled %q; give one another label", added[0].Family())
		default:
			lines = append(lines, added...)
		}
	}
	for _, l := range lines {
		if !l.Random {
			l.Runs = 1
		}
		d.Entries = append(d.Entries, l.Entry)
	}
	if len(r.mistakes) > 0 {
		return
	}
	r.workOut(d, lines)
	for e, l := range lines {
		if l.Limits.UntilLimit && len(l.formulas) == 0 && !limited(&d.Entries[e]) {
			r.fail(l.at, "with until: limit, %s needs a time_limit or a node_limit; give it one, or until: done", l.Family())
		}
	}
}

// lines reads one item of solvers, which has a line for each setting of its varied options.
func (r *reader) lines(d *draft, n *node, l line) []line {
	if r.isProgram(n) {
		return r.programLines(d, n, l)
	}
	name := n
	if n.Kind == yamltree.Map {
		if name = n.Get("name"); name == nil {
			r.fail(n, "the key name is missing; write a solver with settings as {name: exact, time_limit: 10s}")
		}
	}
	var known bool
	if l.Solver, known = r.choice(name, "solver", r.problem.SolverNames()); !known {
		// The label still counts, so that the tables which use it add no mistakes.
		return []line{{Entry: study.Entry{Label: r.text(n.Get("label"))}}}
	}
	solver, _ := r.problem.Solver(l.Solver)
	l.Label, l.Revision, l.Random = solver.Name, solver.Revision, solver.Random
	if n.Kind != yamltree.Map {
		return []line{l}
	}
	given := r.fields(n, slices.Concat(solver.Options, entryKeys()))
	// A solver of somebody's own problem may have an option that is named like one of our keys.
	ours := func(f fields) fields {
		f = f.with(nil)
		for _, o := range solver.Options {
			delete(f, o.Name)
		}
		return f
	}
	return r.settings(d, n, r.factors(d, n, given, solver.Options), func(chosen fields) line {
		l, f := l, given.with(chosen)
		r.entrySettings(d, ours(f), &l)
		r.options(d, f, solver.Options, &l)
		return l
	})
}

// entryKeys lists the keys that every solver takes.
func entryKeys() []solvers.Option {
	return words(append([]string{"name", "label", "only", "vary"}, budgetKeys()...)...)
}

func (r *reader) entrySettings(d *draft, f fields, l *line) {
	l.Label = parsed(r, f["label"], l.Label, checkLabel)
	l.Only = r.filter(d, f["only"])
	r.budget(d, f, l)
}

func checkLabel(label string) (string, error) {
	label = strings.TrimSpace(label)
	if label == "" || len([]rune(label)) > maxNameLength || strings.ContainsFunc(label, unicode.IsControl) {
		return "", fmt.Errorf("must be one line of 1 to %d characters", maxNameLength)
	}
	return label, nil
}
