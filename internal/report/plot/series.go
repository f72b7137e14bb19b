package plot

import "math"

// What lies closer together than these lengths is drawn once, so that the size of a file
// does not grow with the number of results.
const (
	lineGrain   = 0.4
	markerGrain = 1.5
)

func near(a, b spot, grain float64) bool { return math.Abs(a.x-b.x)+math.Abs(a.y-b.y) < grain }

func (fr frame) drawPoints(s Series, joined bool) {
	st := styleOf(s.Style)
	whisker := pen{colour: st.colour, width: 0.5}
	var line []spot
	marked := map[spot]bool{}
	for _, p := range s.Points {
		at := fr.at(p.X, p.Y)
		square := spot{math.Round(at.x / markerGrain), math.Round(at.y / markerGrain)}
		if marked[square] {
			continue
		}
		marked[square], line = true, append(line, at)
		if p.Low != p.High {
			low, high := fr.at(p.X, p.Low), fr.at(p.X, p.High)
			fr.path(whisker, low, high)
			fr.path(whisker, spot{at.x - 1.5, low.y}, spot{at.x + 1.5, low.y})
			fr.path(whisker, spot{at.x - 1.5, high.y}, spot{at.x + 1.5, high.y})
		}
	}
	if joined && len(line) > 1 {
		fr.path(st.line(), line...)
	}
	for _, at := range line {
		st.mark(fr, at)
	}
}

// drawSteps draws a curve with a few markers. The phase, from 0 to 1, shifts them, so that
// curves which coincide can still be told apart.
func (fr frame) drawSteps(s Series, phase float64) {
	const spacing = 45 // of the markers
	line := []spot{{fr.left, fr.up(fr.y.share(0))}}
	if len(s.Points) > 0 {
		line[0].x = fr.at(s.Points[0].X, 0).x
	}
	for i, p := range s.Points {
		at := fr.at(p.X, p.Y)
		// A point is dropped only if the next is close too, so that no plateau is drawn too low.
		if last := line[len(line)-1]; i+1 == len(s.Points) || !near(last, fr.at(s.Points[i+1].X, s.Points[i+1].Y), lineGrain) {
			line = append(line, spot{at.x, last.y}, at)
		}
	}
	line = append(line, spot{fr.right, line[len(line)-1].y})
	st := styleOf(s.Style)
	fr.path(st.line(), line...)

	next, length := 0, fr.right-gap-line[0].x
	markers := math.Ceil(length / spacing)
	for m := range int(markers) {
		x := line[0].x + (float64(m)+phase)/markers*length
		for line[next+1].x <= x && next+2 < len(line) {
			next++
		}
		st.mark(fr, spot{x, line[next].y})
	}
}

func boxLabel(c canvas, s Series) string { return shorten(c.spell(s.Label), 0.4*pageWidth) }

func (fr frame) drawBox(s Series, y float64) {
	const half = 0.3 * boxHeight
	x := func(value float64) float64 { return fr.across(fr.x.share(value)) }
	b, st := s.Box, styleOf(s.Style)
	fr.text(boxLabel(fr, s), spot{fr.left - gap, y + midline}, end, false)

	thin := pen{colour: st.colour, width: 0.6}
	fr.path(thin, spot{x(b.Low), y}, spot{x(b.High), y})
	for _, value := range []float64{b.Low, b.High} {
		fr.path(thin, spot{x(value), y - half/2}, spot{x(value), y + half/2})
	}
	fr.path(pen{colour: st.colour, width: 0.7, closed: true, fill: &white}, rectangle(x(b.Q1), y-half, x(b.Q3), y+half)...)
	fr.path(pen{colour: st.colour, width: 1.6}, spot{x(b.Median), y - half}, spot{x(b.Median), y + half})

	dot := shape{corners: 8, radius: 0.7}
	var last spot
	for i, value := range b.Outliers {
		if at := (spot{x(value), y}); i == len(b.Outliers)-1 || !near(at, last, markerGrain) {
			fr.path(pen{colour: st.colour, width: 0.2, closed: true, fill: &st.colour}, dot.around(at)...)
			last = at
		}
	}
	st.mark(fr, spot{x(b.Mean), y})
}
