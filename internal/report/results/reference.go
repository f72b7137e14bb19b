package results

import (
	"math"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/report/stats"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// A Quantity is what a table judges schedules by: the objective or a measure.
type Quantity struct {
	Measure              int // index in the plan's measures; −1 for the objective
	Maximise, Equivalent bool
}

// Objective is the problem's own objective.
var Objective = Quantity{Measure: -1, Equivalent: true}

// Zero reports whether x counts as 0. As in the checking of bounds, an objective
// gets some absolute slack, because sums of decimals may not cancel exactly.
func (q Quantity) Zero(x float64) bool {
	return x == 0 || q.Measure < 0 && math.Abs(x) <= solvers.Tolerance
}

// Better reports whether a beats b by more than rounding error. It is false if either is NaN.
//
// A large figure may be nearly all constant, as with releases that are timestamps. So a tie is
// within the tolerance and within a millionth too, unless a float64 cannot tell that much.
func (q Quantity) Better(a, b float64) bool {
	const coarsest, lastBits = 1e-6, 0x1p-50
	if q.Maximise {
		a, b = b, a
	}
	size := max(math.Abs(a), math.Abs(b))
	return b-a > max(min(solvers.Tolerance*size, coarsest), lastBits*size) && (!q.Zero(a) || !q.Zero(b))
}

// contradicts reports whether an objective lies below what was claimed to be a lower bound, by
// more than a proof may leave open. Among whole numbers that is nothing.
func contradicts(found, claimed float64) bool {
	const counted = 1 << 44
	whole := found == math.Trunc(found) && claimed == math.Trunc(claimed) && math.Abs(claimed) < counted
	return Objective.Better(found, claimed) && (whole || solvers.Better(found, claimed))
}

// agree reports whether an objective is a published one, as far as that was written out.
func agree(found, published float64) bool {
	_, decimals, _ := strings.Cut(strconv.FormatFloat(published, 'f', -1, 64), ".")
	within := math.Abs(found-published) <= math.Pow10(-len(decimals))/2
	return Objective.Equal(found, published) || within && !solvers.Better(found, published) && !solvers.Better(published, found)
}

// Equal reports whether two values tie. It is false if either is NaN.
func (q Quantity) Equal(a, b float64) bool {
	return !math.IsNaN(a) && !math.IsNaN(b) && !q.Better(a, b) && !q.Better(b, a)
}

// Deviation is positive when the value is worse, and exactly 0 within the tolerance.
func (q Quantity) Deviation(value, reference float64) float64 {
	switch {
	case q.Equal(value, reference):
		return 0
	case q.Maximise:
		return reference - value
	}
	return value - reference
}

// PercentError is NaN for a value that misses a zero reference.
func (q Quantity) PercentError(value, reference float64) float64 {
	switch d := q.Deviation(value, reference); {
	case d == 0:
		return 0
	case q.Zero(reference):
		return math.NaN()
	default:
		return 100 * d / math.Abs(reference)
	}
}

// Ratio is NaN for a value that misses a zero reference. Against a negative one it is 1 + (value − reference) /
// |reference|, so that a greater value still has a greater ratio.
func (q Quantity) Ratio(value, reference float64) float64 {
	switch {
	case q.Equal(value, reference):
		return 1
	case q.Zero(reference):
		return math.NaN()
	case reference < 0:
		return 2 - value/reference
	}
	return value / reference
}

// Value returns a task's quantity, or NaN.
func (r *Set) Value(task int, q Quantity) float64 {
	if q.Measure < 0 {
		return r.Outcomes[task].Objective
	}
	return r.MeasuresOf(task)[q.Measure]
}

// Bound returns a task's lower bound, or NaN. A bound says nothing about a measure.
func (r *Set) Bound(task int, q Quantity) float64 {
	if q.Measure >= 0 {
		return math.NaN()
	}
	return r.Outcomes[task].lowerBound()
}

// A Reference is what the values on one instance are compared with.
type Reference struct {
	Value float64 // NaN if the basis is absent
	Basis Basis
	// Provisional says that a result which might have changed the value is missing.
	Provisional bool
}

// A Basis says what a reference is worth.
type Basis uint8

// The bases, and their number.
const (
	Absent Basis = iota
	Proved
	Confirmed // published, and proved too
	Published
	BestKnown
	Relative // taken from the solvers that the table names
	NumBases
)

// BasisNames are the values of the exported field reference_kind.
var BasisNames = [NumBases]string{Proved: "proved", Confirmed: "proved", Published: "published", BestKnown: "best_known"}

// NewReference returns an absent reference if the value is NaN.
func NewReference(value float64, b Basis, provisional bool) Reference {
	if math.IsNaN(value) {
		return Reference{Value: value}
	}
	return Reference{value, b, provisional}
}

// Optimum returns an instance's proved or published optimum, if it has one.
func (r *Set) Optimum(in Instance, q Quantity) Reference {
	if !q.Equivalent {
		return Reference{Value: math.NaN()}
	}
	tasks, known := r.TasksOn(in), r.published(in)
	least, b := math.NaN(), Proved
	for task := tasks.From; task < tasks.To; task++ {
		if o := &r.Outcomes[task]; o.State == Optimal {
			least = stats.Extreme(least, o.Objective, false)
		}
	}
	switch {
	case math.IsNaN(least):
		// A published optimum may be rounded, and a schedule that agrees with it has all the digits.
		for task := tasks.From; task < tasks.To; task++ {
			if x := r.Outcomes[task].Objective; agree(x, known) {
				least = stats.Extreme(least, x, false)
			}
		}
		if b = Published; math.IsNaN(least) {
			least = known
		}
	case agree(least, known):
		b = Confirmed
	}
	if q.Measure < 0 {
		return NewReference(least, b, false)
	}
	// The optimum of an equivalent measure is that of any optimal schedule.
	best := math.NaN()
	for task := tasks.From; task < tasks.To; task++ {
		if Objective.Equal(r.Outcomes[task].Objective, least) {
			best = stats.Extreme(best, r.Value(task, q), q.Maximise)
		}
	}
	return NewReference(best, b, false)
}

// BestKnown returns the default reference: the optimum, else the best value of any task or of other people.
func (r *Set) BestKnown(in Instance, q Quantity) Reference {
	if ref := r.Optimum(in, q); ref.Basis != Absent {
		return ref
	}
	// A solver that runs alone would be measured against itself.
	tasks, best := r.TasksOn(in), math.NaN()
	if q.Measure < 0 {
		best = r.bestElsewhere(in)
	}
	waiting := r.cells[in.Cell].entries == 1 && math.IsNaN(best)
	for task := tasks.From; task < tasks.To; task++ {
		best = stats.Extreme(best, r.Value(task, q), q.Maximise)
		waiting = waiting || r.Outcomes[task].State == Pending
	}
	return NewReference(best, BestKnown, waiting)
}

// ListedBest returns the value that the spec lists for an instance, whatever has been found since.
func (r *Set) ListedBest(in Instance) Reference {
	if best, _ := r.Listed(in); !math.IsNaN(best) {
		return Reference{Value: best, Basis: BestKnown}
	}
	return NewReference(r.published(in), Published, false)
}

// BestOf returns the best value, or the greatest bound, over all runs of some entries.
func (r *Set) BestOf(in Instance, q Quantity, entries []int, kind study.ReferenceKind) Reference {
	best, lacking := math.NaN(), false
	for _, entry := range entries {
		runs := r.Runs(in, entry)
		lacking = lacking || runs.From == runs.To
		for task := runs.From; task < runs.To; task++ {
			if kind == study.BoundOf {
				best = stats.Extreme(best, r.Bound(task, q), true)
			} else {
				best = stats.Extreme(best, r.Value(task, q), q.Maximise)
			}
			s := r.Outcomes[task].State
			lacking = lacking || s == Pending || s == Failed
		}
	}
	return NewReference(best, Relative, lacking)
}
