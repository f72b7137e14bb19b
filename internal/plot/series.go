package plot

import (
	"math"

	"github.com/schedlab/schedlab/internal/drawing"
)

// What lies closer together than these lengths is drawn once, so that the size of a file
// does not grow with the number of results.
const (
	lineGrain   = 0.4
	markerGrain = 1.5
)

func near(a, b drawing.Spot, grain float64) bool { return math.Abs(a.X-b.X)+math.Abs(a.Y-b.Y) < grain }

// drawPoints draws a series, shifted sideways by some length.
func (fr frame) drawPoints(s Series, joined bool, shift float64) {
	fr.left, fr.right = fr.left+shift, fr.right+shift
	st := styleOf(s.Style)
	whisker := drawing.Pen{Colour: st.colour, Width: 0.5}
	var line []drawing.Spot
	marked := map[drawing.Spot]bool{}
	for _, p := range s.Points {
		at := fr.at(p.X, p.Y)
		square := drawing.At(math.Round(at.X/markerGrain), math.Round(at.Y/markerGrain))
		if marked[square] {
			continue
		}
		marked[square], line = true, append(line, at)
		if p.Low != p.High {
			low, high := fr.at(p.X, p.Low), fr.at(p.X, p.High)
			fr.Path(whisker, low, high)
			fr.Path(whisker, drawing.At(at.X-1.5, low.Y), drawing.At(at.X+1.5, low.Y))
			fr.Path(whisker, drawing.At(at.X-1.5, high.Y), drawing.At(at.X+1.5, high.Y))
		}
	}
	if joined && len(line) > 1 {
		fr.Path(st.line(), line...)
	}
	for _, at := range line {
		st.mark(fr, at)
	}
}

func (fr frame) drawSteps(s Series, phase float64) {
	line := []drawing.Spot{drawing.At(fr.left, fr.up(fr.y.share(0)))}
	if len(s.Points) > 0 {
		line[0].X = fr.at(s.Points[0].X, 0).X
	}
	for i, p := range s.Points {
		at := fr.at(p.X, p.Y)
		// A point is dropped only if the next is close too, so that no plateau is drawn too low.
		if last := line[len(line)-1]; i+1 == len(s.Points) || !near(last, fr.at(s.Points[i+1].X, s.Points[i+1].Y), lineGrain) {
			line = append(line, drawing.At(at.X, last.Y), at)
		}
	}
	line = append(line, drawing.At(fr.right, line[len(line)-1].Y))
	fr.drawMarked(styleOf(s.Style), line, phase)
}

func (fr frame) drawCurve(s Series, phase float64) {
	var line []drawing.Spot
	for _, p := range s.Points {
		line = append(line, fr.at(p.X, p.Y))
	}
	if len(line) > 0 {
		fr.drawMarked(styleOf(s.Style), append(line, line[len(line)-1]), phase)
	}
}

// drawMarked draws a line from left to right, with a few markers. The phase, from 0 to 1, shifts them, so that
// lines which coincide can still be told apart.
func (fr frame) drawMarked(st style, line []drawing.Spot, phase float64) {
	const spacing = 45 // of the markers
	fr.Path(st.line(), line...)
	next, length := 0, max(min(line[len(line)-1].X, fr.right-gap)-line[0].X, lineGrain)
	markers := math.Ceil(length / spacing)
	for m := range int(markers) {
		x := line[0].X + (float64(m)+phase)/markers*length
		for line[next+1].X <= x && next+2 < len(line) {
			next++
		}
		from, to := line[next], line[next+1]
		st.mark(fr, drawing.At(x, from.Y+(to.Y-from.Y)*min((x-from.X)/max(to.X-from.X, lineGrain), 1)))
	}
}

func boxLabel(c drawing.Canvas, s Series) string {
	return drawing.Shorten(c.Spell(s.Label), 0.4*pageWidth)
}

func (fr frame) drawBox(s Series, y float64) {
	const half = 0.3 * boxHeight
	x := func(value float64) float64 { return fr.across(fr.x.share(value)) }
	b, st := s.Box, styleOf(s.Style)
	fr.Text(boxLabel(fr, s), drawing.At(fr.left-gap, y+drawing.Midline), drawing.Lettering{Anchor: drawing.End})
	if s.Remark != "" {
		fr.Text(s.Remark, drawing.At(pageWidth-margin, y+drawing.Midline), drawing.Lettering{Anchor: drawing.End})
	}
	if b == nil {
		return
	}
	thin := drawing.Pen{Colour: st.colour, Width: 0.6}
	fr.Path(thin, drawing.At(x(b.Low), y), drawing.At(x(b.High), y))
	for _, value := range []float64{b.Low, b.High} {
		fr.Path(thin, drawing.At(x(value), y-half/2), drawing.At(x(value), y+half/2))
	}
	fr.Path(drawing.Pen{Colour: st.colour, Width: 0.7, Closed: true, Fill: &drawing.White}, drawing.Rectangle(x(b.Q1), y-half, x(b.Q3), y+half)...)
	fr.Path(drawing.Pen{Colour: st.colour, Width: 1.6}, drawing.At(x(b.Median), y-half), drawing.At(x(b.Median), y+half))

	dot := shape{corners: 8, radius: 0.7}
	var last drawing.Spot
	for i, value := range b.Outliers {
		if at := drawing.At(x(value), y); i == len(b.Outliers)-1 || !near(at, last, markerGrain) {
			fr.Path(drawing.Pen{Colour: st.colour, Width: 0.2, Closed: true, Fill: &st.colour}, dot.around(at)...)
			last = at
		}
	}
	st.mark(fr, drawing.At(x(b.Mean), y))
}
