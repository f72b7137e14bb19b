package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/nearest"
	"github.com/schedlab/schedlab/internal/plaintext"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers"
)

const maxMistakes = 20

type node = yamltree.Node

// A reader turns nodes into values. It notes a mistake and carries on with a zero
// value, so that one attempt shows a user all of them. Its methods take a nil node
// for a key that is absent.
type reader struct {
	file       string // for messages
	dir        string // where relative paths start
	problem    *solvers.Problem
	definition *study.Definition // or nil
	mistakes   []mistake
	notes      fileNotes
	// sentBytes is the size of the commands' files that are kept for sending.
	sentBytes int64
	// publishes says that the spec has published figures, so that a table may name the namedRivals.
	publishes   bool
	namedRivals []*node
}

type mistake struct {
	line int
	text string
}

func (r *reader) fail(n *node, format string, args ...any) {
	m := mistake{n.Line, fmt.Sprintf(format, args...)}
	if n.Path != "" {
		m.text = n.Path + ": " + m.text
	}
	if !r.full() && !slices.Contains(r.mistakes, m) {
		r.mistakes = append(r.mistakes, m)
	}
}

// full reports whether there are more mistakes than will be shown.
func (r *reader) full() bool { return len(r.mistakes) > maxMistakes }

// ok notes the error, if there is one.
func (r *reader) ok(n *node, err error) bool {
	if err != nil {
		r.fail(n, "%v", err)
	}
	return err == nil
}

// err returns the mistakes, one a line.
func (r *reader) err() error {
	slices.SortStableFunc(r.mistakes, func(a, b mistake) int { return cmp.Compare(a.line, b.line) })
	var errs []error
	for _, m := range r.mistakes[:min(len(r.mistakes), maxMistakes)] {
		errs = append(errs, fmt.Errorf("%s: line %d: %s", r.file, m.line, m.text))
	}
	if r.full() {
		errs = append(errs, fmt.Errorf("%s: there are more mistakes", r.file))
	}
	return errors.Join(errs...)
}

// is reports whether the node is present and of that kind.
func (r *reader) is(n *node, kind yamltree.Kind) bool {
	switch {
	case n == nil:
	case n.Kind == kind:
		return true
	case n.Kind == yamltree.Null:
		r.fail(n, "a value is missing")
	case kind == yamltree.Map:
		r.fail(n, "must be a mapping of keys to values, written key: value with a space after the colon")
	default:
		r.fail(n, "must be a single value; put text that has brackets or a colon in quotes")
	}
	return false
}

// fields holds a mapping's values by the proper names of their keys.
type fields map[string]*node

// words makes keys of plain names.
func words(names ...string) []solvers.Option {
	keys := make([]solvers.Option, len(names))
	for i, name := range names {
		keys[i].Name = name
	}
	return keys
}

func optionNames(options []solvers.Option) []string {
	names := make([]string, len(options))
	for i, o := range options {
		names[i] = o.Name
	}
	return names
}

// fields reads a mapping that may have the given keys.
func (r *reader) fields(n *node, keys []solvers.Option) fields {
	f := fields{}
	if !r.is(n, yamltree.Map) {
		return f
	}
	for _, p := range n.Pairs {
		key, err := setting.Find(keys, p.Key.Text)
		switch {
		case err != nil:
			r.fail(p.Key, "unknown key %q; %s", p.Key.Text, nearest.Hint(p.Key.Text, optionNames(keys)))
		case f[key.Name] != nil:
			r.fail(p.Key, "the key %s is given twice, first on line %d", key.Name, f[key.Name].Line)
		default:
			f[key.Name] = p.Value
		}
	}
	return f
}

// list takes a single value for a list of one.
func (r *reader) list(n *node) []*node {
	switch {
	case n == nil:
		return nil
	case n.Kind != yamltree.List:
		return []*node{n}
	case len(n.Items) == 0:
		r.fail(n, "the list is empty")
	}
	return n.Items
}

// distinct reads the items, leaving out those that fail. None may occur twice.
func (r *reader) distinct(items []*node, read func(*node) (string, bool)) []string {
	var values []string
	seen := make(map[string]bool, len(items))
	for _, item := range items {
		if r.full() {
			break
		}
		switch value, ok := read(item); {
		case !ok:
		case seen[value]:
			r.fail(item, "%s is listed twice", value)
		default:
			values, seen[value] = append(values, value), true
		}
	}
	return values
}

func (r *reader) text(n *node) string {
	if !r.is(n, yamltree.Scalar) {
		return ""
	}
	return n.Text
}

// parsed reads a scalar with the given function.
func parsed[T any](r *reader, n *node, fallback T, parse func(string) (T, error)) T {
	if r.is(n, yamltree.Scalar) {
		if value, err := parse(n.Text); r.ok(n, err) {
			return value
		}
	}
	return fallback
}

// value returns an option's value in its canonical form.
func (r *reader) value(n *node, o solvers.Option) (string, bool) {
	var text string
	switch {
	case n == nil:
		return "", false
	case o.Kind == solvers.Interval && n.Kind == yamltree.List:
		ends := make([]string, len(n.Items))
		for i, end := range n.Items {
			ends[i] = r.text(end)
		}
		text = "[" + strings.Join(ends, ", ") + "]"
	case r.is(n, yamltree.Scalar):
		text = n.Text
	default:
		return "", false
	}
	if o.Kind != solvers.Text {
		text = strings.Map(plaintext.Typed, text)
	}
	if o.Kind == solvers.Integer && dottedThousands.MatchString(text) {
		r.fail(n, "%s may mean %s; write a whole number with no point", text, strings.ReplaceAll(text, ".", ""))
		return "", false
	}
	canonical, err := o.Canonical(text)
	return canonical, r.ok(n, err)
}

var dottedThousands = regexp.MustCompile(`^[1-9]\d{0,2}\.000$`)

// valueList is list, but for an interval, where a list of numbers is one value.
func (r *reader) valueList(n *node, o solvers.Option) []*node {
	isPair := func(item *node) bool { return item.Kind == yamltree.List || strings.Contains(item.Text, ",") }
	if o.Kind == solvers.Interval && len(n.Items) > 0 && !slices.ContainsFunc(n.Items, isPair) {
		return []*node{n}
	}
	return r.list(n)
}

func (r *reader) values(n *node, o solvers.Option) []string {
	return r.distinct(r.valueList(n, o), func(item *node) (string, bool) { return r.value(item, o) })
}

func (r *reader) integer(n *node, low, high, fallback int) int {
	text, ok := r.value(n, solvers.Option{Kind: solvers.Integer, Range: solvers.AtLeast(float64(low)).AtMost(float64(high))})
	if !ok {
		return fallback
	}
	x, _ := strconv.Atoi(text)
	return x
}

func (r *reader) flag(n *node) bool {
	text, _ := r.value(n, solvers.Option{Kind: solvers.Flag})
	return text == "true"
}

// choice returns the name that the node spells, in any case.
func (r *reader) choice(n *node, what string, names []string) (string, bool) {
	if !r.is(n, yamltree.Scalar) {
		return "", false
	}
	i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, n.Text) })
	if i < 0 {
		r.fail(n, "unknown %s %q; %s", what, n.Text, nearest.Hint(n.Text, names))
		return "", false
	}
	return names[i], true
}

func (r *reader) choices(n *node, what string, names []string) []string {
	return r.distinct(r.list(n), func(item *node) (string, bool) { return r.choice(item, what, names) })
}

// defaultOf returns the canonical form of an option's default, or "" if it has none.
func defaultOf(o solvers.Option) string {
	canonical, err := o.Canonical(o.Default)
	if err != nil {
		return ""
	}
	return canonical
}
