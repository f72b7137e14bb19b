package learning

import "math"

// A timeGrid divides the delay after a row's first time into cells. Good schedules have little delay, so
// the cells widen with it: they are the leading bits of the floating-point number base + delay.
type timeGrid struct {
	base  float64
	shift uint8
}

// newTimeGrid has 2^bits cells up to a delay of about base, and as many for each doubling after that.
func newTimeGrid(base float64, bits int) timeGrid {
	_, exponent := math.Frexp(base)
	return timeGrid{math.Ldexp(1, exponent), uint8(52 - bits)}
}

func (g timeGrid) cell(delay float64) int {
	return int((math.Float64bits(g.base+later(delay, 0)) - math.Float64bits(g.base)) >> (g.shift & 63))
}

// delay returns the least delay in a cell.
func (g timeGrid) delay(cell int) float64 {
	return math.Float64frombits(math.Float64bits(g.base)+uint64(cell)<<(g.shift&63)) - g.base
}

// points counts a row's nodes: one for each cell, and one at the last time. A sliver of a last cell
// joins the one before, since a line through it would magnify rounding errors.
func (g timeGrid) points(at *row) int {
	if !at.exists() {
		return 0
	}
	return g.cell(0.999*(at.last-at.first)) + 2
}

// locate returns the cell of a row that has the time.
func (g timeGrid) locate(nodes []node, time float64) int {
	return min(g.cell(time-nodes[0].time), len(nodes)-2)
}
