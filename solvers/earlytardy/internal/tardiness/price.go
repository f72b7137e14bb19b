package tardiness

import (
	"math"
	"slices"
	"sort"

	"github.com/schedlab/schedlab/solvers"
)

const (
	priceSegments = 256
	priceSample   = 4000 // the jobs that one step of the ascent looks at

	// The length of a step falls geometrically between these.
	firstRate, lastRate = 3.0, 0.1
)

// A tariff is a price λ(t) on machine time that falls, in straight segments of equal
// width, to 0 at the horizon. It relaxes the rule that jobs must not overlap: each job
// picks an instant t and pays p·λ(t), and t − d + p/2 on top if t is past its due date.
type tariff struct {
	width float64
	price []float64 // at the ends of the segments
	hull  []int     // scratch space for choose
}

// newTariff raises the relaxation's bound by that many subgradient steps, from the
// prices that suit a good order. The jobs must be ranked, and take some time.
func newTariff(jobs, order []job, steps int, budget *solvers.Budget) *tariff {
	horizon := float64(length(jobs))
	t := &tariff{width: horizon / priceSegments, price: make([]float64, priceSegments+1)}
	// A unit of delay at a tardy job costs 1 for each p units of work.
	fall := make([]float64, priceSegments)
	floor := 0.05 * float64(len(jobs)) / priceSegments
	var end int64
	for _, j := range order {
		if end += j.p; end > j.d {
			fall[t.segment(float64(end))]++
		}
	}
	best, bestValue := slices.Clone(t.price), 0.0
	load := make([]float64, priceSegments+1)
	stride := (len(jobs) + priceSample - 1) / priceSample
	var sample []job
	for step := 0; step < steps && !budget.Stopped(); step++ {
		for b := priceSegments - 1; b >= 0; b-- {
			t.price[b] = t.price[b+1] + fall[b]
		}
		sample = sample[:0]
		for i := step % stride; i < len(jobs); i += stride {
			sample = append(sample, jobs[i])
		}
		scale := horizon / float64(max(length(sample), 1))
		clear(load)
		paid := t.choose(sample, func(i int, end, _ float64) {
			b, p := t.segment(end), float64(sample[i].p)
			late := end/t.width - float64(b)
			load[b], load[b+1] = load[b]+p*(1-late), load[b+1]+p*late
		})
		// Samples differ, so their values cannot be compared: the last prices stand.
		if value := paid - t.worth(); value > bestValue || stride > 1 {
			bestValue = value
			copy(best, t.price)
		}
		// Prices fall faster where more work wants to have ended than there is time for.
		rate, wanted := firstRate*math.Pow(lastRate/firstRate, float64(step)/float64(steps)), 0.0
		for b := range fall {
			wanted += load[b] * scale
			excess := (wanted - (float64(b)+0.5)*t.width) / horizon
			fall[b] = max(0, fall[b]+rate*excess*(fall[b]+floor))
		}
	}
	t.price = best
	return t
}

func (t *tariff) segment(at float64) int { return min(int(at/t.width), priceSegments-1) }

// worth is the price of all the machine's time.
func (t *tariff) worth() float64 {
	sum := -t.price[0] / 2
	for _, price := range t.price {
		sum += price
	}
	return sum * t.width
}

// choose tells visit the cheapest instant for each job of an EDD order and its cost, and
// returns what they pay in all. That instant is the due date or the end of a later segment,
// and the cheapest of those ends lies on the lower convex hull of their prices.
func (t *tariff) choose(jobs []job, visit func(i int, end, pays float64)) (paid float64) {
	hull, next := t.hull[:0], priceSegments
	slope := func(from, to int) float64 { return (t.price[to] - t.price[from]) / float64(to-from) }
	for i, j := range slices.Backward(jobs) {
		p, d := float64(j.p), min(float64(j.d), t.width*priceSegments)
		b := t.segment(d)
		for ; next > b; next-- {
			for n := len(hull); n > 1 && slope(next, hull[n-1]) >= slope(hull[n-1], hull[n-2]); n-- {
				hull = hull[:n-1]
			}
			hull = append(hull, next)
		}
		pays := func(h int) float64 { return float64(hull[h])*t.width - d + p/2 + p*t.price[hull[h]] }
		h := sort.Search(len(hull)-1, func(h int) bool { return pays(h) < pays(h+1) })
		end, least := d, p*(t.price[b]+(d/t.width-float64(b))*slope(b, b+1))
		if pays(h) < least {
			end, least = float64(hull[h])*t.width, pays(h)
		}
		paid += least
		visit(i, end, least)
	}
	t.hull = hull
	return paid
}

// order dispatches the jobs as if each were due shortly before its cheapest instant.
func (t *tariff) order(jobs []job) []job {
	due := make([]int64, len(jobs))
	t.choose(jobs, func(i int, end, _ float64) { due[i] = max(jobs[i].d, int64(end-t.width)) })
	return dispatchBy(jobs, due)
}
