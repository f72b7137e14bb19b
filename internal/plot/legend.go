package plot

import "github.com/schedlab/schedlab/internal/drawing"

// A legend lists the series in rows below the axis, where it can hide no data.
type legend struct {
	figure      Figure
	labels      []string
	rows        int
	columns     int
	columnWidth float64
}

const columnGap = 3 * gap

func newLegend(c drawing.Canvas, f Figure) legend {
	const room = pageWidth - 2*margin
	l := legend{figure: f}
	if len(f.Series) == 1 && f.Series[0].Label == "" {
		return l
	}
	for _, s := range f.Series {
		label := drawing.Shorten(c.Spell(s.Label), room-sampleWidth-gap)
		l.labels = append(l.labels, label)
		l.columnWidth = max(l.columnWidth, sampleWidth+gap+drawing.Width(label)+columnGap)
	}
	if n := len(l.labels); n > 0 {
		most := max(1, int((room+columnGap)/l.columnWidth))
		l.rows = (n + most - 1) / most
		l.columns = (n + l.rows - 1) / l.rows
	}
	return l
}

func (l legend) height() float64 { return float64(l.rows) * lineHeight }

// draw puts the legend as near to a centre as the page allows.
func (l legend) draw(c drawing.Canvas, top, centre float64) {
	width := float64(l.columns)*l.columnWidth - columnGap
	left := min(centre-width/2, pageWidth-margin-width)
	for i, label := range l.labels {
		x, y := left+float64(i%l.columns)*l.columnWidth, top+(float64(i/l.columns)+0.6)*lineHeight
		s := styleOf(l.figure.Series[i].Style)
		if l.figure.Kind != Points {
			c.Path(s.line(), drawing.At(x, y), drawing.At(x+sampleWidth, y))
		}
		s.mark(c, drawing.At(x+sampleWidth/2, y))
		c.Text(label, drawing.At(x+sampleWidth+gap, y+drawing.Midline), drawing.Lettering{})
	}
}
