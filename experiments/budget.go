package experiments

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers"
)

// A limitKey is a limit as a spec writes it.
type limitKey struct {
	name string
	// set reads a plain value, which may be a bare number.
	set func(l *solvers.Limits, text string) error
	// plain rewrites a formula without units.
	plain func(formula string) string
	whole bool
}

var limitKeys = []limitKey{
	{"time_limit", func(l *solvers.Limits, text string) (err error) {
		l.Time, err = setting.Time(text)
		return err
	}, setting.InSeconds, false},
	{"node_limit", func(l *solvers.Limits, text string) (err error) {
		l.Nodes, err = setting.Nodes(text)
		return err
	}, func(formula string) string { return formula }, true},
	{"memory_limit", func(l *solvers.Limits, text string) (err error) {
		if l.Memory, err = setting.Memory(text); l.Memory == solvers.DefaultMemory {
			l.Memory = 0 // a default spelt out changes no identity
		}
		return err
	}, setting.InBytes, true},
}

func limitNames() (names []string) {
	for _, key := range limitKeys {
		names = append(names, key.name)
	}
	return names
}

// budgetKeys lists the keys that the spec gives to all solvers, and that each may override.
func budgetKeys() []string { return append(limitNames(), "runs", "until", "clock", "trace") }

// budget reads those keys over a line's own values.
func (r *reader) budget(d *draft, f fields, l *line) {
	l.Runs = r.integer(f["runs"], 1, maxTasks, l.Runs)
	formulas := map[string]cellFormula{}
	maps.Copy(formulas, l.formulas)
	l.formulas = formulas
	for _, key := range limitKeys {
		if n := f[key.name]; n != nil {
			r.limit(d, n, key, l)
		}
	}
	if until, ok := r.choice(f["until"], "value of until", []string{"limit", "done"}); ok {
		l.Limits.UntilLimit = until == "limit"
	}
	if clock, ok := r.choice(f["clock"], "clock", []string{"wall", "cpu"}); ok {
		l.Limits.CPUClock = clock == "cpu"
	}
	if f["trace"] != nil {
		l.Trace = r.flag(f["trace"])
	}
}

func (r *reader) limit(d *draft, n *node, key limitKey, l *line) {
	delete(l.formulas, key.name)
	limits := l.Limits
	err := key.set(&limits, r.text(n))
	switch {
	case n.Kind != yamltree.Scalar:
	case err == nil:
		l.Limits = limits
	case !r.resemblesFormula(d.space, n):
		r.ok(n, err)
	default:
		f, err := r.parseFormula(d.space, n, key.plain(n.Text))
		f.set = func(s *study.Setting, x float64) error {
			if key.whole {
				x = math.Round(x)
			}
			return key.set(&s.Limits, strconv.FormatFloat(x, 'f', -1, 64))
		}
		if r.ok(n, err) {
			l.formulas[key.name] = f
		}
	}
}

// limited reports whether an entry has a limit on time or nodes. A formula gives one in every cell.
func limited(e *study.Entry) bool {
	return e.Limits.Time > 0 || e.Limits.Nodes > 0 ||
		slices.ContainsFunc(e.ByCell, func(s study.Setting) bool { return s.Limits.Time > 0 || s.Limits.Nodes > 0 })
}

// options reads a built-in solver's options, and keeps those that are not at their defaults.
func (r *reader) options(d *draft, f fields, options []solvers.Option, l *line) {
	for _, o := range options {
		if n := f[o.Name]; !r.isFormula(d, n, o) {
			if value, ok := r.value(n, o); ok {
				l.Options = withOption(l.Options, o, value)
			}
		} else if formula, err := r.parseFormula(d.space, n, n.Text); r.ok(n, err) {
			formula.set = func(s *study.Setting, x float64) error {
				if o.Kind == solvers.Integer && x != math.Trunc(x) {
					return fmt.Errorf("%s is no whole number; put the formula in round( ), floor( ) or ceil( )", literal.Exact(x))
				}
				value, err := o.Canonical(literal.Exact(x))
				s.Options = withOption(s.Options, o, value)
				return err
			}
			l.formulas["option "+o.Name] = formula
		}
	}
}

func (r *reader) isFormula(d *draft, n *node, o solvers.Option) bool {
	return (o.Kind == solvers.Number || o.Kind == solvers.Integer) && r.resemblesFormula(d.space, n) && !decimal.MatchString(n.Text)
}

func withOption(values solvers.Values, o solvers.Option, value string) solvers.Values {
	if value == defaultOf(o) {
		return values
	}
	if values == nil {
		values = solvers.Values{}
	}
	values[o.Name] = value
	return values
}
