package weightedtardiness

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/dual"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

// A tariff relaxes "one job at a time". The machine's time is rented at a rate that is
// constant within each of some equal cells, and every job runs where its cost and rent
// are least. Those sums, less the rent of all the time, bound the optimum whatever the
// rates are. Times need not be whole, and the work does not depend on their size.
type tariff struct {
	work, width float64
	// The cells begin at origin, before which no job is late. The first one's rate holds
	// back to time 0.
	origin float64
	// rate has a spare cell at the end, and paid[c] is the rent of the cells before c.
	rate, paid []float64
}

// The rates are interpolated between knots, which an ascent fits to a sample of the jobs.
const knots = 33

func newTariff(jobs []job, cells int) *tariff {
	work := totalWork(jobs)
	origin := 0.999 * work
	for _, j := range jobs {
		origin = min(origin, max(j.d, 0))
	}
	return &tariff{work, (work - origin) / float64(cells), origin, make([]float64, cells+1), make([]float64, cells+1)}
}

func (t *tariff) edge(cell int) float64 { return t.origin + float64(cell)*t.width }

// between returns the knot before the middle of a cell, and the share of the next knot.
func (t *tariff) between(cell int) (knot int, share float64) {
	at := (float64(cell) + 0.5) * (knots - 1) / float64(len(t.rate)-1)
	return int(at), at - math.Floor(at)
}

func (t *tariff) set(rates []float64) {
	for c := range len(t.rate) - 1 {
		k, share := t.between(c)
		t.rate[c] = (1-share)*rates[k] + share*rates[k+1]
		t.paid[c+1] = t.paid[c] + t.rate[c]*t.width
	}
}

func (t *tariff) cell(time float64) int {
	return min(max(int((time-t.origin)/t.width), 0), len(t.rate)-1)
}

// rent is that of the time from the origin to a point.
func (t *tariff) rent(time float64) float64 {
	c := t.cell(time)
	return t.paid[c] + t.rate[c]*(time-t.edge(c))
}

// cheapest returns the least that a job can pay, and when it then ends. The payment is
// piecewise linear, so it is least at the due date or where the job meets a cell's edge.
func (t *tariff) cheapest(j *job) (price, end float64) {
	end = min(max(j.d, j.p), t.work)
	price = j.costAt(end) + t.rent(end) - t.rent(end-j.p)
	span := t.cell(t.origin + j.p)
	for c := 0; c <= span && t.origin > 0; c++ { // starts before the origin
		at := max(t.edge(c), j.p)
		if x := j.costAt(at) + t.rent(at) - t.rent(at-j.p); x < price {
			price, end = x, at
		}
	}
	rest := j.p - float64(span)*t.width
	for c := 0; c+span+1 < len(t.paid); c++ {
		start := t.edge(c)
		if x := j.costAt(start+j.p) + t.paid[c+span] + t.rate[c+span]*rest - t.paid[c]; x < price {
			price, end = x, start+j.p
		}
		edge := start + float64(span+1)*t.width
		if x := j.costAt(edge) + t.paid[c+span+1] - t.paid[c+1] + t.rate[c]*rest; x < price {
			price, end = x, edge
		}
	}
	return price, end
}

// excess sets the subgradient: the time used near each knot, less the time that there is.
func (t *tariff) excess(jobs []job, used, subgradient []float64) (bound float64) {
	clear(used)
	used[0] = -t.origin
	for i := range jobs {
		price, end := t.cheapest(&jobs[i])
		start := end - jobs[i].p
		for c := t.cell(start); c <= t.cell(end); c++ {
			until := min(end, t.edge(c+1))
			used[c], start = used[c]+until-start, until
		}
		bound += price
	}
	clear(subgradient)
	for c := range len(t.rate) - 1 {
		k, share := t.between(c)
		subgradient[k] += (1 - share) * (used[c] - t.width)
		subgradient[k+1] += share * (used[c] - t.width)
	}
	return bound - t.rent(t.work) + t.rent(0)
}

// fitRates improves the rates at the knots, for jobs whose optimum is at most upper.
func fitRates(rates []float64, jobs []job, sampleJobs, cells int, upper float64, budget *solvers.Budget) {
	progress := 0.02
	if len(jobs) > sampleJobs {
		// The sample's optimum may be above the instance's, so the gap says less.
		jobs, upper, progress = miniature(jobs, sampleJobs), 1.1*upper, progress/5
	}
	t, used := newTariff(jobs, cells), make([]float64, cells+1)
	dual.Ascent{
		Scale: slices.Repeat([]float64{1}, knots), Steps: 15 * knots, Patience: 2 * knots, Progress: progress,
		Target: func() float64 { return upper },
		Evaluate: func(x, subgradient []float64) (float64, bool) {
			t.set(x)
			return t.excess(jobs, used, subgradient), budget.Node()
		},
	}.Run(rates)
}

// miniature returns fewer and longer jobs that share the time as the given ones do, by
// due date and by w/p. The given ones are in order of due date.
func miniature(jobs []job, size int) (sample []job) {
	const perBand = 50
	length := totalWork(jobs) / float64(size)
	due := length / 2 // the work to pass before the next job is taken
	for band := range slices.Chunk(jobs, max(len(jobs)*perBand/size, 1)) {
		for _, i := range order.By(len(band), func(i int) float64 { return band[i].w / band[i].p }) {
			j := &band[i]
			for due -= j.p; due < 0 && len(sample) < size; due += length {
				sample = append(sample, job{length, j.w / j.p * length, j.d})
			}
		}
	}
	return sample
}

// A quote is what each job pays under a tariff.
type quote struct {
	*tariff
	price, end []float64
	// slack covers the rounding of any sum of prices and rents.
	slack float64
}

// newQuote returns nil if the budget stops it.
func newQuote(jobs []job, rates []float64, cells int, budget *solvers.Budget) *quote {
	q := &quote{tariff: newTariff(jobs, cells), price: make([]float64, len(jobs)), end: make([]float64, len(jobs))}
	q.set(rates)
	rents := max(slices.Max(rates), -slices.Min(rates)) * q.work
	for j := range jobs {
		if budget.Stopped() {
			return nil
		}
		q.price[j], q.end[j] = q.cheapest(&jobs[j])
		// The second term is for a lateness so small that it counts as none.
		q.slack += 1e-15*float64(cells+len(jobs))*math.Abs(q.price[j]) + 2e-12*(jobs[j].w*q.work+rents)
	}
	if math.IsNaN(q.slack) || math.IsInf(q.slack, 0) {
		return nil
	}
	return q
}

// bound is a lower bound on what the jobs of rest cost after the prefix.
func (q *quote) bound(before solvers.Prefix, rest []int) float64 {
	sum := q.rent(before.Time) - q.rent(q.work) - q.slack
	for _, j := range rest {
		sum += q.price[j]
	}
	return sum
}
