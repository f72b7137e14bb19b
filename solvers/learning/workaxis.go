package learning

import (
	"iter"
	"math"
	"slices"
)

// roundoff is a relative error well above that of the sums along a schedule.
const roundoff = 1e-12

// A workAxis counts work in whole sizes, and says what is known of a schedule after each amount of it.
// Its model has the jobs numbered by release.
type workAxis struct {
	*model
	size []int
	rows []row // one for each sum of sizes
}

// A row is what holds after any set of jobs with one sum of sizes.
type row struct {
	// fast is the least factor.
	fast float64
	// No set ends before first, which is +Inf if there is none. With the rows' factors, and no
	// idle time but for releases, none ends after last.
	first, last float64
}

func (at *row) exists() bool { return at.first <= at.last }

// next yields the jobs that lead from row q, which exists, to another that does.
func (x *workAxis) next(q int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for j, size := range x.size {
			if q+size < len(x.rows) && x.rows[q+size].exists() && !yield(j) {
				return
			}
		}
	}
}

// sizes rounds the p's to multiples of one unit, so that they sum to about so many at most. Of the
// units that divide the longest p it takes the one that errs least, which is the data's own if they
// have one, even roughly.
func (m *model) sizes(sum int) []int {
	longest := slices.Max(m.p)
	count := func(p, unit float64) float64 { return max(math.Round(p/unit), 1) }
	best, least := longest, math.Inf(1)
	for parts := 1.0; parts <= float64(sum)*longest/m.total; parts++ {
		unit, off := longest/parts, 0.0
		for _, p := range m.p {
			off += math.Abs(p - unit*count(p, unit))
		}
		// A multiple of a good unit errs as much as it does, but for the last digits.
		if off < 0.99*least-roundoff*m.total {
			best, least = unit, off
		}
	}
	sizes := make([]int, len(m.p))
	for j, p := range m.p {
		sizes[j] = int(count(p, best))
	}
	return sizes
}

// newWorkAxis makes about so many rows at most.
func newWorkAxis(m *model, rows int) *workAxis {
	x := &workAxis{model: m, size: m.sizes(rows)}
	least, most := []float64{0}, []float64{0} // the true work of the sets with each sum of sizes
	for j, size := range x.size {
		for range size {
			least, most = append(least, math.Inf(1)), append(most, math.Inf(-1))
		}
		for q := len(most) - 1; q >= size; q-- {
			least[q], most[q] = min(least[q], least[q-size]+m.p[j]), max(most[q], most[q-size]+m.p[j])
		}
	}
	x.rows = slices.Repeat([]row{{first: math.Inf(1)}}, len(most))
	x.rows[0].first = 0
	soonest := m.soonest()
	for q := range x.rows {
		if most[q] < 0 {
			continue
		}
		at := &x.rows[q]
		at.fast, at.first = m.computeFactor(most[q]*(1+roundoff)), max(at.first, soonest(least[q]*(1-roundoff)))
		at.last = max(at.last, at.first)
		for j, size := range x.size {
			if q+size < len(most) && most[q+size] >= 0 {
				to := &x.rows[q+size]
				to.first, to.last = min(to.first, m.end(j, at.first, at.fast)), max(to.last, m.end(j, at.last, at.fast))
			}
		}
	}
	return x
}

// soonest returns a lower bound on the time by which so much work can be done. Work beyond that of the
// jobs before j takes a job that is released no sooner than j, and is no faster than if the machine
// learnt while a job runs.
func (m *model) soonest() func(work float64) float64 {
	// ahead is the integral of the factor over the work still to do.
	ahead := func(work float64) float64 { return m.computeFactor(work) * max(m.total-work, 0) / (m.a + 1) }
	released, ends := []float64{0}, []float64{0}
	for j, p := range m.p {
		released, ends = append(released, released[j]+p), append(ends, max(ends[j], m.r[j]+ahead(released[j])))
	}
	return func(work float64) float64 {
		passed, _ := slices.BinarySearch(released[:len(m.p)], work)
		return max(ends[passed]*(1-roundoff)-ahead(work), 0)
	}
}
