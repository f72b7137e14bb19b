package bound

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/formula/internal/analysis"
	"github.com/schedlab/schedlab/solvers/formula/internal/interval"
	"github.com/schedlab/schedlab/solvers/formula/internal/model"
	"github.com/schedlab/schedlab/solvers/internal/dual"
)

// Capacity is the Lagrangian relaxation of one machine's capacity, after Fisher (1981). For any λ(t) ≥ 0,
// with Λ its integral, the jobs that remain at time t cost at least
//
//	Σⱼ min over starts S ≥ t of (cⱼ(S) + Λ(S + pⱼ) − Λ(S)) − (Λ(∞) − Λ(t)).
//
// No duration is rounded, so unlike a [Relaxation] it loses little if the times have no useful unit.
type Capacity struct {
	*analysis.Facts
	// λ is constant within each period, and 0 outside them. cumulative has Λ at their edges.
	periods            grid
	lambda, cumulative []float64
	// least holds, for each cell and then each job, its term if the machine is free in that cell or later.
	cells grid
	least []float64
	// margin covers the rounding of the bound's sum.
	margin float64
}

// A choice is a job's cost if it has the machine from one time to another.
type choice struct{ cost, from, to float64 }

// NewCapacity fits λ for a sum of costs that need not be passed, and makes a table of about so many entries.
// It returns nil if durations depend on the schedule, if the formulas' ranges are too wide, or at a limit.
func NewCapacity(f *analysis.Facts, entries int, target float64, budget *solvers.Budget) *Capacity {
	const mostPeriods, samples = 96, 6
	cells := entries / f.Jobs
	periods := min(cells/samples, mostPeriods)
	if periods < 2 || f.Machines > 1 || f.Passes > 1 || !f.Duration.Fixed() || !f.Free.IsFinite() || math.IsInf(target, 0) {
		return nil
	}
	c, b := &Capacity{Facts: f, lambda: make([]float64, periods), cumulative: make([]float64, periods+1)}, f.Box(0)
	busy := interval.Empty()
	for b.Job = range f.Jobs {
		f.Place(b)
		busy = busy.Hull(interval.Between(b.Start.Lo, b.End.Hi))
	}
	if !busy.IsFinite() {
		return nil
	}
	if c.periods, c.cells = newGrid(busy, periods, false), newGrid(busy, cells, false); c.cells.cells == 1 || c.periods.cells == 1 {
		return nil
	}
	choices := make([][]choice, f.Jobs)
	for b.Job = range choices {
		for i := range periods * samples {
			b.Free = interval.Point(min(busy.Lo+float64(i)*c.periods.width/samples, f.Free.Hi))
			cost, before, ok := c.place(b)
			if x := (choice{cost, b.Start.Lo - before, b.End.Lo}); ok && (len(choices[b.Job]) == 0 || x != choices[b.Job][len(choices[b.Job])-1]) {
				choices[b.Job] = append(choices[b.Job], x)
			}
		}
		if len(choices[b.Job]) == 0 || budget.Stopped() {
			return nil
		}
	}
	x := make([]float64, periods)
	dual.Ascent{
		Evaluate: func(x, subgradient []float64) (float64, bool) {
			return c.evaluate(choices, x, subgradient), budget.Node()
		},
		Target: func() float64 { return target },
		Basis:  func(period, k int) float64 { return math.Pow(0.9, math.Abs(float64(period-k))) },
		Steps:  15 * periods, Patience: 2 * periods, Progress: 0.02,
	}.Run(x)
	for i := range x {
		x[i] = max(x[i], 0)
	}
	if c.set(x); !c.tabulate(b, budget) {
		return nil
	}
	return c
}

// place returns the least cost and setup of the box's job, and reports whether it may run there.
func (c *Capacity) place(b *model.Box) (cost, setup float64, ok bool) {
	c.Place(b)
	return c.Range(c.Cost, b).Lo, max(c.Range(c.Setup, b).Lo, 0), !(c.Range(c.Violation, b).Lo > 0)
}

func (c *Capacity) set(lambda []float64) {
	for i, x := range lambda {
		c.lambda[i], c.cumulative[i+1] = x, c.cumulative[i]+x*c.periods.width
	}
}

func (c *Capacity) edge(period int) float64 {
	return c.periods.span.Lo + float64(period)*c.periods.width
}

// integral is Λ.
func (c *Capacity) integral(t float64) float64 {
	i := c.periods.index(t)
	if within := t - c.edge(i); within > c.periods.width {
		return c.cumulative[i+1]
	} else if within > 0 {
		return c.cumulative[i] + c.lambda[i]*within
	}
	return c.cumulative[i]
}

// evaluate estimates the bound from each job's choices, and sets the subgradient: each period's load, less
// its length. Idle time fills a period whose λ is negative, which draws that back to 0.
func (c *Capacity) evaluate(choices [][]choice, lambda, subgradient []float64) (bound float64) {
	c.set(lambda)
	for i, x := range lambda {
		if subgradient[i] = 0; x >= 0 {
			bound, subgradient[i] = bound-x*c.periods.width, -c.periods.width
		}
	}
	for _, own := range choices {
		best, least := own[0], math.Inf(1)
		for _, x := range own {
			if value := x.cost + c.integral(x.to) - c.integral(x.from); value < least {
				best, least = x, value
			}
		}
		for i := c.periods.index(best.from); i <= c.periods.index(best.to); i++ {
			subgradient[i] += max(min(best.to, c.edge(i+1))-max(best.from, c.edge(i)), 0)
		}
		bound += least
	}
	return bound
}

// tabulate reports whether it has filled in least with proper values.
func (c *Capacity) tabulate(b *model.Box, budget *solvers.Budget) bool {
	c.least = slices.Repeat([]float64{math.Inf(1)}, (c.cells.cells+1)*c.Jobs)
	size := 0.0
	for cell := c.cells.cells - 1; cell >= 0 && !budget.Stopped(); cell-- {
		row := c.least[cell*c.Jobs:]
		copy(row[:c.Jobs], row[c.Jobs:])
		if b.Free = c.cells.cell(cell); cell == 0 {
			b.Free.Lo = c.Free.Lo
		}
		for b.Job = range c.Jobs {
			if cost, setup, ok := c.place(b); ok {
				if row[b.Job] = min(row[b.Job], cost+c.cheapest(b.Start, setup, b.Duration.Lo)); row[b.Job] <= math.MaxFloat64 {
					size = max(size, math.Abs(row[b.Job]))
				}
			}
		}
	}
	// Times are added as decimals, so a job may be shorter than its duration by their last bits.
	n := float64(c.Jobs)
	c.margin = 1e-15*n*n*size + 1e-11*n*slices.Max(c.lambda)*c.periods.span.Hi
	return !budget.Stopped() && c.margin <= math.MaxFloat64 && !slices.ContainsFunc(c.least, math.IsNaN)
}

// cheapest returns the least that Λ rises from before some start to after it. That is linear in the start
// until either end meets a period's edge.
func (c *Capacity) cheapest(starts interval.Interval, before, after float64) float64 {
	rise := func(start float64) float64 { return c.integral(start+after) - c.integral(start-before) }
	least := min(rise(starts.Lo), rise(starts.Hi))
	for _, shift := range [...]float64{-before, after} {
		for i := c.periods.index(starts.Lo + shift); i <= c.periods.index(starts.Hi+shift)+1; i++ {
			if start := c.edge(i) - shift; starts.Lo < start && start < starts.Hi {
				least = min(least, rise(start))
			}
		}
	}
	return least
}

// After returns a lower bound on the costs of the jobs of rest, once the others have ended.
func (c *Capacity) After(free float64, rest []int) float64 {
	row, sum := c.least[c.cells.index(free)*c.Jobs:], c.integral(free)-c.cumulative[len(c.lambda)]-c.margin
	for _, job := range rest {
		sum += row[job]
	}
	return sum
}
