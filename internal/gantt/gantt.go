// Package gantt draws schedules as Gantt charts in SVG.
package gantt

import (
	"fmt"
	"io"
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

// The chart's measures, in pixels.
const (
	width, margin = 1000, 12
	left, plot    = 84, 880 // where time 0 lies, and the length of the axis
	headingHeight = 26
	axisHeight    = 30
	legendHeight  = 22
	// Lanes shrink from tallest to lowest in order to fit lanesHeight.
	tallest, lowest, lanesHeight = 36, 6, 720
)

// The fills differ in lightness, so that they survive a black and white printer.
const (
	ink, ruleInk         = "#1a1a1a", "#d9d9d9"
	jobFill, mergedFill  = "#d3e3f3", "#8fb0d1"
	lateFill, paperColor = "#a5341f", "#ffffff"
)

// A Panel is one schedule of a chart.
type Panel struct {
	// Label, if set, stands above the schedule.
	Label string
	// Schedule has passed the problem's checker.
	Schedule solvers.Schedule
}

// chart is what the panels share.
type chart struct {
	canvas
	in      *solvers.Instance
	due     []float64 // nil unless due dates matter
	horizon float64
	// A lane shows perLane machines, which is one unless the lanes would be too low.
	machines, perLane, lanes, laneHeight int
	// narrowest is the least width of a job that gets a bar of its own.
	narrowest          float64
	anyLate, anyMerged bool
}

// Write draws schedules of one instance, one below another, on a shared time axis.
//
// The result is a file of its own, and may also stand inside HTML: it has no XML
// declaration, and no style sheet or id that could clash with the page's. Its size
// does not grow beyond some thousands of bars, whatever the instance's.
func Write(w io.Writer, problem *solvers.Problem, in *solvers.Instance, panels ...Panel) error {
	c := newChart(problem, in, panels)
	y := margin
	for _, panel := range panels {
		if panel.Label != "" {
			c.text(margin, float64(y+14), `font-size="14" font-weight="bold"`, fit(panel.Label, (width-2*margin)/1.3))
			y += headingHeight
		}
		c.axis(y, y+c.lanes*c.laneHeight)
		c.panel(y, panel.Schedule)
		y += c.lanes*c.laneHeight + axisHeight
	}
	y += c.legend(y)
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`role="img" aria-label="Gantt chart" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="%s">`+"\n"+
		`<rect width="%[1]d" height="%[2]d" fill="%[4]s"/>`+"\n%s</svg>\n", width, y, ink, paperColor, c.Bytes())
	return err
}

func newChart(problem *solvers.Problem, in *solvers.Instance, panels []Panel) *chart {
	c := &chart{in: in, machines: 1}
	if slices.ContainsFunc(problem.Fields, func(f solvers.Field) bool { return f.Name == "d" && !f.Inert }) {
		c.due = in.Columns["d"]
	}
	if problem.Machines != nil {
		// An instance may have far more machines than could ever be busy.
		c.machines = min(problem.Machines(in), max(in.Len(), lanesHeight/tallest))
	}
	for _, panel := range panels {
		for _, slot := range panel.Schedule {
			c.horizon, c.machines = max(c.horizon, slot.End), max(c.machines, slot.Machine+1)
		}
	}
	if c.horizon == 0 {
		c.horizon = 1
	}
	c.perLane = (c.machines-1)/(lanesHeight/lowest) + 1
	c.lanes = (c.machines-1)/c.perLane + 1
	c.laneHeight = min(tallest, lanesHeight/c.lanes)
	c.narrowest = c.narrowestBar(panels)
	return c
}

// pixels returns a time's distance from the start of the axis.
func (c *chart) pixels(t float64) float64 { return t / c.horizon * plot }

// legend explains the marks that the chart has used, and returns its own height.
func (c *chart) legend(y int) int {
	x, top := float64(left), float64(y)
	say := func(words string) {
		c.text(x, top+10, "", words)
		x += textWidth(words) + 16
	}
	if c.anyLate {
		c.rect(x, top, 18, 8, lateFill)
		c.rect(x, top+10, 18, 2, ink)
		x += 24
		say("late: ends after its due date")
	}
	if c.anyMerged {
		c.rect(x, top, 18, 12, mergedFill)
		x += 24
		say("jobs too small to draw singly")
	}
	if c.perLane > 1 {
		say(fmt.Sprintf("a lane shows when any of its %d machines is busy", c.perLane))
	}
	if x == left {
		return 0
	}
	return legendHeight
}
