package experiments

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
)

// isProgram reports whether an item of solvers is a program of the user's. A built-in solver
// of somebody's own problem may have an option called version.
func (r *reader) isProgram(n *node) bool {
	if name := n.Get("name"); n.Get("version") != nil && (name == nil || !r.isBuiltIn(name.Text)) {
		return true
	}
	return n.Get("command") != nil
}

func (r *reader) isBuiltIn(name string) bool {
	return slices.ContainsFunc(r.problem.SolverNames(), func(other string) bool { return strings.EqualFold(other, name) })
}

// programLines reads a solver that is a program.
func (r *reader) programLines(d *draft, n *node, l line) []line {
	f := r.fields(n, append(entryKeys(), words("command", "options", "depends", "deterministic", "proves", "version")...))
	if f["name"] == nil {
		r.fail(n, "the key name is missing; write a program as {name: mine, command: [python3, mine.py]}")
	}
	if l.Solver = parsed(r, f["name"], "", checkLabel); r.isBuiltIn(l.Solver) {
		r.fail(f["name"], "%s is a built-in solver of %s; give yours another name, such as my-%[1]s", l.Solver, r.problem.ID)
	}
	l.Label, l.Random = l.Solver, !r.flag(f["deterministic"])
	var command study.Command
	if f["version"] != nil {
		// The store has the command and its files' hashes; see [study.Entry.Recall].
		l.Version = parsed(r, f["version"], "", study.ParseVersion)
		l.Label += "@" + l.Version
	} else {
		dir, err := filepath.Abs(r.dir)
		r.ok(n, err)
		command = study.Command{Dir: dir, Args: r.arguments(f["command"]), Proves: r.flag(f["proves"])}
		r.commandFiles(&command, f["command"], f["depends"])
	}
	if options := f["options"]; r.is(options, yamltree.Map) && (len(options.Pairs) > 0 || l.Version != "") {
		command.Options = r.json(options)
		for _, p := range options.Pairs {
			if _, is, _ := r.programFormula(d, p.Value); is {
				d.note(true, "%s gets its option %s as the text %q; for the formula's value move it under vary, and for the text put it in quotes",
					l.Solver, p.Key.Text, p.Value.Text)
			}
		}
	}
	return r.settings(d, n, r.factors(d, n, f, nil), func(chosen fields) line {
		l, limits := l, fields{}
		for _, name := range limitNames() {
			if chosen[name] != nil {
				limits[name] = chosen[name]
				delete(chosen, name)
			}
		}
		r.entrySettings(d, f.with(limits), &l)
		l.Command = new(command)
		for name, value := range chosen {
			r.programOption(d, &l, name, value)
		}
		return l
	})
}

// likeCurrent gives an earlier version of a program the settings of the item that runs the present one, where
// it has none of its own. Plain options are not among them, since they may have changed with the program.
func likeCurrent(n *node, items []*node) *node {
	name := n.Get("name")
	i := slices.IndexFunc(items, func(item *node) bool {
		other := item.Get("name")
		return name != nil && other != nil && other.Text == name.Text && item.Get("command") != nil && item.Get("version") == nil
	})
	if n.Get("version") == nil || i < 0 {
		return n
	}
	keys := append(budgetKeys(), "only")
	if items[i].Get("vary") != nil && n.Get("vary") == nil && n.Get("options") == nil {
		keys = append(keys, "vary", "options")
	}
	merged := *n
	for _, p := range items[i].Pairs {
		if slices.Contains(keys, strings.ToLower(p.Key.Text)) && n.Get(p.Key.Text) == nil {
			merged.Pairs = append(slices.Clip(merged.Pairs), p)
		}
	}
	return &merged
}

// programOption sets one of a program's varied options.
func (r *reader) programOption(d *draft, l *line, name string, n *node) {
	formula, is, err := r.programFormula(d, n)
	if !is {
		if err != nil && strings.Contains(n.Text, "*") {
			r.fail(n, "%v; if it is text, put it in quotes", err)
		}
		l.Command.Options = withMember(l.Command.Options, name, r.json(n))
		return
	}
	formula.set = func(s *study.Setting, x float64) error {
		s.CommandOptions = withMember(s.CommandOptions, name, r.json(&node{Kind: yamltree.Scalar, Text: literal.Exact(x)}))
		return nil
	}
	l.formulas["option "+name] = formula
}

// programFormula reads a program's option as a formula, if it is one. Such an option has no declared
// kind, so a lone word other than n is text, even if a parameter has that name.
func (r *reader) programFormula(d *draft, n *node) (f cellFormula, is bool, err error) {
	if !r.resemblesFormula(d.space, n) || n.Quoted || n.Text != sizeKey && formulaWord.FindString(n.Text) == n.Text {
		return f, false, nil
	}
	f, err = r.parseFormula(d.space, n, n.Text)
	return f, err == nil && len(f.uses) > 0, err
}

// withMember returns a copy of a JSON object, which may be empty, with one member set.
func withMember(object json.RawMessage, name string, value json.RawMessage) json.RawMessage {
	members := map[string]json.RawMessage{}
	_ = json.Unmarshal(object, &members) // it is ours, or empty
	members[name] = value
	object, _ = json.Marshal(members) // as its parts are JSON
	return object
}

func (r *reader) arguments(n *node) (args []string) {
	items := r.list(n)
	for _, item := range items {
		args = append(args, r.text(item))
	}
	if len(args) == 0 || items[0].Kind != yamltree.Scalar {
		return nil
	}
	switch parts := strings.Fields(args[0]); {
	case len(parts) == 0:
		r.fail(n, "the program's name is empty")
	case len(parts) > 1 && len(args) == 1 && !isFile(r.path(args[0])):
		for i, part := range parts {
			if !plainWord.MatchString(part) {
				parts[i] = strconv.Quote(part)
			}
		}
		r.fail(n, "no shell reads the command, so write it as a list: [%s]", strings.Join(parts, ", "))
	case strings.Contains(strings.Join(args, ""), "\x00"):
		r.fail(n, "an argument cannot hold the character NUL")
	default:
		return args
	}
	return nil
}

var (
	plainWord = regexp.MustCompile(`^-*[\w./][\w./=+-]*$`)
	integer   = regexp.MustCompile(`^(0|-?[1-9]\d*)$`)
	decimal   = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
)

// json writes a value with its keys sorted and its numbers in one form, so that neither
// changes an identity.
func (r *reader) json(n *node) json.RawMessage {
	var text []byte
	var err error
	switch lower := strings.ToLower(n.Text); {
	case n.Kind == yamltree.Null:
		return json.RawMessage("null")
	case n.Kind == yamltree.List:
		items := make([]json.RawMessage, len(n.Items))
		for i, item := range n.Items {
			items[i] = r.json(item)
		}
		text, err = json.Marshal(items)
	case n.Kind == yamltree.Map:
		members := map[string]json.RawMessage{}
		for _, p := range n.Pairs {
			if _, twice := members[p.Key.Text]; twice {
				r.fail(p.Key, "the key %s is given twice", p.Key.Text)
			}
			members[r.text(p.Key)] = r.json(p.Value)
		}
		text, err = json.Marshal(members)
	case !n.Quoted && (lower == "true" || lower == "false" || integer.MatchString(lower)):
		return json.RawMessage(lower)
	case !n.Quoted && decimal.MatchString(lower):
		x, tooLarge := strconv.ParseFloat(lower, 64)
		if tooLarge != nil {
			r.fail(n, "%s is too large for a number; if it is text, put it in quotes", n.Text)
			return nil
		}
		text, err = json.Marshal(x)
	default:
		text, err = json.Marshal(n.Text)
	}
	r.ok(n, err)
	return text
}
