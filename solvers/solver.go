package solvers

import (
	"fmt"
	"io"
)

// A Solver is one method for one problem.
type Solver struct {
	// Name is in lower case, such as "ga3".
	Name string
	// Summary describes the method in one line.
	Summary string
	// Revision is part of each task's identity. Raise it when the solver's answers
	// change, so that stored results are computed again.
	Revision int
	// Random says that the answer depends on the seed. Such a solver is run as often
	// as a spec's "runs" says; any other gets seed 0, and is run once.
	Random  bool
	Options []Option
	// Solve returns the best that it finds before its budget stops it. An error makes
	// the result [Failed]; a limit is no error.
	Solve func(Call) (Answer, error)
	// Missing, if set, says why the solver cannot run on this machine with these
	// options, and what to install; or it returns nil. A worker declines the solver's
	// tasks then. The options are as in a [Call].
	Missing func(Values) error
	// WriteModel, if set, writes the mathematical model that Solve would solve. Its
	// arguments are as in a [Call]. It must work even if something is Missing.
	WriteModel func(io.Writer, *Instance, Values) error
}

// Obstacle returns why the solver cannot run on this machine with these options, or nil.
func (s *Solver) Obstacle(options Values) error {
	options, err := resolve(s.Options, options)
	if err != nil || s.Missing == nil {
		return err
	}
	return s.Missing(options)
}

// WriteModel writes the model that the request's solver has for an instance.
func (p *Problem) WriteModel(w io.Writer, in *Instance, req Request) error {
	solver, call, err := p.prepare(in, req)
	if err != nil {
		return err
	}
	if solver.WriteModel != nil {
		return solver.WriteModel(w, call.Instance, call.Options)
	}
	for _, other := range p.Solvers {
		if other.WriteModel != nil {
			return fmt.Errorf("solver %s has no model to write; choose the solver %s", solver.Name, other.Name)
		}
	}
	return fmt.Errorf("no solver of problem %s has a model to write", p.ID)
}

// A Call is all that a solver is given.
type Call struct {
	// Instance is valid, with its defaults filled in.
	Instance *Instance
	// Options are valid, with their defaults filled in.
	Options Values
	Rand    *Rand
	Budget  *Budget
	// Start, if set, is an order of the jobs from which a solver of package sequence starts,
	// in place of the problem's own.
	Start []int
	// Improved is told the objective of each better schedule as the solver finds it, which gives
	// [Result.SecondsToBest] and the trace. It ignores any that is no better; NaN stands for a better one
	// of unknown objective. An answer that it was not told of counts as found at the end.
	// [Problem.Solve] always sets it.
	Improved func(objective float64)
}

// An Answer is what a solver claims. The objective is not among the claims: the
// problem's checker computes it.
type Answer struct {
	// Schedule is nil if the solver found none.
	Schedule Schedule
	// Bound, if set, is a lower bound on the objective of every schedule.
	Bound *float64
	// Optimal says that the solver proved that no schedule is better, by more than
	// the relative [Tolerance] of what a schedule can change; see [Score.Fixed].
	Optimal bool
	// Infeasible says that the solver proved that there is no schedule.
	Infeasible bool
	// Message, if set, is a remark for the user.
	Message string
}
