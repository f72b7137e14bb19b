package discounted

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

func wdspt() solvers.Solver {
	return solvers.Solver{
		Name:     "wdspt",
		Summary:  "weighted discounted shortest processing time first; optimal if all releases are equal",
		Revision: 1,
		Solve: func(c solvers.Call) (solvers.Answer, error) {
			m := newModel(c.Instance)
			jobs := m.wdspt()
			return solvers.Answer{Schedule: m.schedule(jobs), Bound: new(m.lowerBound(jobs)), Optimal: allEqual(m.r)}, nil
		},
	}
}

func upperBound() solvers.Solver {
	return solvers.Solver{
		Name:     "ub",
		Summary:  "Araibi's upper bound: release order until all jobs are released, then WDSPT",
		Revision: 1,
		Solve: func(c solvers.Call) (solvers.Answer, error) {
			m := newModel(c.Instance)
			return solvers.Answer{Schedule: m.schedule(m.upperBound())}, nil
		},
	}
}

func (m *model) wdspt() []int {
	jobs := order.Identity(len(m.p))
	slices.SortFunc(jobs, m.byDensity())
	return jobs
}

// srd returns the jobs by shortest release date.
func (m *model) srd() []int { return order.By(len(m.r), func(j int) float64 { return m.r[j] }) }

// specialCase returns an optimal order if one of the cases of section 3 applies, and else nil.
func (m *model) specialCase() []int {
	switch {
	case !allEqual(m.r):
		return nil
	case !allEqual(m.p): // Case 1
		return m.wdspt()
	case !allEqual(m.w): // Case 2
		return order.By(len(m.w), func(j int) float64 { return -m.w[j] })
	}
	return order.Identity(len(m.p)) // Case 3
}

func allEqual(values []float64) bool { return slices.Min(values) == slices.Max(values) }

// upperBound returns the order of section 4.
func (m *model) upperBound() []int {
	jobs := m.srd()
	t, last := 0.0, m.r[jobs[len(jobs)-1]]
	for i, j := range jobs {
		if t = later(t, m.r[j]) + m.p[j]; t >= last {
			slices.SortFunc(jobs[i+1:], m.byDensity())
			break
		}
	}
	return jobs
}

// lowerBound returns the bound of section 5 as an objective, given the WDSPT order:
// every job is released at the earliest release, and Case 1 applies.
func (m *model) lowerBound(jobs []int) float64 {
	t, sum := slices.Min(m.r), 0.0
	for _, j := range jobs {
		t += m.p[j]
		sum -= m.w[j] * math.Expm1(-m.alpha*t)
	}
	return sum
}
