package search

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
)

// Cooling is a geometric schedule for a temperature or a threshold.
type Cooling struct {
	// Start is the level of the first phase, in units of the objective. Each later
	// phase has Factor times the level of the one before.
	Start, Factor float64
	// Steps is the number of moves tried in all, shared evenly among the phases.
	Steps, Phases int
	// Reheats is how often the level returns to Start, for as many Phases again.
	Reheats int
	// Patience, unless 0, ends the search when that many moves in a row leave the cost as it is.
	Patience int
}

// cool takes each random move whose delta is within the allowance for the level.
func cool[Move any](c Cooling, s Solution[Move], rng *solvers.Rand, budget *solvers.Budget, allowance func(level float64) float64) {
	t, levels, unchanged := newTracker(s), c.counted(), 0
	if c.Steps == Unlimited {
		levels, c.Patience = c.spread(budget), 0
	}
	for {
		level, steps := levels()
		if steps <= 0 {
			return
		}
		for range steps {
			if !budget.Node() {
				return
			}
			move, limit := s.Draw(rng), allowance(level)
			unchanged++
			if delta := s.Delta(move, limit); delta <= limit {
				t.take(move)
				if delta != 0 {
					unchanged = 0
				}
			}
			if c.Patience > 0 && unchanged == c.Patience {
				return
			}
		}
	}
}

// A schedule returns the next level, and the steps to make at it. It ends with no steps.
type schedule func() (level float64, steps int)

// counted shares the steps evenly among the phases.
func (c Cooling) counted() schedule {
	level, left, phases := c.Start, c.Steps, c.Phases*(1+c.Reheats)
	return func() (float64, int) {
		if phases <= 0 {
			return 0, 0
		}
		if level *= c.Factor; phases%c.Phases == 0 {
			level = c.Start
		}
		steps := (left + phases - 1) / phases
		left, phases = left-steps, phases-1
		return level, steps
	}
}

// spread shares what is left of the budget evenly among the phases.
func (c Cooling) spread(budget *solvers.Budget) schedule {
	const stepsPerLook = 64
	first, phases := budget.Used(), c.Phases*(1+c.Reheats)
	level, phase := c.Start, 0
	return func() (float64, int) {
		share := (budget.Used() - first) / max(1-first, 1e-9)
		if now := min(int(share*float64(phases)), phases-1); now > phase {
			level, phase = c.Start*math.Pow(c.Factor, float64(now%c.Phases)), now
		}
		return level, stepsPerLook
	}
}
