package gantt

import (
	"math"
	"strconv"
)

// axis draws the time axis below a panel, and its rules behind the lanes.
func (c *chart) axis(top, bottom int) {
	for _, t := range ticks(c.horizon) {
		x := left + c.pixels(t)
		c.rect(x-0.5, float64(top), 1, float64(bottom-top), ruleInk)
		c.rect(x-0.5, float64(bottom), 1, 5, ink)
		c.text(x, float64(bottom+18), `text-anchor="middle"`, strconv.FormatFloat(t, 'g', 8, 64))
	}
	c.rect(left, float64(bottom), plot, 1, ink)
	c.text(left-16, float64(bottom+18), `text-anchor="end" font-style="italic"`, "time")
}

// ticks returns up to eleven times from 0, a step of 1, 2 or 5 times a power of ten apart.
func ticks(horizon float64) []float64 {
	unit := math.Pow(10, math.Floor(math.Log10(horizon))-1)
	step := 10 * unit
	for _, factor := range []float64{5, 2, 1} {
		if horizon/(factor*unit) <= 10.001 {
			step = factor * unit
		}
	}
	times := []float64{0}
	for i := 1.0; i <= 10 && step > 0 && i*step <= horizon*(1+1e-9); i++ {
		times = append(times, i*step)
	}
	return times
}
