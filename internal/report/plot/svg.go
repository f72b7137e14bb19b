package plot

import (
	"encoding/xml"
	"fmt"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
)

// WriteSVG writes one svg element with a viewBox. It has no prologue, ids or style sheet,
// so that a page may hold many.
func (f Figure) WriteSVG(w io.Writer) error {
	c := &svgCanvas{title: f.Title}
	f.draw(c)
	_, err := io.WriteString(w, c.out.String()+"</svg>\n")
	return err
}

type svgCanvas struct {
	title string
	out   strings.Builder
}

func (c *svgCanvas) begin(width, height float64) {
	fmt.Fprintf(&c.out, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]spt" height="%[2]spt" viewBox="0 0 %[1]s %[2]s" role="img"`+
		` font-family="Liberation Sans, Arial, Helvetica, sans-serif" font-size="%[3]d" fill="none" stroke-linejoin="round">`+
		"\n<title>%[4]s</title>\n"+`<rect width="%[1]s" height="%[2]s" fill="#ffffff"/>`+"\n",
		decimal(width), decimal(height), fontSize, escape(c.spell(c.title)))
}

func (c *svgCanvas) path(p pen, spots ...spot) {
	c.out.WriteString(`<path d="M`)
	for i, s := range spots {
		if i > 0 {
			c.out.WriteByte(' ')
		}
		c.out.WriteString(decimal(s.x) + "," + decimal(s.y))
	}
	if p.closed {
		c.out.WriteByte('Z')
	}
	fmt.Fprintf(&c.out, `" stroke="%s" stroke-width="%s"`, hex(p.colour), decimal(p.width))
	if p.dash != nil {
		fmt.Fprintf(&c.out, ` stroke-dasharray="%s"`, strings.Trim(fmt.Sprint(p.dash), "[]"))
	}
	if p.fill != nil {
		fmt.Fprintf(&c.out, ` fill="%s"`, hex(*p.fill))
	}
	c.out.WriteString("/>\n")
}

func (c *svgCanvas) text(text string, at spot, a anchor, turned bool) {
	place := `x="%s" y="%s"`
	if turned {
		place = `transform="translate(%s %s) rotate(-90)"`
	}
	fmt.Fprintf(&c.out, `<text `+place+` text-anchor="%s" fill="#000000">%s</text>`+"\n",
		decimal(at.x), decimal(at.y), [...]string{"start", "middle", "end"}[int(2*a)], escape(text))
}

func (*svgCanvas) spell(text string) string { return literal.Printable(text) }

func escape(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a builder never fails
	return out.String()
}

func decimal(x float64) string { return strconv.FormatFloat(math.Round(100*x)/100, 'f', -1, 64) }

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
