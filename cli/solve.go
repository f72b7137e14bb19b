package cli

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/heap"
	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/internal/nearest"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/solvers"
)

type solveFlags struct {
	problem, solver     string
	format              string
	jobs, instance      int
	params, options     []string
	time, nodes, memory string
	model               string
	seed                uint64
	asJSON              bool
}

func (a *app) solveCommand() *cobra.Command {
	var f solveFlags
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve one instance",
		Long: `Solve runs one solver on one instance, checks the schedule, and prints it with its
objective and what is proved about it. FILE holds JSON, or what --format says;
- is standard input.
Ctrl-C prints the best schedule so far.`,
		Example: `  schedlab solve instance.json
  schedlab solve instance.json --solver exact --time-limit 5m --json
  schedlab solve instance.json --solver ga3 --option generations=300 --seed 7`,
		Args: needs("an instance file, or - for standard input"),
		RunE: func(command *cobra.Command, args []string) error { return a.solve(command.Context(), args[0], &f) },
	}
	flags := command.Flags()
	flags.StringVar(&f.problem, "problem", "", "the problem's `id`, if the file does not name it")
	flags.StringVar(&f.format, "format", "", "the file's `format`: "+strings.Join(jobfile.Formats(), ", ")+" (default json)")
	flags.IntVar(&f.jobs, "n", 0, "the `number` of jobs in an instance; orlib-wt needs it")
	flags.IntVar(&f.instance, "instance", 0, "the `number`, from 1, of the instance to solve, if the file holds several")
	flags.StringArrayVar(&f.params, "param", nil, "a parameter of the instance, as `key=value`; may be repeated")
	flags.StringVar(&f.solver, "solver", "auto", "the solver's `name`")
	flags.StringArrayVar(&f.options, "option", nil, "an option of the solver, as `key=value`; may be repeated")
	flags.StringVar(&f.time, "time-limit", "", "a `time` such as 100ms or 5m (default 10s for auto, else none)")
	flags.StringVar(&f.nodes, "node-limit", "", "a `number` such as 1e9 (default none)")
	flags.StringVar(&f.memory, "memory-limit", "", "a `size` such as 512MB (default 4GB)")
	flags.Uint64Var(&f.seed, "seed", 1, "the `seed` of a randomised solver")
	flags.StringVar(&f.model, "write-model", "", "write the solver's model to an LP `file`, or - for standard output, and solve nothing")
	flags.BoolVar(&f.asJSON, "json", false, "print the result as JSON")
	return command
}

func (a *app) solve(ctx context.Context, path string, f *solveFlags) error {
	reading := dieOnInterrupt(ctx)
	problem, in, err := a.readInstance(path, f)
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
	heap.Limit(request.Limits.Memory)
	result, err := problem.Solve(ctx, in, request)
	if err != nil {
		return usage(err)
	}
	err = writeTo("", func(w io.Writer) error {
		if f.asJSON {
			return json.NewEncoder(w).Encode(result)
		}
		return writeResult(w, problem, in, &result)
	})
	if result.Status == solvers.Failed {
		err = errors.Join(err, fmt.Errorf("solver %s failed: %s", result.Solver, result.Message))
	}
	return cmp.Or(err, context.Cause(ctx))
}

// writeModel touches the file only once the whole model is there.
func writeModel(ctx context.Context, path string, problem *solvers.Problem, in *solvers.Instance, request solvers.Request) error {
	defer dieOnInterrupt(ctx)()
	var model bytes.Buffer
	if err := problem.WriteModel(&model, in, request); err != nil {
		return usagef("--write-model: %v", err)
	}
	return writeTo(path, func(w io.Writer) error {
		_, err := model.WriteTo(w)
		return err
	})
}

func (a *app) readInstance(path string, f *solveFlags) (*solvers.Problem, *solvers.Instance, error) {
	if f.jobs < 0 {
		return nil, nil, fmt.Errorf("--n %d: the number of jobs must be positive", f.jobs)
	}
	options := jobfile.Options{Problems: a.problems, Problem: f.problem, Format: f.format, Jobs: f.jobs, Params: map[string]float64{}}
	for _, pair := range f.params {
		key, text, _ := strings.Cut(pair, "=")
		x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil {
			return nil, nil, fmt.Errorf("--param %s: write a name, = and a number, as in machines=3", pair)
		}
		options.Params[strings.TrimSpace(key)] = x
	}
	var data []byte
	var err error
	if path == "-" {
		path = "standard input"
		data, err = io.ReadAll(os.Stdin)
	} else {
		data, err = os.ReadFile(path)
	}
	if err != nil {
		return nil, nil, err
	}
	instances, err := jobfile.Read(path, data, options)
	if err != nil {
		return nil, nil, err
	}
	if f.instance < 0 || f.instance > len(instances) {
		return nil, nil, fmt.Errorf("--instance %d: the instances of %s are numbered 1 to %d", f.instance, path, len(instances))
	}
	if f.instance > 0 {
		instances = instances[f.instance-1 : f.instance]
	}
	if len(instances) > 1 {
		return nil, nil, fmt.Errorf("%s holds %d instances, and solve takes one; pick it with --instance, or to solve them all, name the file under files: in a spec", path, len(instances))
	}
	problem, err := setting.Problem(a.problems, instances[0].Problem)
	return problem, instances[0], err
}

func (f *solveFlags) request(problem *solvers.Problem) (solvers.Request, error) {
	request := solvers.Request{Solver: strings.ToLower(f.solver), Seed: f.seed, Options: solvers.Values{}}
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
