package model

import (
	"math"
	"slices"
)

// ofNeighbours reports whether a formula depends only on a job and the one before it. It may ask
// whether the job is the first, but nothing more of its position.
func (e *Expr) ofNeighbours() bool {
	if e.Uses&^(Job|Prev|Position) != 0 {
		return false
	}
	if e.Uses == Position {
		later := e.byPosition[min(2, len(e.byPosition)):]
		return e.byPosition != nil && !slices.ContainsFunc(later, func(x float64) bool { return x != later[0] })
	}
	return !slices.ContainsFunc(e.args, func(arg *Expr) bool { return !arg.ofNeighbours() })
}

// mostNeighbours is the most jobs whose setups are tabulated.
const mostNeighbours = 1000

// Setups returns a row for each job, and a last for none, of the setups of the jobs after it. It
// returns nil unless they depend on the job before and on nothing else of the schedule.
func (m *Model) Setups() [][]float64 {
	if m.Setup.Uses&Prev == 0 || !m.Setup.ofNeighbours() || m.Jobs > mostNeighbours {
		return nil
	}
	rows := make([][]float64, m.Jobs+1)
	for prev := range rows {
		f := &Frame{Prev: prev, Position: 2}
		if rows[prev] = make([]float64, m.Jobs); prev == m.Jobs {
			f.Prev, f.Position = NoJob, 1
		}
		for f.Job = range m.Jobs {
			if f.Job == prev {
				continue
			}
			setup := m.setup(f)
			if !(setup >= 0 && setup <= math.MaxFloat64) || f.Improper {
				return nil
			}
			rows[prev][f.Job] = setup
		}
	}
	return rows
}
