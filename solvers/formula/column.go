package formula

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/formula/internal/plain"
	"github.com/schedlab/schedlab/solvers/formula/internal/syntax"
)

// Column returns, for each job, the value of a formula of the instance's fields and parameters.
// The instance may be of any problem.
func Column(text string, in *solvers.Instance) ([]float64, error) {
	names := syntax.Names{Fields: slices.Sorted(maps.Keys(in.Columns)), Params: slices.Sorted(maps.Keys(in.Params))}
	root, err := syntax.Parse(text, syntax.Generator, names)
	if err != nil {
		return nil, err
	}
	for n := range root.All() {
		if n.Op == syntax.Draw {
			return nil, fmt.Errorf("%s draws random numbers, which only generate may do", n.Name)
		}
	}
	e, column := plain.New(dataOf(in)), make([]float64, in.Len())
	for job := range column {
		x, err := e.Value(syntax.Formula{Node: root}, job)
		if err != nil {
			return nil, errors.Unwrap(err)
		}
		column[job] = tidy(x)
	}
	return column, nil
}

// Scalar reads a formula of some named numbers, of which n is the number of jobs. It returns the
// names that the formula uses, and the function that gives its value for theirs.
func Scalar(text string, names []string) (used []string, value func(map[string]float64) (float64, error), err error) {
	root, err := syntax.Parse(text, syntax.Constant, syntax.Names{Params: names})
	if err != nil {
		// The parser's own remedies for a name are those for a problem file.
		if mistake, _, _ := strings.Cut(err.Error(), ";"); strings.HasPrefix(mistake, "unknown name") {
			err = fmt.Errorf("%s; choose from %s", mistake, strings.Join(names, ", "))
		}
		return nil, nil, err
	}
	for n := range root.All() {
		if n.Op == syntax.Size || n.Op == syntax.Param {
			used = append(used, cmp.Or(n.Name, "n"))
		}
	}
	return used, func(values map[string]float64) (float64, error) {
		x, err := plain.New(syntax.Data{Jobs: int(values["n"]), Params: values}).Value(syntax.Formula{Node: root}, plain.NoJob)
		return tidy(x), errors.Unwrap(err)
	}, nil
}
