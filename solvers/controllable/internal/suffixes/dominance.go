package suffixes

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
	"github.com/schedlab/schedlab/solvers/controllable/internal/timing"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

// A dominance says which jobs need not be the last of a set. If that last job ends by the due date of
// another, i, then i can move behind it. Each job k that it passes becomes earlier, and i less early,
// which costs at most earlyₖ·xᵢ − earlyᵢ·xₖ.
//
// Ties go to the later due date and then the higher number, so of the optimal schedules, the one with
// the latest such job last, then the latest before that, and so on, is never ruled out.
type dominance struct {
	jobs []machining.Job
	// latestFirst lists the jobs in that order of preference.
	latestFirst []int
	// passing[i][k] is the most that it costs to move job i past job k.
	passing [][]float64
	// twin is the identical job that must follow each job, or the job itself.
	twin []int
}

func newDominance(jobs []machining.Job, approximations []timing.Approximation) dominance {
	d := dominance{jobs: jobs, latestFirst: order.By(len(jobs), func(j int) float64 { return jobs[j].D })}
	slices.Reverse(d.latestFirst)
	for i, job := range jobs {
		durations, _ := approximations[i].Points()
		row := make([]float64, len(jobs))
		for k := range jobs {
			if k != i {
				row[k] = float64(jobs[k].Early*slices.Max(durations)) - float64(job.Early*jobs[k].PMin)
			}
		}
		d.passing, d.twin = append(d.passing, row), append(d.twin, i+1+slices.Index(jobs[i+1:], job))
	}
	return d
}

// rest appends the jobs that are not in a set, in order of preference.
func (d *dominance) rest(set machining.Set, rest []int) []int {
	for _, j := range d.latestFirst {
		if !set.Has(j) {
			rest = append(rest, j)
		}
	}
	return rest
}

// earliestEnds sets, for each job of the rest, a time before which it need not end as their last.
// None can end before the given time anyway.
func (d *dominance) earliestEnds(set machining.Set, rest []int, from float64, ends []float64) {
	for _, j := range rest {
		if ends[j] = 0; d.twin[j] != j && !set.Has(d.twin[j]) {
			ends[j] = math.Inf(1)
		}
	}
	for rank, i := range rest {
		due, passing, worst := d.jobs[i].D, d.passing[i], 0.0
		if due < from {
			return
		}
		for _, k := range rest {
			if passing[k] > 0 {
				worst += passing[k]
			}
		}
		for other, j := range rest {
			// The margin keeps rounding from turning a tie into a gain.
			if gain := -passing[j] - worst; due > ends[j] && gain >= 0 &&
				(other > rank || gain > 1e-9*d.jobs[i].Early*d.jobs[j].PMin) {
				ends[j] = due
			}
		}
	}
}
