package experiments

import (
	"maps"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/study"
)

// effects reads a spec's analyses of variance, without those that a quick section has emptied.
func (r *reader) effects(d *draft, n *node) {
	for _, item := range r.list(n) {
		if e := r.effect(d, item); len(e.Settings) > 0 && len(e.Factors) > 0 && d.space.instances(e.Where) > 0 {
			d.Effects = append(d.Effects, e)
		}
	}
}

func (r *reader) effect(d *draft, n *node) (e study.Effect) {
	before := len(r.mistakes)
	f := r.fields(n, words("title", "solver", "factors", "where", "metric", "measure"))
	var leftOut func(string) bool
	e.Title = r.text(f["title"])
	e.Where, leftOut = r.where(d, f["where"])
	e.Metric, e.Measure = r.testedMetric(f)
	if f["solver"] == nil && len(r.mistakes) == before {
		r.fail(n, "the key solver is missing; write {solver: sa, factors: [temperature, n]}")
	}
	name, _ := r.choice(f["solver"], "solver label", d.nameable())
	e.Settings = slices.DeleteFunc(d.expand([]string{name}), func(label string) bool { return d.entry(label) == nil || leftOut(label) })
	if len(e.Settings) == 0 {
		return e
	}
	first := d.entry(e.Settings[0])
	e.Solver = first.Family()

	cells := d.selection(e.Where, &study.PublishedFigure{Solver: first.Label})
	single := func(key string) bool {
		if slices.Contains(d.Keys, key) {
			values, _ := d.space.values(key)
			return !several(values, func(value string) bool {
				own := maps.Clone(cells)
				own[key] = []string{value}
				return (cells[key] == nil || slices.Contains(cells[key], value)) && d.space.instances(own) > 0
			})
		}
		return !slices.ContainsFunc(e.Settings, func(label string) bool { return d.entry(label).Level(key) != first.Level(key) })
	}
	if f["factors"] == nil {
		e.Factors = slices.DeleteFunc(d.VariedKeys(), single)
		if len(e.Factors) == 0 && d.full == nil {
			r.fail(n, "%s varies no option, so name the factors, from %s", name, strings.Join(d.Keys, ", "))
		}
		return e
	}
	e.Factors = r.distinct(r.list(f["factors"]), func(item *node) (string, bool) {
		key, ok := r.key(d.space, item, d.variedKeys()...)
		switch {
		case !ok || !single(key.Name):
			return key.Name, ok
		case d.full != nil || d.space.broken:
		case slices.Contains(d.Keys, key.Name) || first.Level(key.Name) != "":
			r.fail(item, "%s has only one value here, and a factor needs two or more", key.Name)
		default:
			r.fail(item, "%s does not vary %s; add it under that solver's vary", name, key.Name)
		}
		return "", false
	})
	r.checkLevels(d, f["factors"], e)
	return e
}

// maxLevels bounds the analysis, whose time grows with the cube of the number of its parameters.
const maxLevels = 500

// checkLevels counts the levels of each of the cells' keys, and the combinations of each pair of them.
func (r *reader) checkLevels(d *draft, at *node, e study.Effect) {
	sum, total := 0, 0
	for _, key := range e.Factors {
		if slices.Contains(d.Keys, key) {
			values, _ := d.space.values(key)
			if e.Where[key] != nil {
				values = e.Where[key]
			}
			total += (1 + sum) * (len(values) - 1)
			sum += len(values) - 1
		}
	}
	if total > maxLevels {
		r.fail(at, "these keys and their pairs have %d degrees of freedom, and the limit is %d; name fewer, or choose some values with where", total, maxLevels)
	}
}

// several reports whether at least two values pass a test.
func several(values []string, test func(string) bool) bool {
	i := slices.IndexFunc(values, test)
	return i >= 0 && slices.ContainsFunc(values[i+1:], test)
}
