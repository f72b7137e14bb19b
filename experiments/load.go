package experiments

import (
	"errors"

	"github.com/schedlab/schedlab/solvers"
)

// Load reads a spec and resolves it into a plan.
func Load(_ string, _ []*solvers.Problem, _ bool) (*Plan, error) {
	return nil, errors.ErrUnsupported
}

// A Paper is a published experiment whose spec is built in.
type Paper struct{ Name, Problem, Summary string }

// Papers lists the built-in specs by name.
func Papers() []Paper { return nil }
