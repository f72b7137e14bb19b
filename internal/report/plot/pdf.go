package plot

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"

	"github.com/schedlab/schedlab/internal/literal"
)

// WritePDF writes one page, with the glyphs that it uses embedded.
func (f Figure) WritePDF(w io.Writer) error {
	c := &pdfCanvas{}
	f.draw(c)
	c.doc.SetTitle(c.spell(f.Title), true)
	return c.doc.Output(w)
}

type pdfCanvas struct{ doc *fpdf.Fpdf }

func (c *pdfCanvas) begin(width, height float64) {
	const family = "LiberationSans"
	c.doc = fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width, Ht: height}})
	// The same figure must give the same bytes.
	c.doc.SetCatalogSort(true)
	c.doc.SetCreationDate(time.Unix(0, 0).UTC())
	c.doc.SetModificationDate(time.Unix(0, 0).UTC())
	// The library pads the font's tables in place when it makes a subset.
	c.doc.AddUTF8FontFromBytes(family, "", slices.Clone(liberationsansregular.TTF))
	c.doc.SetFont(family, "", fontSize)
	c.doc.AddPage()
	c.doc.SetLineCapStyle("butt")
	c.doc.SetLineJoinStyle("round")
}

func (c *pdfCanvas) path(p pen, spots ...spot) {
	c.doc.SetDrawColor(int(p.colour.R), int(p.colour.G), int(p.colour.B))
	c.doc.SetLineWidth(p.width)
	c.doc.SetDashPattern(p.dash, 0)
	paint := "D"
	if p.fill != nil {
		c.doc.SetFillColor(int(p.fill.R), int(p.fill.G), int(p.fill.B))
		paint = "DF"
	}
	c.doc.MoveTo(spots[0].x, spots[0].y)
	for _, s := range spots[1:] {
		c.doc.LineTo(s.x, s.y)
	}
	if p.closed {
		c.doc.ClosePath()
	}
	c.doc.DrawPath(paint)
}

func (c *pdfCanvas) text(text string, at spot, a anchor, turned bool) {
	if turned {
		c.doc.TransformBegin()
		defer c.doc.TransformEnd()
		c.doc.TransformRotate(90, at.x, at.y)
	}
	c.doc.Text(at.x-float64(a)*widthOf(text), at.y, text)
}

// spell gives the code of a character that the font lacks, or that would come out in the
// wrong order: blank boxes would make different labels look alike.
func (*pdfCanvas) spell(text string) string {
	var out strings.Builder
	for _, r := range literal.Printable(text) {
		if _, known := advance(r); known && r <= 0xffff && !unicode.Is(unicode.Hebrew, r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "[%U]", r)
		}
	}
	return out.String()
}
