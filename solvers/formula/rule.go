package formula

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/formula/internal/dispatch"
	"github.com/schedlab/schedlab/solvers/formula/internal/syntax"
	"github.com/schedlab/schedlab/solvers/internal/heuristic"
)

// A rule is a dispatch rule. Its priority is a formula, whose least value goes first.
type rule struct {
	name, summary string
	fields        []string
	options       []solvers.Option
	priority      func(o solvers.Values, machines int) string
}

// rules are those for which a problem has the fields.
type rules struct {
	*syntax.Problem
	all []rule
}

// ownStart is the value of the option start that leaves the choice to the problem.
const ownStart = "default"

func rulesOf(p *syntax.Problem) rules {
	rs := rules{Problem: p}
	fixed := func(text string) func(solvers.Values, int) string {
		return func(solvers.Values, int) string { return text }
	}
	priority := solvers.Option{
		Name: "priority", Help: "formula for the rule, whose least value goes first; if unset, job", Kind: solvers.Text, Parse: rs.canonical,
	}
	lookAhead := solvers.Option{
		Name: "look_ahead", Aliases: []string{"lookahead"}, Help: "slack, in mean durations, over which atc's urgency falls by the factor e",
		Default: "2", Range: solvers.AtLeast(1e-9),
	}
	rs.all = slices.DeleteFunc([]rule{
		{"rule", "dispatch by a priority formula", nil, []solvers.Option{priority},
			func(o solvers.Values, _ int) string { return cmp.Or(o.Text("priority"), "job") }},
		{"edd", "earliest due date first", []string{"d"}, nil, fixed("d")},
		{"spt", "shortest processing time first", []string{"p"}, nil, fixed("p")},
		{"wspt", "weighted shortest processing time first", []string{"p", "w"}, nil, fixed("-w / p")},
		{"atc", "greatest apparent tardiness cost first", []string{"p", "d"}, []solvers.Option{lookAhead}, rs.apparentTardinessCost},
	}, func(r rule) bool {
		return slices.ContainsFunc(r.fields, func(field string) bool { return !slices.Contains(p.Fields, field) })
	})
	return rs
}

// apparentTardinessCost is the negated logarithm of the index of Vepsalainen and Morton (1987),
// w/p · exp(−slack / (K · mean p)). The index itself underflows, and then makes ties.
func (rs rules) apparentTardinessCost(o solvers.Values, machines int) string {
	mean, weight := "max(sum(p) - done(p), min(p)) / (n - k + 1)", "1"
	if machines > 1 {
		mean = "sum(p) / n" // done and k know only one machine's jobs
	}
	if slices.Contains(rs.Fields, "w") {
		weight = "w"
	}
	return fmt.Sprintf("E / (%v * %s) - log(%s / p) if %[3]s > 0 else 1e300", o.Float("look_ahead"), mean, weight)
}

// canonical checks a priority, and returns its one spelling.
func (rs rules) canonical(text string) (string, error) {
	root, err := syntax.Parse(text, syntax.Priority, rs.Names)
	if mistake, ok := errors.AsType[*syntax.Error](err); ok {
		line := strings.NewReplacer("\n", " ", "\r", " ", "\t", " ").Replace(text)
		return "", fmt.Errorf("%w\n    %s\n    %s^", err, line, strings.Repeat(" ", utf8.RuneCountInString(text[:mistake.At])))
	}
	if _, err = dispatch.Problem(rs.Problem, root).Validate(); err != nil {
		return "", err
	}
	return root.String(), nil
}

// startOptions are those that a heuristic takes in order to start from any of the rules.
func (rs rules) startOptions() []solvers.Option {
	options := []solvers.Option{{
		Name: "start", Help: "the rule that gives the starting order", Kind: solvers.Choice, Default: ownStart, Choices: []string{ownStart},
	}}
	for _, r := range rs.all {
		options[0].Choices = append(options[0].Choices, r.name)
		options = append(options, r.options...)
	}
	return options
}

// order returns the order of the rule that a call of that solver asks for, or nil if it asks for none.
func (rs rules) order(solver string, call solvers.Call, machines int) ([]int, error) {
	name := cmp.Or(call.Options.Text("start"), solver)
	if call.Options.Has("priority") {
		if name != ownStart && name != "rule" {
			return nil, fmt.Errorf("the start %s takes no priority; leave out one of the two options", name)
		}
		name = "rule"
	}
	i := slices.IndexFunc(rs.all, func(r rule) bool { return r.name == name })
	if i < 0 {
		return nil, nil
	}
	priority, err := syntax.Parse(rs.all[i].priority(call.Options, machines), syntax.Priority, rs.Names)
	if err == nil {
		_, err = dispatch.Problem(rs.Problem, priority).Validate()
	}
	if err != nil {
		return nil, err
	}
	jobs, err := dispatch.Run(rs.Problem, priority, dataOf(call.Instance), machines, call.Budget)
	if err != nil {
		return nil, err
	}
	return join(jobs, call.Instance.Len()), nil
}

func (r rule) solver() solvers.Solver {
	return solvers.Solver{Name: r.name, Summary: r.summary, Revision: 1, Options: r.options}
}

// WithRules returns a copy of a problem of package sequence that has the dispatch rules too, and whose generic
// heuristics can start from them. Its jobs must be available at time 0, and take the time in their field p.
func WithRules(problem *solvers.Problem) *solvers.Problem {
	problem = new(*problem)
	problem.Solvers = slices.Clone(problem.Solvers)
	p := template{minimise: "0"}.problem()
	p.Names = syntax.Names{}
	for _, f := range problem.Fields {
		p.Fields = append(p.Fields, f.Name)
	}
	for _, f := range problem.Params {
		p.Params = append(p.Params, f.Name)
	}
	rs := rulesOf(p)
	started := func(s solvers.Solver, solve func(solvers.Call) (solvers.Answer, error)) solvers.Solver {
		s.Solve = func(call solvers.Call) (_ solvers.Answer, err error) {
			if call.Start, err = rs.order(s.Name, call, 1); err != nil {
				return solvers.Answer{}, err
			}
			return solve(call)
		}
		return s
	}
	for _, m := range heuristic.All() {
		if s, err := problem.Solver(m.Name); err == nil {
			s.Options = slices.Concat(s.Options, rs.startOptions())
			*s = started(*s, s.Solve)
		}
	}
	for _, r := range rs.all {
		problem.Solvers = append(problem.Solvers, started(r.solver(), func(call solvers.Call) (solvers.Answer, error) {
			return solvers.Answer{Schedule: problem.Arrange(call.Instance, call.Start)}, nil
		}))
	}
	return problem
}
