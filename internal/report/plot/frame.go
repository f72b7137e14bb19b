package plot

import "math"

// Sizes are in points.
const (
	pageWidth  = 252 // 3.5 inches, one column of a journal
	dataHeight = 145
	margin     = 3
	lineHeight = 10.5
	boxHeight  = 14
	tickLength = 3
	gap        = 3
	// sampleWidth is the length of a line in the legend.
	sampleWidth = 24
)

var (
	framePen = pen{colour: black, width: 0.5}
	gridPen  = pen{colour: grey, width: 0.4}
)

// A frame is the rectangle that holds the data.
type frame struct {
	canvas
	x, y                     scale
	left, top, right, bottom float64
}

func (fr frame) across(share float64) float64 { return fr.left + share*(fr.right-fr.left) }
func (fr frame) up(share float64) float64     { return fr.bottom - share*(fr.bottom-fr.top) }
func (fr frame) at(x, y float64) spot         { return spot{fr.across(fr.x.share(x)), fr.up(fr.y.share(y))} }

// draw lays the page out: the frame, the axes to its left and below it, and then the legend.
func (f Figure) draw(c canvas) {
	fr := frame{canvas: c, top: margin + 1, right: pageWidth - margin - 1}
	fr.x, fr.y = f.scales()
	var key legend
	var yTicks []tick
	if f.Kind == Boxes {
		fr.left, fr.bottom = margin+lineHeight, fr.top+boxHeight*float64(len(f.Series))+2*gap
		for _, s := range f.Series {
			fr.left = max(fr.left, margin+widthOf(boxLabel(c, s))+gap)
		}
	} else {
		fr.bottom, key = fr.top+dataHeight, newLegend(c, f)
		yTicks = fr.y.ticks(dataHeight, func(string) float64 { return 1.3 * lineHeight })
		for _, t := range yTicks {
			fr.left = max(fr.left, margin+lineHeight+2*gap+widthOf(t.label)+tickLength)
		}
	}
	room := func(label string) float64 { return widthOf(label) + 2*gap }
	xTicks := fr.x.dataTicks(f.Series)
	if !f.X.Whole || xTicks == nil || !apart(xTicks, fr.right-fr.left, room) {
		xTicks = fr.x.ticks(fr.right-fr.left, room)
	}
	for _, t := range xTicks {
		if half := widthOf(t.label) / 2; fr.across(t.share)+half > pageWidth-1 {
			fr.right = fr.left + (pageWidth-1-half-fr.left)/t.share
		}
	}
	below := fr.bottom + tickLength + 2*lineHeight + 2*gap
	c.begin(pageWidth, math.Ceil(below+key.height()+margin))

	fr.drawAxes(xTicks, yTicks)
	c.text(shorten(c.spell(f.X.Label), fr.right-fr.left), spot{fr.across(0.5), below - gap - 1}, middle, false)
	if f.Kind != Boxes {
		c.text(shorten(c.spell(f.Y.Label), dataHeight), spot{margin + fontSize - 1, fr.up(0.5)}, middle, true)
	}
	for i, s := range f.Series {
		switch f.Kind {
		case Boxes:
			fr.drawBox(s, fr.top+gap+boxHeight*(float64(i)+0.5))
		case Steps:
			fr.drawSteps(s, (float64(i)+0.5)/float64(len(f.Series)))
		default:
			fr.drawPoints(s, f.Kind == Lines)
		}
	}
	key.draw(c, below, fr.across(0.5))
}

func (fr frame) drawAxes(xTicks, yTicks []tick) {
	for _, t := range xTicks {
		x, length := fr.across(t.share), tickLength/2.0
		if t.label != "" {
			length = tickLength
			fr.path(gridPen, spot{x, fr.top}, spot{x, fr.bottom})
			fr.text(t.label, spot{x, fr.bottom + tickLength + fontSize}, middle, false)
		}
		fr.path(framePen, spot{x, fr.bottom}, spot{x, fr.bottom + length})
	}
	for _, t := range yTicks {
		y, length := fr.up(t.share), tickLength/2.0
		if t.label != "" {
			length = tickLength
			fr.path(gridPen, spot{fr.left, y}, spot{fr.right, y})
			fr.text(t.label, spot{fr.left - tickLength - 2, y + midline}, end, false)
		}
		fr.path(framePen, spot{fr.left, y}, spot{fr.left - length, y})
	}
	outline := framePen
	outline.closed = true
	fr.path(outline, rectangle(fr.left, fr.top, fr.right, fr.bottom)...)
}

func rectangle(left, top, right, bottom float64) []spot {
	return []spot{{left, top}, {right, top}, {right, bottom}, {left, bottom}}
}
