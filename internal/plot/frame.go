package plot

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/internal/drawing"
)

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
	framePen = drawing.Pen{Colour: drawing.Black, Width: 0.5}
	gridPen  = drawing.Pen{Colour: drawing.Grey, Width: 0.4}
)

// A frame is the rectangle that holds the data.
type frame struct {
	drawing.Canvas
	x, y                     scale
	left, top, right, bottom float64
}

func (fr frame) across(share float64) float64 { return fr.left + share*(fr.right-fr.left) }
func (fr frame) up(share float64) float64     { return fr.bottom - share*(fr.bottom-fr.top) }
func (fr frame) at(x, y float64) drawing.Spot {
	return drawing.At(fr.across(fr.x.share(x)), fr.up(fr.y.share(y)))
}

// draw lays the page out: the frame, the axes to its left and below it, and then the legend.
func (f Figure) draw(c drawing.Canvas) {
	fr := frame{Canvas: c, top: margin + 1, right: pageWidth - margin - 1}
	fr.x, fr.y = f.scales()
	var key legend
	var yTicks []drawing.Tick
	if f.Kind == Boxes {
		fr.left, fr.bottom = margin+lineHeight, fr.top+boxHeight*float64(len(f.Series))+2*gap
		for _, s := range f.Series {
			fr.left = max(fr.left, margin+drawing.Width(boxLabel(c, s))+gap)
			if s.Remark != "" {
				fr.right = min(fr.right, pageWidth-margin-drawing.Width(s.Remark)-gap)
			}
		}
	} else {
		fr.bottom, key = fr.top+dataHeight, newLegend(c, f)
		yTicks = fr.y.ticks(dataHeight, func(string) float64 { return 1.3 * lineHeight })
		for _, t := range yTicks {
			fr.left = max(fr.left, margin+lineHeight+2*gap+drawing.Width(t.Label)+tickLength)
		}
	}
	xTicks, turned := fr.xTicks(f)
	for _, t := range xTicks {
		if half := drawing.Width(t.Label) / 2; turned == 0 && fr.across(t.Share)+half > pageWidth-1 {
			fr.right = fr.left + (pageWidth-1-half-fr.left)/t.Share
		}
	}
	below := fr.bottom + tickLength + max(turned, lineHeight) + lineHeight + 2*gap
	c.Begin(pageWidth, math.Ceil(below+key.height()+margin))

	fr.drawAxes(xTicks, yTicks, turned > 0)
	c.Text(drawing.Shorten(c.Spell(f.X.Label), fr.right-fr.left), drawing.At(fr.across(0.5), below-gap-1), drawing.Lettering{Anchor: drawing.Middle})
	if f.Kind != Boxes {
		c.Text(drawing.Shorten(c.Spell(f.Y.Label), dataHeight), drawing.At(margin+drawing.FontSize-1, fr.up(0.5)), drawing.Lettering{Anchor: drawing.Middle, Turned: true})
	}
	for i, s := range f.Series {
		phase := (float64(i) + 0.5) / float64(len(f.Series))
		switch f.Kind {
		case Boxes:
			fr.drawBox(s, fr.top+gap+boxHeight*(float64(i)+0.5))
		case Steps:
			fr.drawSteps(s, phase)
		case Curves:
			fr.drawCurve(s, phase)
		default:
			fr.drawPoints(s, f.Kind == Lines, (phase-0.5)*fr.dodge(f))
		}
	}
	key.draw(c, below, fr.across(0.5))
}

// xTicks returns the ticks along the bottom, and the length of their labels if those must be turned to fit.
func (fr frame) xTicks(f Figure) (ticks []drawing.Tick, turned float64) {
	length := fr.right - fr.left
	if f.X.Names == nil {
		if ticks = fr.x.dataTicks(f.Series); f.X.Whole && ticks != nil && drawing.Apart(ticks, length, drawing.Beside) {
			return ticks, 0
		}
		return fr.x.ticks(length, drawing.Beside), 0
	}
	const longest = 0.4 * pageWidth
	stride := int(math.Ceil(float64(len(f.X.Names)) * drawing.FontSize / length))
	for i := 0; i < len(f.X.Names); i += stride {
		label := drawing.Shorten(fr.Spell(f.X.Names[i]), longest)
		ticks, turned = append(ticks, drawing.Tick{Share: fr.x.share(float64(i)), Label: label}), max(turned, drawing.Width(label)+gap)
	}
	if turned+gap <= length/float64(len(f.X.Names)) {
		return ticks, 0
	}
	return ticks, turned
}

// dodge is the width over which the series' points at one X are spread, so that their whiskers do not hide each other.
func (fr frame) dodge(f Figure) float64 {
	const step, widest = 3, 14
	if !slices.ContainsFunc(f.Series, func(s Series) bool {
		return slices.ContainsFunc(s.Points, func(p Point) bool { return p.Low != p.High })
	}) {
		return 0
	}
	return min(step*float64(len(f.Series)), widest, 0.5*(fr.right-fr.left)/float64(len(f.Series[0].Points)))
}

func (fr frame) drawAxes(xTicks, yTicks []drawing.Tick, turned bool) {
	for _, t := range xTicks {
		x, length := fr.across(t.Share), tickLength/2.0
		if t.Label != "" {
			length = tickLength
			fr.Path(gridPen, drawing.At(x, fr.top), drawing.At(x, fr.bottom))
			if turned {
				fr.Text(t.Label, drawing.At(x+drawing.Midline, fr.bottom+tickLength+2), drawing.Lettering{Anchor: drawing.End, Turned: true})
			} else {
				fr.Text(t.Label, drawing.At(x, fr.bottom+tickLength+drawing.FontSize), drawing.Lettering{Anchor: drawing.Middle})
			}
		}
		fr.Path(framePen, drawing.At(x, fr.bottom), drawing.At(x, fr.bottom+length))
	}
	for _, t := range yTicks {
		y, length := fr.up(t.Share), tickLength/2.0
		if t.Label != "" {
			length = tickLength
			fr.Path(gridPen, drawing.At(fr.left, y), drawing.At(fr.right, y))
			fr.Text(t.Label, drawing.At(fr.left-tickLength-2, y+drawing.Midline), drawing.Lettering{Anchor: drawing.End})
		}
		fr.Path(framePen, drawing.At(fr.left, y), drawing.At(fr.left-length, y))
	}
	outline := framePen
	outline.Closed = true
	fr.Path(outline, drawing.Rectangle(fr.left, fr.top, fr.right, fr.bottom)...)
}
