package optimise

import (
	"math"
	"sort"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/suffixes"
	"github.com/schedlab/schedlab/solvers/internal/timeindexed"
)

// A grid divides the time from an origin into cells, for the time-indexed search.
//
// On an exact grid the tables hold the true costs. On any other, starts and ends are
// rounded down to cells, and each entry is the least cost of all that round to it: every
// schedule then has an image that costs no more, so a bound on the tables is valid.
type grid struct {
	*incumbent
	origin, cell, cells float64
	exact               bool
	// aggregation, if above 0, lets a duration stand for the longer ones that save no more
	// than that, at the least of their costs. Few are left, and the bound loses little.
	aggregation float64
}

// span returns the times between which some optimal schedule works. A block of jobs without
// idle time may as well start at 0 or hold a job that is on time.
func (s *incumbent) span() (from, to float64) {
	first, last, work, reach := math.Inf(1), 0.0, 0.0, 0.0
	for j, job := range s.in.Jobs {
		first, last, work = min(first, job.D), max(last, job.D-job.PMin), work+s.longest(j)
		reach = max(reach, max(job.D, job.PMin)+(s.Upper-s.Fixed)/job.Tardy)
	}
	return first - work, min(last+work, reach)
}

// newGrid covers the span, with a cell to spare on each side.
func (s *incumbent) newGrid(cell float64, exact bool) grid {
	from, to := s.span()
	origin := cell * max(0, math.Floor(from/cell)-1)
	return grid{s, origin, cell, math.Ceil((to-origin)/cell) + 1, exact, 0}
}

// aggregated returns the grid with an aggregation that costs the bound half a per cent at most.
func (g grid) aggregated() grid {
	g.aggregation = 0.005 * g.Upper / float64(len(g.in.Jobs))
	return g
}

// size estimates the placements that the search will list, and the bytes that it starts with.
func (g grid) size() (placements, bytes float64) {
	room := g.Upper - g.Fixed
	bytes = 136 * g.cells
	for j := range g.in.Jobs {
		job := &g.in.Jobs[j]
		span := (g.longest(j) - job.PMin) / g.cell
		// A tardy job takes a step only if that saves more than it adds to the tardiness.
		steep := sort.Search(job.Steps, func(k int) bool {
			return job.Running(g.in.Duration(j, k))-job.Running(g.in.Duration(j, k+1)) < job.Tardy*g.in.Step
		})
		due := min(max((job.D-g.origin)/g.cell, 0), g.cells)
		early, tardy := min(due, room/job.Early/g.cell+1), min(g.cells-due, room/job.Tardy/g.cell+1)
		choices := min(span, float64(job.Steps))
		if g.aggregation > 0 {
			choices = min(choices, math.Floor((job.Running(job.PMin)-g.cheapest[j])/g.aggregation))
		}
		// The search compares a duration only with that of one cell less.
		late := choices
		if g.aggregation == 0 && g.cell >= g.in.Step*(1-1e-9) {
			late = min(choices, float64(steep)*g.in.Step/g.cell)
		}
		placements += early*(1+choices) + tardy*(1+late)
		bytes += 8 * (g.cells + span)
	}
	return placements, bytes + 32*placements
}

// table returns a job's costs above its least. It has no duration if it is shorter than a cell.
func (g grid) table(j int) timeindexed.Job {
	job := &g.in.Jobs[j]
	cells := func(k int) int {
		if g.exact {
			return int(math.Round(g.in.Duration(j, k) / g.cell))
		}
		return int(g.in.Duration(j, k) / g.cell * (1 + 2e-15)) // as for the unit, rounding is forgiven
	}
	out := timeindexed.Job{Shortest: cells(0)}
	if out.Shortest == 0 {
		return out
	}
	if job.Steps > 0 {
		out.Running = make([]float64, min(cells(job.Steps)-out.Shortest, int(g.cells))+1)
		for extra := range out.Running {
			// The longest duration of that many cells is the cheapest.
			k := sort.Search(job.Steps, func(k int) bool { return cells(k+1) > out.Shortest+extra })
			out.Running[extra] = math.Inf(1)
			if cells(k) == out.Shortest+extra {
				out.Running[extra] = max(0, job.Running(g.in.Duration(j, k))-g.cheapest[j])
			}
		}
		out.Running = g.aggregate(out.Running)
	}
	// A job that cannot be on time costs least at its earliest end.
	due, width := (max(job.D, job.PMin)-g.origin)/g.cell, 1.0
	if g.exact {
		due, width = math.Round(due), 0
	}
	out.Finishing = make([]float64, int(g.cells)+1)
	for end := range out.Finishing {
		late := float64(end) - due
		out.Finishing[end] = g.cell * max(0, job.Tardy*late, -job.Early*(late+width))
	}
	return out
}

// aggregate applies the aggregation to a job's running costs.
func (g grid) aggregate(running []float64) []float64 {
	if g.aggregation == 0 {
		return running
	}
	head, top := 0, running[0]
	for i := 1; i < len(running); i++ {
		if top-running[i] > g.aggregation {
			head, top = i, running[i]
		} else {
			running[head], running[i] = min(running[head], running[i]), math.Inf(1)
		}
	}
	return running[:head+1]
}

// run bounds the schedules on the grid, and improves the orders that the search suggests.
func (g grid) run(budget *solvers.Budget) { g.runWith(nil, budget) }

// runWith takes its first multipliers from a relaxation, if that is not nil.
func (g grid) runWith(relaxation *suffixes.Relaxation, budget *solvers.Budget) {
	if _, bytes := g.size(); g.Done(budget) || !budget.Affords(int64(min(bytes, 1<<62))) {
		return
	}
	search := timeindexed.Search{Horizon: int(g.cells), Idle: true}
	// Where all costs are multiples of one, the search counts in those and rounds bounds up.
	scale := 1.0
	if grain := g.grain() * g.cell; g.exact && g.Upper < 1e10*grain {
		scale, search.Grain = grain, 1
	}
	scaled := func(cost float64) float64 {
		if search.Grain > 0 {
			return math.Round(cost / scale)
		}
		return cost
	}
	var jobs []int
	number := make([]int, len(g.in.Jobs)) // from 1; 0 for a job that is left out
	for _, j := range g.byDueDate() {
		if budget.Stopped() {
			return
		}
		if table := g.table(j); table.Shortest > 0 {
			for end := 0; search.Grain > 0 && end < len(table.Finishing); end++ {
				table.Finishing[end] = scaled(table.Finishing[end])
			}
			jobs, search.Jobs = append(jobs, j), append(search.Jobs, table)
			number[j] = len(jobs)
			if job := &g.in.Jobs[j]; relaxation != nil {
				fixed := g.cheapest[j] + job.Tardy*max(0, job.PMin-job.D)
				search.Multipliers = append(search.Multipliers, (relaxation.Value(j)-fixed)/scale)
			}
		}
	}
	if len(jobs) == 0 {
		return
	}
	for _, slot := range g.Best {
		if number[slot.Job] > 0 {
			start, end := math.Round((slot.Start-g.origin)/g.cell), math.Round((slot.End-g.origin)/g.cell)
			search.Start = append(search.Start, timeindexed.Placement{Job: number[slot.Job] - 1, Start: int(start), End: int(end)})
		}
	}
	search.Upper = scaled(g.Upper - g.Fixed)
	search.Improve = func(suggested []int) float64 {
		// The jobs that were left out keep their positions in the incumbent.
		full := g.bestPlan().Order
		for i, j := range full {
			if number[j] > 0 {
				full[i], suggested = jobs[suggested[0]], suggested[1:]
			}
		}
		g.offerOrder(full)
		g.localSearch(g.plan(full), 1, budget)
		return scaled(g.Upper - g.Fixed)
	}
	g.Raise(g.Fixed + scale*search.Run(budget))
}
