package gantt

import (
	"fmt"
	"math"
	"strconv"

	"github.com/schedlab/schedlab/solvers"
)

// maxBars bounds the jobs that are drawn singly, and with that the size of the file.
const maxBars = 4000

// narrowestBar starts at the least width that shows a fill between two edges, and
// doubles it until few enough jobs are that wide.
func (c *chart) narrowestBar(panels []Panel) float64 {
	if c.perLane > 1 {
		return math.Inf(1) // the bars of a shared lane would cover each other
	}
	if jobs := c.in.Len(); jobs <= c.lanes*plot/4 && jobs*len(panels) <= maxBars {
		return 0 // there is room for every job
	}
	for narrowest := 2.0; ; narrowest *= 2 {
		bars := 0
		for _, panel := range panels {
			for _, slot := range panel.Schedule {
				if c.pixels(slot.End-slot.Start) >= narrowest {
					bars++
				}
			}
		}
		if bars <= maxBars {
			return narrowest
		}
	}
}

// A strip says which pixels of a lane are covered.
type strip [plot]bool

// cover marks at least one pixel, so that no job vanishes.
func (s *strip) cover(from, to float64) {
	first := min(int(from), plot-1)
	for x := first; x < max(first+1, min(int(math.Round(to)), plot)); x++ {
		s[x] = true
	}
}

type lane struct {
	bars                     []solvers.Slot
	merged, mergedLate, late strip
}

func (c *chart) panel(top int, schedule solvers.Schedule) {
	lanes := make([]lane, c.lanes)
	for _, slot := range schedule {
		l, from, to, late := &lanes[slot.Machine/c.perLane], c.pixels(slot.Start), c.pixels(slot.End), c.late(slot)
		switch {
		case c.pixels(slot.End-slot.Start) >= c.narrowest:
			l.bars = append(l.bars, slot)
		case late:
			l.mergedLate.cover(from, to)
		default:
			l.merged.cover(from, to)
			c.anyMerged = true
		}
		if late {
			l.late.cover(from, to)
			c.anyLate = true
		}
	}
	// A gap below the bars holds the line that marks late jobs.
	gap := max(c.laneHeight/4, 2)
	height, labelEvery := c.laneHeight-gap, (14-1)/c.laneHeight+1
	for i := range lanes {
		l, y := &lanes[i], top+i*c.laneHeight
		if i%labelEvery == 0 {
			c.text(left-8, float64(y)+float64(height)/2+4, `text-anchor="end"`, c.laneName(i))
		}
		c.runs(&l.merged, y, height, mergedFill)
		c.runs(&l.mergedLate, y, height, lateFill)
		for _, slot := range l.bars {
			c.bar(slot, float64(y), float64(height))
		}
		c.runs(&l.late, y+height+gap/4, max(gap/3, 1), ink)
	}
}

func (c *chart) late(slot solvers.Slot) bool {
	return c.due != nil && solvers.Earlier(c.due[slot.Job], slot.End)
}

func (c *chart) laneName(lane int) string {
	first, last := lane*c.perLane+1, min((lane+1)*c.perLane, c.machines)
	switch {
	case c.machines < 100:
		return fmt.Sprintf("machine %d", first)
	case first == last || c.machines >= 10_000: // a range would not fit
		return fmt.Sprintf("M%d", first)
	}
	return fmt.Sprintf("M%d–%d", first, last)
}

// runs draws a strip as one path.
func (c *chart) runs(s *strip, y, height int, fill string) {
	var path []byte
	for x := 0; x < plot; x++ {
		from := x
		for x < plot && s[x] {
			x++
		}
		if x > from {
			path = fmt.Appendf(path, "M%d %gh%d", left+from, float64(y)+float64(height)/2, x-from)
		}
	}
	if path != nil {
		fmt.Fprintf(c, `<path d="%s" stroke="%s" stroke-width="%d"/>`+"\n", path, fill, height)
	}
}

func (c *chart) bar(slot solvers.Slot, y, height float64) {
	name := strconv.Itoa(slot.Job + 1)
	if len(c.in.Names) > 0 && c.in.Names[slot.Job] != "" {
		name = c.in.Names[slot.Job]
	}
	const longestTitle = 200 * letterWidth
	title := fmt.Sprintf("%s: %.10g to %.10g", fit(name, longestTitle), slot.Start, slot.End)
	fill, edge, letters := jobFill, ink, ink
	if c.due != nil {
		title += fmt.Sprintf(", due at %.10g", c.due[slot.Job])
	}
	if c.late(slot) {
		title += fmt.Sprintf(", late by %.6g", slot.End-c.due[slot.Job])
		fill, edge, letters = lateFill, paperColor, paperColor
	}
	x, length := left+c.pixels(slot.Start), max(c.pixels(slot.End-slot.Start), 1)
	fmt.Fprintf(c, `<g><title>%s</title><rect x="%.1f" y="%g" width="%.1f" height="%g" fill="%s" stroke="%s" stroke-width="0.6"/>`,
		escape(title), x, y, length, height, fill, edge)
	if label := fit(name, length-3); label != "" && height >= 12 {
		c.text(x+length/2, y+height/2+4, `text-anchor="middle" fill="`+letters+`"`, label)
	}
	c.WriteString("</g>\n")
}
