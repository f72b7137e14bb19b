package ownend

import (
	"slices"

	"github.com/schedlab/schedlab/solvers/internal/order"
)

// A seam says how much time is left out before the ends that lie after it.
type seam struct{ at, skipped float64 }

// shorten leaves out the time before a release in which no job can run. Jobs do not wait, so those
// that were released sooner and run first have ended when their work and all setups are done.
func (js *Jobs) shorten(setupTime float64) {
	release := func(j int) float64 { return js.earliest[j] - js.length[j] }
	jobs := order.By(len(js.length), release)
	previous, work, skipped := release(jobs[0]), setupTime, 0.0
	for _, j := range jobs {
		if empty := release(j) - previous - work; empty > 0 {
			skipped += empty
			js.seams = append(js.seams, seam{release(j) - skipped, skipped})
		}
		previous, work = release(j), work+js.length[j]
		js.earliest[j] -= skipped
	}
	js.horizon -= skipped
}

// restored returns an end with the time that was left out before it.
func (js *Jobs) restored(end float64) float64 {
	for _, s := range slices.Backward(js.seams) {
		if end > s.at {
			return end + s.skipped
		}
	}
	return end
}
