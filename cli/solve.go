package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/gc"
	"github.com/schedlab/schedlab/internal/nearest"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/solvers"
)

type solveFlags struct {
	input               instanceFlags
	solver              string
	options             []string
	time, nodes, memory string
	until, clock        string
	trace               bool
	model               string
	seed                uint64
	output              resultFlags
}

func (a *app) solveCommand() *cobra.Command {
	var f solveFlags
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve one instance",
		Long: `Solve runs one solver on one instance, checks the schedule, and prints it with each
job's cost, the objective and what is proved about it. FILE holds JSON, a table of
jobs (CSV, TSV, xlsx), or what --input-format says; - is standard input.
Ctrl-C prints the best schedule so far.`,
		Example: `  schedlab solve instance.json
  schedlab solve jobs.csv --problem weighted-tardiness -o plan.xlsx -o plan.pdf
  schedlab solve instance.json --solver exact --time-limit 5m --json
  schedlab solve instance.json --solver ga3 --option generations=300 --seed 7`,
		Args:              needs("an instance file, or - for standard input"),
		ValidArgsFunction: arguments(anyFile),
		RunE:              func(command *cobra.Command, args []string) error { return a.solve(command.Context(), args[0], &f) },
	}
	flags := command.Flags()
	f.input.register(a, command)
	flags.StringVar(&f.solver, "solver", "auto", "the solver's `name`")
	flags.StringArrayVar(&f.options, "option", nil, "an option of the solver, as `key=value`; may be repeated")
	flags.StringVar(&f.time, "time-limit", "", "a `time` such as 100ms or 5m; a bare number is seconds (default 10s for auto, else none)")
	flags.StringVar(&f.nodes, "node-limit", "", "a `number` such as 1e9 (default none)")
	flags.StringVar(&f.memory, "memory-limit", "", "a `size` such as 512MB (default 4GB)")
	flags.StringVar(&f.until, "until", "done", "`when` a heuristic stops: done, after its own steps, or limit, at its time or node limit")
	flags.StringVar(&f.clock, "clock", "wall", "the `clock` of the time limit: wall or cpu")
	flags.BoolVar(&f.trace, "trace", false, "show each improvement, with its time and nodes")
	flags.Uint64Var(&f.seed, "seed", 1, "the `seed` of a randomised solver")
	flags.StringVar(&f.model, "write-model", "", "write the solver's model to an LP `file`, or - for standard output, and solve nothing")
	f.output.register(command)
	completeFlag(command, "solver", a.ofProblem((*solvers.Problem).SolverNames))
	completeFlag(command, "until", words("done", "limit"))
	completeFlag(command, "clock", words("wall", "cpu"))
	completeFlag(command, "option", a.ofProblem(func(p *solvers.Problem) []string {
		solver, err := p.Solver(strings.ToLower(f.solver))
		if err != nil {
			return nil
		}
		return optionKeys(solver.Options)
	}))
	return command
}

func (a *app) solve(ctx context.Context, path string, f *solveFlags) error {
	if err := f.checkOutputs(path); err != nil {
		return err
	}
	reading := exitOnInterrupt(ctx)
	problem, in, err := f.input.read(a, path)
	reading()
	if err != nil {
		return usage(err)
	}
	request, err := f.request(problem)
	if err != nil {
		return usage(err)
	}
	if f.model != "" {
		return writeModel(ctx, f.model, problem, in, request)
	}
	gc.Limit(request.Limits.Memory)
	result, err := problem.Solve(ctx, in, request)
	if err != nil {
		return usage(err)
	}
	return cmp.Or(errors.Join(f.output.show(a, f.input.subject(problem, in), &result), failureOf(&result)), context.Cause(ctx))
}

func failureOf(r *solvers.Result) error {
	if r.Status == solvers.Failed {
		return fmt.Errorf("solver %s failed: %s", r.Solver, r.Message)
	}
	return nil
}

func (f *solveFlags) checkOutputs(input string) error {
	switch {
	case f.model != "" && len(f.output.files) > 0:
		return usagef("--write-model solves nothing, so -o has no schedule to write; leave one of them out")
	case isInput(f.model, input):
		return usagef("--write-model %s: that is the instance's own file, which is not overwritten; choose another name", f.model)
	}
	for _, pair := range f.input.tables {
		name, place, _ := strings.Cut(pair, "=")
		for _, path := range append([]string{f.model}, f.output.files...) {
			if isInput(path, place) {
				return usagef("%s holds the table %s, and is not overwritten; choose another name", path, name)
			}
		}
	}
	return f.output.check(input)
}

// writeModel touches the file only once the whole model is there.
func writeModel(ctx context.Context, path string, problem *solvers.Problem, in *solvers.Instance, request solvers.Request) error {
	defer exitOnInterrupt(ctx)()
	var model bytes.Buffer
	if err := problem.WriteModel(&model, in, request); err != nil {
		return usagef("--write-model: %v", err)
	}
	return writeTo(path, func(w io.Writer) error {
		_, err := model.WriteTo(w)
		return err
	})
}

func (f *solveFlags) request(problem *solvers.Problem) (solvers.Request, error) {
	request := solvers.Request{Solver: strings.ToLower(f.solver), Seed: f.seed, Options: solvers.Values{}, Trace: f.trace}
	solver, err := problem.Solver(request.Solver)
	if err != nil {
		return request, fmt.Errorf("problem %s has no solver %q; %s", problem.ID, f.solver, nearest.Hint(request.Solver, problem.SolverNames()))
	}
	for _, pair := range f.options {
		key, value, found := strings.Cut(pair, "=")
		if !found {
			return request, fmt.Errorf("--option %s: write a name, = and a value, as in generations=300", pair)
		}
		option, err := setting.Find(solver.Options, strings.TrimSpace(key))
		if err != nil {
			return request, fmt.Errorf("solver %s: %w", solver.Name, err)
		}
		request.Options[option.Name] = value
	}
	clock, err := choose("clock", f.clock, []string{"wall", "cpu"})
	if err != nil {
		return request, err
	}
	until, err := choose("until", f.until, []string{"done", "limit"})
	if err != nil {
		return request, err
	}
	request.Limits.CPUClock, request.Limits.UntilLimit = clock == "cpu", until == "limit"
	if request.Limits.UntilLimit && f.time == "" && f.nodes == "" {
		return request, errors.New("--until limit needs --time-limit or --node-limit")
	}
	return request, errors.Join(
		limit("time-limit", f.time, setting.Time, &request.Limits.Time),
		limit("node-limit", f.nodes, setting.Nodes, &request.Limits.Nodes),
		limit("memory-limit", f.memory, setting.Memory, &request.Limits.Memory))
}

func limit[T ~int64](flag, text string, parse func(string) (T, error), into *T) (err error) {
	if text == "" {
		return nil
	}
	if *into, err = parse(text); err != nil {
		return fmt.Errorf("--%s: %w", flag, err)
	}
	return nil
}
