package tardiness

import "math"

// pairingBound gives the k-th earliest possible completion the k-th due date.
// The jobs must be ranked.
func pairingBound(jobs []job) int64 {
	var end, total int64
	for i, j := range sptOrder(jobs) {
		end += j.p
		total += max(end-jobs[i].d, 0)
	}
	return total
}

// A bill is what each job pays under a tariff. Averaged over the time that it runs in any
// schedule, a job pays at most its tardiness and that time's worth. So what a set of jobs
// pays, less the worth of the time that they fill, is a lower bound on their tardiness.
type bill struct {
	tariff *tariff
	pays   []float64 // by EDD place
	before []float64 // the worth of the time before each segment
	margin float64   // outweighs every rounding error
	total  int64     // the bound for all the jobs
}

func newBill(t *tariff, jobs []job) *bill {
	b := &bill{tariff: t, pays: make([]float64, len(jobs)), before: make([]float64, priceSegments+1)}
	paid := t.choose(jobs, func(i int, _, pays float64) { b.pays[i] = pays })
	for i := range priceSegments {
		b.before[i+1] = b.before[i] + t.width*(t.price[i]+t.price[i+1])/2
	}
	horizon := t.width * priceSegments
	b.margin = (paid + horizon*(t.price[0]+float64(len(jobs)))) * float64(len(jobs)+priceSegments) * 0x1p-50
	b.total = b.settle(paid, 0, length(jobs))
	return b
}

// settle bounds the tardiness of jobs that pay that much and fill start to end.
func (b *bill) settle(paid float64, start, end int64) int64 {
	return int64(math.Ceil(max(paid-b.worthBefore(end)+b.worthBefore(start)-b.margin, 0)))
}

func (b *bill) worthBefore(instant int64) float64 {
	t := b.tariff
	i := t.segment(float64(instant))
	into := float64(instant) - float64(i)*t.width
	return b.before[i] + into*(t.price[i]+(t.price[i+1]-t.price[i])*into/t.width/2)
}

// bound fills in the bounds of the positions of a job of duration p among the others.
func (b *bill) bound(positions []position, others []job, p, start, end int64) {
	all := b.paid(others)
	left, counted := 0.0, 0
	for i := range positions {
		at := &positions[i]
		left, counted = left+b.paid(others[counted:at.before]), at.before
		at.left, at.right = b.settle(left, start, at.end-p), b.settle(all-left, at.end, end)
	}
}

func (b *bill) paid(jobs []job) (sum float64) {
	for i := range jobs {
		sum += b.pays[jobs[i].edd]
	}
	return sum
}
