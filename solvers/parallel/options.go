package parallel

import (
	"fmt"

	"github.com/schedlab/schedlab/solvers"
)

// largestSize is the paper's largest n. Default step counts grow with n up to it and no
// further, since making a move takes time in proportion to n as well.
const largestSize = 5000

// An effort is a count of moves that by default grows with the number of jobs.
type effort struct {
	name, help string
	perJob     int
}

func (e effort) option() solvers.Option {
	return count(e.name, fmt.Sprintf("%s; if unset, %d·min(n, %d)", e.help, e.perJob, largestSize), "", solvers.AtLeast(0))
}

func (e effort) steps(c solvers.Call) int {
	if c.Options.Has(e.name) {
		return c.Options.Int(e.name)
	}
	return e.perJob * min(c.Instance.Len(), largestSize)
}

func count(name, help, value string, r solvers.Range) solvers.Option {
	return solvers.Option{Name: name, Help: help, Kind: solvers.Integer, Default: value, Range: r}
}

func share(name, help, value string) solvers.Option {
	return solvers.Option{Name: name, Help: help, Default: value, Range: solvers.AtLeast(0).AtMost(1)}
}
