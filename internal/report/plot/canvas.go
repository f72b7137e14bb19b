package plot

import "image/color"

// A spot is a place on the page, in points from its top left corner.
type spot struct{ x, y float64 }

// A pen says how a path is drawn.
type pen struct {
	colour color.RGBA
	width  float64
	dash   []float64
	closed bool
	fill   *color.RGBA
}

// An anchor is the share of a text's width that lies before its spot.
type anchor float64

const (
	start  anchor = 0
	middle anchor = 0.5
	end    anchor = 1
)

// A canvas is a page in one format.
type canvas interface {
	// begin comes first, and gives the page's size.
	begin(width, height float64)
	path(p pen, spots ...spot)
	// text puts the baseline at the spot. Turned text reads upwards.
	text(text string, at spot, a anchor, turned bool)
	// spell returns a user's text as the format can show it.
	spell(text string) string
}
