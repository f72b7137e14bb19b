package optimise

import (
	"gonum.org/v1/gonum/floats"

	"github.com/schedlab/schedlab/solvers/internal/units"
)

// unit returns the greatest time that divides every duration and every due date above 0,
// or 0 if none is found. Then some optimal schedule has all its times on that grid.
func (s *incumbent) unit() float64 {
	var times []float64
	for _, job := range s.in.Jobs {
		times = append(times, job.PMin, max(job.D, 0))
		if job.Steps > 0 {
			times = append(times, s.in.Step)
		}
	}
	if unit := units.Divisor(times); unit > 0 {
		return unit
	}
	floats.Scale(1/s.in.Step, times) // a step of many digits may still measure all the rest
	return units.Divisor(times) * s.in.Step
}

// grain returns a cost that divides every weight, or 0 if none is found.
func (s *incumbent) grain() float64 {
	var weights []float64
	for _, job := range s.in.Jobs {
		if job.Steps > 0 {
			return 0
		}
		weights = append(weights, job.Early, job.Tardy)
	}
	return units.Divisor(weights)
}

// costSpacing returns a cost that divides the difference between any two schedules on the unit's grid.
// It is 0 if there is none, or if rounding could hide it.
func (s *incumbent) costSpacing() float64 {
	spacing, horizon, size := s.grain()*s.unit(), s.in.Horizon(), s.Upper
	for _, job := range s.in.Jobs {
		size += (job.Early + job.Tardy) * horizon
	}
	if size < 1e12*spacing {
		return spacing
	}
	return 0
}
