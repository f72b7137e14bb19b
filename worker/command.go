package worker

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/external"
)

var (
	errNotAllowed = errors.New("it is a command, which a worker runs only if it was started with --allow-commands")
	errUnable     = errors.New("the worker can no longer run the solver")
)

// A command is a user's program. It runs only with the files that its tasks' identities
// stand for: in the spec's folder while that has them, and otherwise in a copy.
type command struct {
	*study.Command
	statCache statCache
}

func (c *command) program(dir string) external.Program {
	return external.Program{Args: c.Args, Dir: dir, Options: c.Options, Proves: c.Proves, Marshal: jobfile.Marshal}
}

// with returns the command with a task's own options, if it has any.
func (c *command) with(setting *pb.Setting) *command {
	if setting == nil {
		return c
	}
	own := *c.Command
	own.Options = []byte(setting.GetOptionsJson())
	return &command{&own, c.statCache}
}

// obstacle returns why the program cannot run on this machine, or nil.
func (c *command) obstacle() error {
	p, err := c.findWorkdir()
	if err == nil {
		p.cleanUp()
	}
	return err
}

func (c *command) solve(ctx context.Context, problem *solvers.Problem, in *solvers.Instance, request solvers.Request) (solvers.Result, error) {
	for restarts := 0; ; restarts++ {
		p, err := c.findWorkdir()
		if err != nil {
			return solvers.Result{}, fmt.Errorf("%w: %w", errUnable, err)
		}
		result, err := c.program(p.dir).Solve(ctx, problem, in, request)
		// Nobody can say which version gave an answer during which a file was written.
		touched := c.statCache.touched(p.dir, p.shared)
		p.cleanUp()
		switch {
		case touched == "" || ctx.Err() != nil:
			if result.Status == solvers.Failed && p.temporary != "" {
				result.Message += "\nIt ran in a copy of the files that its command and depends name; list any others that it needs in depends."
			}
			return result, err
		case restarts == maxRestarts:
			return solvers.Result{}, fmt.Errorf("%s changes whenever the program runs; a file that it writes must not be in its command or depends", touched)
		}
	}
}

// findWorkdir finds a folder in which the program can run. The caller must call cleanUp.
func (c *command) findWorkdir() (*workdir, error) {
	p := &workdir{dir: c.Dir, shared: c.Files}
	if differs := c.statCache.check(p.dir, p.shared); differs != nil {
		for _, f := range c.Files {
			if f.Content == nil && !filepath.IsAbs(f.Path) {
				return nil, fmt.Errorf("%w, and %s is too large to send, or a link; after an edit run again, and else copy the spec's folder to the same path on the worker's machine",
					differs, f.Path)
			}
		}
		var err error
		if p, err = newCopy(c.Files); err != nil {
			return nil, fmt.Errorf("cannot copy its files: %w; set TMPDIR to a folder that can be written", err)
		}
		if err := c.statCache.check(p.dir, p.shared); err != nil {
			p.cleanUp()
			return nil, fmt.Errorf("%w; after an edit run again, and else copy that file to the same path on the worker's machine", err)
		}
	}
	if _, err := c.program(p.dir).Path(); err != nil {
		p.cleanUp()
		return nil, err
	}
	return p, nil
}
