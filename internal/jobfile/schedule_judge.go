package jobfile

import (
	"cmp"
	"fmt"
	"math"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/solvers"
)

// Judge compares a file's claims with the true objective. A claim with decimals may be
// rounded; a whole number is taken at its word, since nothing shows that it was.
func (c *Claim) Judge(objective float64) (remark string, wrong error) {
	rounds := func(x float64) bool {
		decimals := Decimals(x)
		return decimals > 0 && math.Abs(x-objective) <= 0.500001*math.Pow10(-decimals)
	}
	switch x := c.Objective; {
	case x == nil:
	case math.Abs(*x-objective) <= solvers.Tolerance*cmp.Or(math.Abs(objective), 1): // a sum may miss 0 by a little
		remark = "; the claimed objective is right"
	case rounds(*x):
		remark = fmt.Sprintf("; the claimed objective, %s, is right to its %s", literal.Figure(*x), literal.Plural(Decimals(*x), "decimal"))
	default:
		return "; the claimed objective is wrong", fmt.Errorf("the claimed objective is %s, but the schedule's is %s", literal.Figure(*x), literal.Figure(objective))
	}
	if x := c.Bound; x != nil && solvers.Better(objective+solvers.Tolerance, *x) && !rounds(*x) {
		return "; the claimed bound is wrong", fmt.Errorf("the claimed lower bound, %s, lies above the schedule's own %s", literal.Figure(*x), literal.Figure(objective))
	}
	return remark, nil
}
