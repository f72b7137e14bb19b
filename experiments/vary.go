package experiments

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/nearest"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers"
)

// A factor is an option or a limit that one line of the spec's solvers varies.
type factor struct {
	name   string
	levels []string
	nodes  []*node // by level
}

// factors reads the lists that stand in the place of a line's options and limits, and those under vary.
// A program may have any option, so its own are the keys of vary.
func (r *reader) factors(d *draft, n *node, f fields, options []solvers.Option) (factors []factor) {
	options = slices.Concat(options, words(limitNames()...))
	for _, p := range n.Pairs {
		o, err := setting.Find(options, p.Key.Text)
		if err == nil && f[o.Name] == p.Value && p.Value.Kind == yamltree.List && !slices.Contains(r.valueList(p.Value, o), p.Value) {
			factors = append(factors, r.factor(d, o, p.Value))
		}
		if p.Value != f["vary"] || !r.is(p.Value, yamltree.Map) {
			continue
		}
		for _, varied := range p.Value.Pairs {
			o, err := setting.Find(options, varied.Key.Text)
			if err != nil && r.isProgram(n) {
				o, err = solvers.Option{Name: parsed(r, varied.Key, "", checkLabel), Kind: solvers.Text}, nil
			}
			switch {
			case !r.ok(varied.Key, err):
			case f[o.Name] != nil && slices.Contains(optionNames(options), o.Name), f["options"] != nil && f["options"].Get(o.Name) != nil,
				slices.ContainsFunc(factors, func(other factor) bool { return other.name == o.Name }):
				r.fail(varied.Key, "%s is given twice; keep the one under vary", o.Name)
			default:
				factors = append(factors, r.factor(d, o, varied.Value))
			}
		}
	}
	return factors
}

func (r *reader) factor(d *draft, o solvers.Option, n *node) factor {
	f := factor{name: o.Name}
	f.levels = r.distinct(r.valueList(n, o), func(item *node) (level string, ok bool) {
		if o.Kind == solvers.Text || slices.Contains(limitNames(), o.Name) || r.isFormula(d, item, o) {
			level, ok = r.levelText(item), true
		} else {
			level, ok = r.value(item, o)
		}
		if _, err := checkLabel(level); !ok || !r.ok(item, err) {
			return "", false
		}
		f.nodes = append(f.nodes, item)
		return level, true
	})
	return f
}

// levelText writes a value of any kind for a table.
func (r *reader) levelText(n *node) string {
	if n.Kind != yamltree.Scalar {
		return string(r.json(n))
	}
	if number, err := (solvers.Option{Kind: solvers.Number}).Canonical(n.Text); err == nil && !n.Quoted && decimal.MatchString(n.Text) {
		return number
	}
	return cmp.Or(strings.Join(strings.Fields(n.Text), " "), `""`)
}

// settings calls read for each choice of one level from every factor, the last changing fastest.
func (r *reader) settings(d *draft, n *node, factors []factor, read func(chosen fields) line) (lines []line) {
	var names []string
	lists := map[string][]string{}
	for _, f := range factors {
		names, lists[f.name] = append(names, f.name), f.levels
	}
	switch count := countCombinations(lists); {
	case count > maxEntries:
		r.fail(n, "the lists make %.0f settings, and the limit is %d solvers; shorten them", count, maxEntries)
		return nil
	case count == 0: // a mistake, after which the label should still count
		return []line{{Entry: study.Entry{Label: r.text(cmp.Or(n.Get("label"), n.Get("name")))}}}
	}
	keys := literal.Distinct(names, slices.Concat(d.Keys, []string{study.InstanceKey, study.SolverKey}), "option_")
	for values := range combinations(words(names...), lists) {
		chosen := fields{}
		for _, f := range factors {
			chosen[f.name] = f.nodes[slices.Index(f.levels, values[f.name])]
		}
		l := read(chosen)
		for k, name := range names {
			l.Varied = append(l.Varied, study.Level{Key: keys[k], Value: values[name]})
		}
		if len(factors) > 0 && l.Label != "" {
			l.Base = l.Label
			l.Label = l.Name(nil)
		}
		lines = append(lines, l)
	}
	return lines
}

func (f fields) with(others fields) fields {
	all := fields{}
	maps.Copy(all, f)
	maps.Copy(all, others)
	return all
}

// variedKeys lists the varied options that a table may name: in a quick version, the full one's too.
func (d *draft) variedKeys() []string {
	keys := d.VariedKeys()
	if d.full != nil {
		keys = append(keys, slices.DeleteFunc(d.full.VariedKeys(), func(key string) bool { return slices.Contains(keys, key) })...)
	}
	return keys
}

// where reads the filter of a table or a test. It returns the part on cells, and a test for the labels that
// the part on varied options leaves out. A solver that does not vary an option is not left out by it.
func (r *reader) where(d *draft, n *node) (cells study.Filter, leftOut func(label string) bool) {
	levels := map[string][]string{}
	leftOut = func(label string) bool {
		e := d.entry(label)
		return e != nil && slices.ContainsFunc(e.Varied, func(l study.Level) bool {
			return levels[l.Key] != nil && !slices.Contains(levels[l.Key], l.Value)
		})
	}
	if !r.is(n, yamltree.Map) {
		return nil, leftOut
	}
	onCells := *n
	onCells.Pairs = nil
	for _, p := range n.Pairs {
		key, known := r.key(d.space, p.Key, d.variedKeys()...)
		switch {
		case !known:
		case slices.Contains(d.Keys, key.Name):
			onCells.Pairs = append(onCells.Pairs, p)
		case levels[key.Name] != nil:
			r.fail(p.Key, "the key %s is given twice", key.Name)
		default:
			levels[key.Name] = r.levels(d, key.Name, p.Value)
		}
	}
	return r.filter(d, &onCells), leftOut
}

// levels finds the levels of a varied option that a node names. The list is not nil.
func (r *reader) levels(d *draft, key string, n *node) []string {
	var all []string
	for e := range d.Entries {
		if level := d.Entries[e].Level(key); level != "" && !slices.Contains(all, level) {
			all = append(all, level)
		}
	}
	find := func(item *node) int {
		text := r.levelText(item)
		if i := slices.Index(all, text); i >= 0 {
			return i
		}
		return slices.IndexFunc(all, func(level string) bool {
			return strings.EqualFold(strings.ReplaceAll(level, " ", ""), strings.ReplaceAll(text, " ", ""))
		})
	}
	if i := find(n); i >= 0 { // a level may be a list itself
		return all[i : i+1]
	}
	found := []string{}
	for _, item := range r.list(n) {
		if i := find(item); i >= 0 {
			found = append(found, all[i])
		} else if d.full == nil {
			r.fail(item, "no solver has %s = %s; %s", key, r.levelText(item), nearest.Hint("", all))
		}
	}
	return found
}

// nameable lists the labels that a table may name, and those of the lines that vary options.
// A quick version may name the full one's too.
func (d *draft) nameable() []string {
	var families, settings []string
	for ; d != nil; d = d.full {
		for _, e := range d.Entries {
			if !slices.Contains(families, e.Family()) {
				families = append(families, e.Family())
			}
			if e.Base != "" && !slices.Contains(settings, e.Label) {
				settings = append(settings, e.Label)
			}
		}
	}
	return append(families, settings...)
}

// expand puts its settings in the place of a line that varies options.
func (d *draft) expand(names []string) (labels []string) {
	for _, name := range names {
		var own []string
		for _, e := range d.Entries {
			if e.Base == name {
				own = append(own, e.Label)
			}
		}
		if own == nil {
			own = []string{name}
		}
		labels = append(labels, slices.DeleteFunc(own, func(label string) bool { return slices.Contains(labels, label) })...)
	}
	return labels
}

func (r *reader) solverLabels(d *draft, n *node) []string {
	return d.expand(r.choices(n, "solver label", d.nameable()))
}
