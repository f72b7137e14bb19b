package merge

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/study"
)

// A family is one item of a spec's solvers, which has an entry for each setting of its varied options.
type family struct {
	name, original string
	// method is all that decides its answers besides options and limits, and fixed is those that it does not
	// vary, in each of its cells.
	method  string
	fixed   map[*cell]string
	formula bool
	entries []*entry
}

type entry struct {
	study.Entry
	settings map[*cell]study.Setting
}

func (u *union) uniteEntries() {
	for _, p := range u.parts {
		own, free := u.familiesOf(p), slices.Clone(u.families)
		joint := map[*family]*family{}
		// A solver is first looked for under its own label.
		for _, byName := range []bool{true, false} {
			for _, f := range own {
				if i := slices.IndexFunc(free, func(g *family) bool { return (g.original == f.name) == byName && g.same(f) }); i >= 0 && joint[f] == nil {
					joint[f] = free[i]
					free = slices.Delete(free, i, i+1)
				}
			}
		}
		for _, f := range own {
			g := joint[f]
			if g == nil {
				g = u.addFamily(p, f, own)
			} else if g.original != f.name {
				u.note(false, "%s of %s is the same solver as %s, and takes that label", f.name, p.path, g.name)
			}
			g.take(p, f)
		}
	}
	for _, f := range u.families {
		for _, e := range f.entries {
			u.Entries = append(u.Entries, u.finish(e, f.formula))
		}
	}
}

func (u *union) familiesOf(p *part) (families []*family) {
	for _, e := range p.Entries {
		if seed := p.SeedOr(e.Seed); e.Random && fromFiles(p.Plan) && seed != u.Seed {
			e.Seed = &seed
		} else {
			e.Seed = nil
		}
		if len(families) == 0 || families[len(families)-1].name != e.Family() {
			families = append(families, &family{name: e.Family(), original: e.Family(), method: method(e), fixed: map[*cell]string{}})
		}
		f, member := families[len(families)-1], &entry{e, map[*cell]study.Setting{}}
		f.entries, f.formula = append(f.entries, member), f.formula || e.ByCell != nil || e.Formulas != nil
		for c := range p.Cells {
			if !e.Only.Selects(&p.Cells[c]) {
				continue
			}
			in := e.In(c)
			setting := study.Setting{Options: in.Options, Limits: in.Limits}
			if in.Command != nil {
				setting.CommandOptions = in.Command.Options
			}
			for _, joint := range p.cells[c] {
				if member.settings[joint] = setting; len(f.entries) == 1 {
					f.fixed[joint] = without(setting, e.Varied)
				}
			}
		}
	}
	return families
}

func method(e study.Entry) string {
	m := study.Entry{Solver: e.Solver, Revision: e.Revision, Random: e.Random, Trace: e.Trace, Seed: e.Seed}
	m.Limits.CPUClock, m.Limits.UntilLimit = e.Limits.CPUClock, e.Limits.UntilLimit
	if e.Command != nil {
		m.Version = e.Command.Version()
	}
	for _, level := range e.Varied {
		m.Base += level.Key + " " // in order, since labels have it
	}
	return text(m)
}

// without writes a setting without the options and limits that are varied.
func without(s study.Setting, varied []study.Level) string {
	s.Options = maps.Clone(s.Options)
	options := map[string]json.RawMessage{}
	_ = json.Unmarshal(s.CommandOptions, &options) // an object, or empty
	for _, level := range varied {
		for _, name := range []string{level.Key, strings.TrimPrefix(level.Key, "option_")} {
			delete(s.Options, name)
			delete(options, name)
		}
		switch level.Key {
		case "time_limit":
			s.Limits.Time = 0
		case "node_limit":
			s.Limits.Nodes = 0
		case "memory_limit":
			s.Limits.Memory = 0
		}
	}
	s.CommandOptions = json.RawMessage(text(options))
	return text(s)
}

// same reports whether two families are one solver, so that a table may pool their results.
func (f *family) same(g *family) bool {
	if f.method != g.method || f.original != g.original && f.entries[0].Varied != nil {
		return false
	}
	shared := false
	for c, fixed := range g.fixed {
		if other, both := f.fixed[c]; both && other != fixed {
			return false
		} else if both {
			shared = true
		}
	}
	return shared || f.entries[0].asWritten() == g.entries[0].asWritten()
}

// asWritten gives the options and limits that are not varied, with formulas in place of their values.
func (e *entry) asWritten() string {
	s := study.Setting{Options: e.Options, Limits: e.Limits}
	if e.Command != nil {
		s.CommandOptions = e.Command.Options
	}
	apart, formulas := slices.Clone(e.Varied), map[string]string{}
	for key, formula := range e.Formulas {
		if apart = append(apart, study.Level{Key: key}); e.Level(key)+e.Level("option_"+key) == "" {
			formulas[key] = strings.Join(strings.Fields(formula), "")
		}
	}
	return without(s, apart) + text(formulas)
}

// addFamily adds one without entries, under a name that no other solver has.
func (u *union) addFamily(p *part, f *family, siblings []*family) *family {
	g := &family{name: f.name, original: f.name, method: f.method, fixed: map[*cell]string{}}
	taken := func(other *family) bool { return other != f && strings.EqualFold(other.name, g.name) }
	for slices.ContainsFunc(u.families, taken) || slices.ContainsFunc(siblings, taken) {
		g.name += "@" + literal.Printable(p.name)
	}
	if i := slices.IndexFunc(u.families, func(other *family) bool { return strings.EqualFold(other.name, f.name) }); i >= 0 {
		u.note(true, "%s of %s differs from an earlier source's in its %s, so it is labelled %s", f.name, p.path, difference(u.families[i].entries[0], f.entries[0]), g.name)
	}
	u.families = append(u.families, g)
	return g
}

func difference(a, b *entry) string {
	switch {
	case a.Solver != b.Solver || (a.Command == nil) != (b.Command == nil):
		return "method"
	case a.Command != nil && a.Command.Version() != b.Command.Version():
		return "program"
	case a.Revision != b.Revision:
		return "revision"
	case text(a.Seed) != text(b.Seed):
		return "seed"
	}
	return "options, limits or trace"
}

// take adds the entries of a source's family.
func (f *family) take(p *part, own *family) {
	maps.Copy(f.fixed, own.fixed)
	f.formula, p.labels[own.name] = f.formula || own.formula, f.name
	for _, e := range own.entries {
		i := slices.IndexFunc(f.entries, func(other *entry) bool { return slices.Equal(other.Varied, e.Varied) })
		if i < 0 {
			added := &entry{e.Entry, map[*cell]study.Setting{}}
			if added.Label = f.name; e.Varied != nil {
				added.Base = f.name
				added.Label = added.Name(nil)
			}
			i, f.entries = len(f.entries), append(f.entries, added)
		}
		joint := f.entries[i]
		maps.Copy(joint.settings, e.settings)
		joint.Runs, p.labels[e.Label] = max(joint.Runs, e.Runs), joint.Label
	}
}

func (u *union) finish(e *entry, formula bool) study.Entry {
	e.Only, e.ByCell = u.filterFor(e.settings), nil
	first := slices.IndexFunc(u.cells, func(c *cell) bool { _, has := e.settings[c]; return has })
	if !formula || first < 0 {
		return e.Entry
	}
	e.ByCell = make([]study.Setting, len(u.cells))
	for i, c := range u.cells {
		if setting, has := e.settings[c]; has {
			e.ByCell[i] = setting
		} else if e.Only.Selects(&c.Cell) { // it is pending, and must not be without limits
			e.ByCell[i] = e.settings[u.cells[first]]
		}
	}
	return e.Entry
}

// relabel gives a source's labels their joint form.
func (p *part) relabel(labels []string) (joint []string) {
	for _, label := range labels {
		joint = append(joint, cmp.Or(p.labels[label], label))
	}
	return joint
}
