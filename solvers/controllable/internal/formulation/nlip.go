package formulation

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
	"github.com/schedlab/schedlab/solvers/controllable/internal/timing"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/milp"
)

// firstTangents is the number of tangents that each job starts with.
const firstTangents = 9

// NLIP returns the solver "nlip": the model with continuous durations, Eq. 2–11. Its
// tooling cost is convex, so the outer approximation of Duran and Grossmann (1986) finds
// its global optimum.
func NLIP() solvers.Solver {
	return milp.Solver(solvers.Solver{
		Name:     "nlip",
		Summary:  "the paper's non-linear model, solved by outer approximation with CBC or HiGHS",
		Revision: 2,
		Options: []solvers.Option{{
			Name: "tolerance", Default: "1e-6", Range: solvers.AtLeast(1e-9).AtMost(1),
			Help: "the share of the cost by which the tangents may fall short at the end",
		}},
	}, solveNonlinear)
}

// An outer approximation has tangents in place of each job's tooling cost. They lie
// below it, so its optimum bounds the continuous model's, and that bounds the grid's.
type outer struct {
	*disjunctive
	in *machining.Instance
	// tooling[j] lies on or above the tangents at the durations touches[j].
	tooling []milp.Variable
	touches [][]float64
}

func newOuter(in *machining.Instance, u milp.Units) *outer {
	m := &outer{disjunctive: newDisjunctive(in, u), in: in, touches: make([][]float64, len(in.Jobs))}
	for j := range in.Jobs {
		job := &in.Jobs[j]
		longest := in.Duration(j, job.Steps)
		m.tooling = append(m.tooling, m.Continuous(name("tool", j), 1, u.Coefficient(wear(job, longest)), math.Inf(1)))
		for i := range firstTangents {
			m.touch(j, job.PMin*math.Pow(longest/job.PMin, float64(i)/(firstTangents-1)))
		}
	}
	return m
}

// touch adds job j's tangent at duration x, and reports whether that changed the model.
func (m *outer) touch(j int, x float64) bool {
	job := &m.in.Jobs[j]
	x = m.clamp(j, x)
	height := wear(job, x) / m.Cost
	slope := job.Exponent * height / (x / m.Time)
	// A solver would take a very small slope for zero, which lifts the tangent above the curve.
	usable := -slope > 1e-7 && -slope < m.MaxCoefficient
	if job.Steps == 0 || !usable || slices.ContainsFunc(m.touches[j], func(old float64) bool { return math.Abs(old-x) < 1e-6*x }) {
		return false
	}
	m.touches[j] = append(m.touches[j], x)
	m.Require(name("tangent", j)+"_"+strconv.Itoa(len(m.touches[j])),
		[]milp.Term{milp.Plus(m.tooling[j]), {Times: -slope, Of: m.p[j]}}, milp.AtLeast, height*(1-job.Exponent))
	return true
}

func (m *outer) clamp(j int, x float64) float64 {
	return min(max(x, m.in.Jobs[j].PMin), m.in.Duration(j, m.in.Jobs[j].Steps))
}

// refine adds tangents, and reports whether the model is worth solving again: unless it
// was within the allowance at the solution, and already exact at the schedule's durations.
func (m *outer) refine(values []float64, schedule solvers.Schedule, allowance float64) bool {
	changed, shortfall := false, 0.0
	for _, slot := range schedule {
		// The continuous optimum of an order lies near its optimum on the grid.
		for quarter := -4; quarter <= 4; quarter++ {
			changed = m.touch(slot.Job, slot.End-slot.Start+float64(quarter)*m.in.Step/4) || changed
		}
	}
	for j, p := range m.p {
		shortfall += wear(&m.in.Jobs[j], m.clamp(j, values[p]*m.Time)) - values[m.tooling[j]]*m.Cost
	}
	if shortfall > allowance {
		for j, p := range m.p {
			changed = m.touch(j, values[p]*m.Time) || changed
		}
	}
	return changed
}

func solveNonlinear(call solvers.Call, program milp.Program) (solvers.Answer, error) {
	in := machining.New(call.Instance)
	if tooLarge := checkJobs(in); tooLarge != nil {
		return milp.TooLarge(tooLarge), nil
	}
	size := magnitudes(in)
	m := newOuter(in, size.Units())
	var best solvers.Schedule
	cost, bound, version := math.Inf(1), math.Inf(-1), ""
	for {
		outcome, err := program.Solve(call.Budget, &m.Model)
		if err != nil {
			return solvers.Answer{}, err
		}
		bound = max(bound, outcome.Bound*m.Cost)
		version = cmp.Or(version, outcome.Version) // a limit may end the last round before it starts
		var schedule solvers.Schedule
		if outcome.Values != nil {
			schedule = timing.Best(in, m.order(outcome.Values))
			if best == nil || in.Cost(schedule) < cost {
				best, cost = schedule, in.Cost(schedule)
				size.Known = min(size.Known, cost)
				anytime.Reporter(call.Improved).Report(cost)
			}
		} else if best != nil {
			outcome.Remark = "" // it concerns only this round's solution
		}
		answer := size.Certify(solvers.Answer{Schedule: best, Message: outcome.Remark}, cost, bound)
		if answer.Optimal || answer.Bound == nil || !outcome.Finished {
			return program.Sign(answer, version), nil
		}
		if !m.refine(outcome.Values, schedule, call.Options.Float("tolerance")*size.Known) {
			answer.Message = "the model with continuous durations is solved; its optimum lies below this schedule's cost on the grid"
			return program.Sign(answer, version), nil
		}
	}
}
