// Package external runs a solver that is a program of its own, in any language. The
// protocol is in docs/own-solver.md.
package external

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/gap"
	"github.com/schedlab/schedlab/solvers/internal/trace"
)

// A Program is a command that reads an instance and prints a schedule.
type Program struct {
	// Args is the program and its arguments. No shell reads them.
	Args []string
	// Dir is the absolute path of the folder that it runs in.
	Dir string
	// Options is a JSON object to pass on, or empty.
	Options json.RawMessage
	// Proves says that its bounds are trusted, so that a schedule which meets its bound
	// is optimal, and so is its word that an instance is infeasible.
	Proves bool
	// Marshal writes an instance as a JSON object.
	Marshal func(*solvers.Problem, *solvers.Instance) ([]byte, error)
}

// Path finds the program on this machine, or says why it cannot be run.
func (p Program) Path() (string, error) {
	if len(p.Args) == 0 {
		return "", errors.New("the command is empty")
	}
	name := p.Args[0]
	if filepath.Base(name) != name {
		if !filepath.IsAbs(name) {
			name = filepath.Join(p.Dir, name)
		}
		path, err := exec.LookPath(name)
		if err != nil {
			return "", fmt.Errorf("cannot run %s: %w; make it executable, or put its interpreter before it", p.Args[0], errors.Unwrap(err))
		}
		return path, nil
	}
	path, err := exec.LookPath(name)
	if err == nil {
		return path, nil
	}
	if _, err := os.Stat(filepath.Join(p.Dir, name)); err == nil {
		return "", fmt.Errorf("%s is not on the PATH; for the file beside the spec write ./%[1]s, or put its interpreter before it", name)
	}
	return "", fmt.Errorf("%s is not on the PATH; install it, or give its path", name)
}

// Solve is [solvers.Problem.Solve] for a program, which the request's Solver names in the
// result. The times and the memory are the program's own, with its child processes'.
//
// On Linux the calling process becomes the parent of every descendant that loses its own.
func (p Program) Solve(ctx context.Context, problem *solvers.Problem, in *solvers.Instance, req solvers.Request) (solvers.Result, error) {
	in, err := problem.Complete(in)
	if err != nil {
		return solvers.Result{}, err
	}
	req.Limits.Memory = cmp.Or(req.Limits.Memory, solvers.DefaultMemory)
	input, err := p.input(problem, in, req)
	if err != nil {
		return solvers.Result{}, err
	}
	progress := &progress{problem: problem, instance: in, recorder: trace.Recorder{All: req.Trace, Time: req.Limits.Time, Nodes: req.Limits.Nodes}}
	r, err := p.run(ctx, input, progress, req.Limits)
	if err != nil {
		return solvers.Result{}, err
	}

	// Its answer passes the same checks as that of any solver of ours.
	judge := *problem
	judge.Solvers = []solvers.Solver{{Name: "program", Solve: func(solvers.Call) (solvers.Answer, error) { return r.answer(problem, in, p.Proves) }}}
	result, err := judge.Solve(ctx, in, solvers.Request{Solver: "program"})
	if err != nil {
		return result, err
	}
	result.Solver, result.Nodes, result.Limit = req.Solver, r.output.nodes, r.limit
	result.Seconds, result.CPUSeconds, result.PeakBytes = r.wall.Seconds(), r.exit.CPU.Seconds(), r.exit.PeakBytes
	result.NodesUnknown, result.SearchSeconds = !r.output.counted, r.output.seconds
	progress.finish(&result, r.took)
	if r.limit == "" && req.Limits.Nodes > 0 && result.Nodes >= req.Limits.Nodes {
		result.Limit = solvers.NodeLimit
	}
	if req.Limits.UntilLimit && result.Objective != nil && result.Limit != solvers.MemoryLimit && !r.exit.Idle {
		result.Limit = ""
	}
	if p.Proves && result.Status == solvers.Feasible && result.Bound != nil && closes(problem, in, result) {
		result.Status, result.Limit, result.Bound = solvers.Optimal, "", new(*result.Objective)
	}
	if result.Status == solvers.Infeasible {
		result.Limit = ""
	} else if ending := r.errors.String(); ending != "" && result.Objective == nil {
		// Logs and summaries show only a message's start, and a trace names its cause last.
		result.Message += "; its standard error ends: " + r.errors.lastLine()
		if ending != r.errors.lastLine() {
			result.Message += "\nAt more length:\n" + ending
		}
	}
	return result, nil
}

// closes reports whether a checked result's bound proves its schedule.
func closes(problem *solvers.Problem, in *solvers.Instance, result solvers.Result) bool {
	score, err := problem.Verify(in, result.Schedule)
	return err == nil && gap.Closed(*result.Bound, score.Objective, score.Fixed)
}

// input returns the one line that the program reads.
func (p Program) input(problem *solvers.Problem, in *solvers.Instance, req solvers.Request) ([]byte, error) {
	instance, err := p.Marshal(problem, in)
	if err != nil {
		return nil, err
	}
	rest := struct {
		// Params is for a problem that has none, whose instances leave the key out.
		Params  *struct{}       `json:"params,omitempty"`
		Seed    uint64          `json:"seed"`
		Time    *float64        `json:"time_limit"`
		Nodes   *int64          `json:"node_limit"`
		Memory  int64           `json:"memory_limit"`
		Options json.RawMessage `json:"options"`
		Clock   string          `json:"clock,omitempty"`
		Until   string          `json:"until,omitempty"`
	}{Seed: req.Seed >> 33, Memory: req.Limits.Memory, Options: p.Options} // 31 bits fit every language's integers
	if len(problem.Params) == 0 {
		rest.Params = &struct{}{}
	}
	if req.Limits.Time > 0 {
		rest.Time = new(req.Limits.Time.Seconds())
	}
	if req.Limits.Nodes > 0 {
		rest.Nodes = &req.Limits.Nodes
	}
	if req.Limits.CPUClock {
		rest.Clock = "cpu"
	}
	if req.Limits.UntilLimit {
		rest.Until = "limit"
	}
	if len(p.Options) == 0 {
		rest.Options = json.RawMessage("{}")
	}
	members, err := json.Marshal(rest)
	if err != nil {
		return nil, fmt.Errorf("the program's options: %w", err)
	}
	instance[len(instance)-1] = ','
	return append(append(instance, members[1:]...), '\n'), nil
}
