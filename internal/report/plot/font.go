package plot

import (
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

const (
	fontSize = 8
	// midline is how far the middle of a digit lies above the baseline.
	midline = 0.35 * fontSize
)

// typeface has the widths of Arial and Helvetica. It is parsed on first use, so that a
// worker never pays for it.
var typeface = sync.OnceValue(func() *sfnt.Font {
	f, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the bytes are part of the program
	}
	return f
})

// advance returns a character's width. One that the typeface lacks is taken to be square.
func advance(r rune) (width float64, known bool) {
	const em = 1000
	if glyph, err := typeface().GlyphIndex(nil, r); err == nil && glyph != 0 {
		if units, err := typeface().GlyphAdvance(nil, glyph, fixed.I(em), font.HintingNone); err == nil {
			return fontSize * float64(units.Round()) / em, true
		}
	}
	return fontSize, false
}

func widthOf(text string) (width float64) {
	for _, r := range text {
		w, _ := advance(r)
		width += w
	}
	return width
}

// shorten cuts out the middle of a text that is too wide, since labels often differ at the end.
func shorten(text string, width float64) string {
	if widthOf(text) <= width {
		return text
	}
	runes := []rune(text)
	keep := func(n int) string { return string(runes[:n]) + "…" + string(runes[len(runes)-n:]) }
	n := 0
	for n < len(runes)/2 && widthOf(keep(n+1)) <= width {
		n++
	}
	return keep(n)
}
