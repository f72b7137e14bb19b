package milp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/child"
)

// The files of a run, in a folder of its own.
const modelFile, optionsFile, logFile, solutionFile = "model.lp", "options.txt", "log.txt", "solution.txt"

// improvingFile gets each better solution from a HiGHS that will be killed.
const improvingFile = "improving.txt"

const (
	// Tolerance is what the solvers are told to allow in integrality and feasibility. It is
	// absolute, so a model should have variables near 1 and an optimum well above 1.
	Tolerance = 1e-9
	// tolerance is the same as text.
	tolerance = "1e-9"
	// boundMargin is taken off every bound, for those tolerances and the cutoff increment.
	boundMargin = 2e-8
	// grace is how long an interrupted solver has to write its incumbent.
	grace = 300 * time.Millisecond
)

// An Outcome is what a solver found.
type Outcome struct {
	// Values is the best solution, or nil. Binaries are exactly 0 or 1; the others have
	// about eight digits.
	Values []float64
	// Bound is a lower bound on the optimum, or −∞.
	Bound float64
	// Finished says that the search ran to its end.
	Finished bool
	// Infeasible says that it found a model that may have no solution to have none.
	Infeasible bool
	// Remark tells the user of a stop that is neither that nor a limit's usual one.
	Remark string
	// Version is the one that the program printed, or empty.
	Version string
}

// limits are those of one run; zero is none.
type limits struct {
	time  time.Duration
	nodes int64
	// cpu says that the time is CPU time.
	cpu bool
}

// Solve solves a model within the budget, and charges the program's work to it. A solver that
// crashes, or denies the optimum of a model that is known to have one, gives an error.
func (p Program) Solve(b *solvers.Budget, m *Model) (_ Outcome, err error) {
	nothing := Outcome{Bound: math.Inf(-1)}
	l := limits{cpu: b.CPUClock()}
	if left, limited := b.NodesLeft(); limited {
		if left == 0 {
			b.Charge(solvers.Spent{Limit: solvers.NodeLimit})
			return nothing, nil
		}
		l.nodes = min(left, math.MaxInt32)
	}
	dir, err := os.MkdirTemp("", "schedlab-milp-")
	if err != nil {
		return nothing, fmt.Errorf("%w; set TMPDIR to a folder that can be written", err)
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()

	if err := writeModel(b.Context(), filepath.Join(dir, modelFile), m); err != nil && b.Context().Err() == nil {
		return nothing, err
	}
	if b.Context().Err() != nil {
		return nothing, nil
	}
	if left, limited := b.Remaining(); limited {
		// The solver looks at its clock only now and then, and has yet to write its answer.
		l.time = max(left-min(left/4, 300*time.Millisecond+left/50), time.Millisecond)
	}
	start := time.Now()
	exit, err := p.run(b, dir, l)
	if err != nil {
		return nothing, fmt.Errorf("cannot run %s: %w", p, err)
	}
	wall := time.Since(start)
	took := wall
	if l.cpu {
		took = exit.CPU
	}
	late := l.time > 0 && took >= l.time || exit.OutOfCPU

	r, err := p.read(dir, exit, late)
	spent := solvers.Spent{Nodes: r.nodes, CPU: exit.CPU, PeakBytes: exit.PeakBytes}
	if r.values != nil && r.found >= 0 {
		found := r.found
		if _, wallOnly := p.dialect.(highs); wallOnly {
			found *= took.Seconds() / wall.Seconds()
		}
		spent.SinceBest = took - time.Duration(found*1e9)
	}
	switch {
	case exit.OutOfMemory || r.end == outOfMemory:
		spent.Limit = solvers.MemoryLimit
	case r.end == outOfTime || late && r.end != optimal:
		spent.Limit = solvers.TimeLimit
	case r.end == outOfNodes && l.nodes > 0 && !exit.Stopped:
		spent.Limit = solvers.NodeLimit
	}
	b.Charge(spent)
	if err != nil {
		return nothing, fmt.Errorf("%s %w", p, err)
	}

	if r.end == noOptimum && m.MayBeInfeasible {
		return Outcome{Bound: math.Inf(-1), Finished: true, Infeasible: true, Version: r.version}, nil
	} else if r.end == noOptimum {
		return nothing, fmt.Errorf("%s ended with %q on a model that has an optimum; the instance's numbers may differ too much in size", p, r.status)
	}
	outcome := Outcome{Bound: r.bound - boundMargin, Finished: r.end == optimal, Version: r.version}
	switch {
	case r.end == killed && r.values == nil:
		outcome.Remark = p.String() + " was killed before it wrote a solution"
	case r.end != optimal && spent.Limit == "" && !exit.Stopped:
		outcome.Remark = fmt.Sprintf("%s ended with %q", p, r.status)
	}
	if r.values != nil {
		if outcome.Values, err = m.arrange(r.values); err != nil {
			return nothing, fmt.Errorf("%s %w", p, err)
		}
	}
	return outcome, nil
}

func (p Program) run(b *solvers.Budget, dir string, l limits) (child.Exit, error) {
	args, options := p.dialect.command(l)
	if err := os.WriteFile(filepath.Join(dir, optionsFile), []byte(options), 0o600); err != nil {
		return child.Exit{}, err
	}
	log, err := os.Create(filepath.Join(dir, logFile))
	if err != nil {
		return child.Exit{}, err
	}
	command := child.Command{Path: p.path, Args: args, Dir: dir, Stdout: log, Stderr: log, Memory: b.Memory(), Grace: grace}
	if left, limited := b.Remaining(); limited && l.cpu {
		command.CPU = max(left, 1)
	}
	// CBC does not flush its log, so a kill would lose its last bound. stdbuf becomes the program that it starts.
	if stdbuf, err := exec.LookPath("stdbuf"); err == nil && runtime.GOOS == "linux" {
		command.Path, command.Args = stdbuf, append([]string{"-oL", p.path}, args...)
	}
	exit, err := child.Run(b.Context(), command)
	return exit, errors.Join(err, log.Close())
}

// read reads what a run left behind. It is late if the solver's own time limit had passed.
func (p Program) read(dir string, exit child.Exit, late bool) (report, error) {
	data, err := os.ReadFile(filepath.Join(dir, logFile))
	if err != nil {
		return report{}, fmt.Errorf("left no log: %w", err)
	}
	log := string(data)
	r := p.dialect.readLog(log)
	r.version = versionIn(log)
	if r.end == outOfMemory {
		return r, nil // HiGHS counts that as an error, and exits with 255
	}
	if exit.Killed() {
		return r, fmt.Errorf("%w (%s)", child.ErrKilled, exit.State)
	}
	logged := r
	solution, err := os.ReadFile(filepath.Join(dir, solutionFile))

	// HiGHS has exit status 1 at a limit; CBC has 0 whatever happens.
	if code := exit.State.ExitCode(); code != 0 && code != 1 || errors.Is(err, fs.ErrNotExist) || exit.Stopped && len(solution) == 0 {
		if !exit.Stopped {
			return r, fmt.Errorf("gave no answer (%s); its log ends: %s", exit.State, ending(log))
		}
		r.end = killed // and a solution file may be half written
		if improving, err := os.ReadFile(filepath.Join(dir, improvingFile)); err == nil {
			r.values = lastImproving(string(improving))
		}
		return r, nil
	}
	if err == nil {
		err = p.dialect.readSolution(string(solution), &r)
	}
	switch {
	case err != nil:
		return r, fmt.Errorf("gave an answer that cannot be used: %w; its log ends: %s", err, ending(log))
	case !exit.Stopped && r.signalled:
		return r, fmt.Errorf("%w (signal: interrupt)", child.ErrKilled)
	case (late || exit.Stopped) && (r.end == optimal || r.end == noOptimum):
		// CBC can take a linear program that was cut short for an infeasible one.
		r.end, r.bound = interrupted, logged.bound
	}
	return r, nil
}

// arrange puts named values in the model's order. Those left out are zero.
func (m *Model) arrange(named map[string]float64) ([]float64, error) {
	values, known := make([]float64, len(m.variables)), 0
	for i, v := range m.variables {
		x, given := named[v.name]
		if given {
			known++
		}
		if values[i] = x; v.binary {
			if values[i] = min(max(math.Round(x), 0), 1); math.Abs(x-values[i]) > 1e-4 {
				return nil, fmt.Errorf("gave the binary variable %s the value %v", v.name, x)
			}
		}
	}
	if known < len(named) {
		return nil, errors.New("gave values to variables that the model does not have")
	}
	return values, nil
}

func writeModel(ctx context.Context, path string, m *Model) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(m.Write(cancellable{ctx, file}), file.Close())
}

// A cancellable writer keeps a large model from outlasting a short time limit.
type cancellable struct {
	ctx context.Context
	to  io.Writer
}

func (c cancellable) Write(data []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.to.Write(data)
}
