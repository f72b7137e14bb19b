package controllable

import (
	"fmt"
	"math"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
)

// An encoding gives a genome its meaning (the paper's Figure 1). Gene 2j is job j's
// start, and gene 2j + 1 is its duration above p_min. Both count steps, so that jobs
// which touch are never taken to overlap by a rounding error.
type encoding struct {
	*machining.Instance
	shortest  []float64 // each p_min, in steps
	lastStart int
}

// maxGene keeps every start and end exact in a float64.
const maxGene = 1e15

func newEncoding(m *machining.Instance) (*encoding, error) {
	e := &encoding{Instance: m, shortest: make([]float64, len(m.Jobs))}
	// This is the horizon, with each term rounded up so that the jobs fit however coarse the step.
	latest, work := 0.0, 0.0
	for j, job := range m.Jobs {
		e.shortest[j] = inSteps(job.PMin, m.Step)
		latest = max(latest, math.Ceil(inSteps(job.D, m.Step)))
		work += math.Ceil(e.shortest[j]) + float64(job.Steps)
	}
	if latest+work > maxGene {
		return nil, fmt.Errorf("the horizon is more than %g steps of %v long; use a larger step", maxGene, m.Step)
	}
	e.lastStart = int(latest + work)
	return e, nil
}

// inSteps divides a time by the step, and gives a whole number if only rounding says otherwise.
func inSteps(time, step float64) float64 {
	steps := time / step
	if whole := math.Round(steps); math.Abs(steps-whole) <= 1e-14*math.Abs(whole) {
		return whole
	}
	return steps
}

// draw makes a member of the first population. Starts are uniform. A duration's range
// has ten equal parts, whose values are kept with probability 1, 0.9, … 0.1.
func (e *encoding) draw(genome []int, rng *solvers.Rand) {
	for j := range e.Jobs {
		genome[2*j] = rng.Between(0, e.lastStart)
		values := e.Jobs[j].Steps + 1
		k := rng.IntN(values)
		for rng.IntN(10) < 10*k/values {
			k = rng.IntN(values)
		}
		genome[2*j+1] = k
	}
}

// swap exchanges two jobs' starts, or their duration genes, each cut to its new range.
func (e *encoding) swap(genome []int, rng *solvers.Rand) {
	n := len(e.Jobs)
	if n < 2 {
		return
	}
	a := rng.IntN(n)
	b := (a + 1 + rng.IntN(n-1)) % n
	if rng.IntN(2) == 0 {
		genome[2*a], genome[2*b] = genome[2*b], genome[2*a]
	} else {
		genome[2*a+1], genome[2*b+1] = min(genome[2*b+1], e.Jobs[a].Steps), min(genome[2*a+1], e.Jobs[b].Steps)
	}
}

// span returns a job's start and end, in steps.
func (e *encoding) span(genome []int, job int) (start, end float64) {
	return float64(genome[2*job]), float64(genome[2*job]+genome[2*job+1]) + e.shortest[job]
}

func (e *encoding) schedule(genome []int) solvers.Schedule {
	// 35/100 is 0.35, where 35·0.01 is 0.35000000000000003.
	time := func(steps float64) float64 { return steps * e.Step }
	if perUnit := math.Round(1 / e.Step); 1/perUnit == e.Step {
		time = func(steps float64) float64 { return steps / perUnit }
	}
	s := make(solvers.Schedule, len(e.Jobs))
	for j := range s {
		start, end := e.span(genome, j)
		s[j] = solvers.Slot{Job: j, Start: time(start), End: time(end)}
	}
	return s
}
