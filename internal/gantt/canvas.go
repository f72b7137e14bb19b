package gantt

import (
	"bytes"
	"fmt"
	"html"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

// A canvas collects SVG elements.
type canvas struct{ bytes.Buffer }

func (c *canvas) rect(x, y, width, height float64, fill string) {
	fmt.Fprintf(c, `<rect x="%.1f" y="%g" width="%g" height="%g" fill="%s"/>`+"\n", x, y, width, height, fill)
}

func (c *canvas) text(x, y float64, attributes, words string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%g" %s>%s</text>`, x, y, attributes, escape(words))
}

// escape also replaces what XML forbids even as a reference, and drops the marks that
// would reorder the words after a name.
func escape(words string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r), r == 0xfffe, r == 0xffff:
			return ' '
		case unicode.Is(unicode.Bidi_Control, r):
			return -1
		}
		return r
	}, words))
}

// letterWidth is a little more than an average letter takes. The viewer chooses the
// font, so widths can only be estimated.
const letterWidth = 6.8

func runeWidth(r rune) float64 {
	switch {
	case strings.ContainsRune("MWmw@%…", r):
		return 1.7 * letterWidth
	case unicode.IsUpper(r):
		return 1.3 * letterWidth
	}
	return letterWidth * float64(max(runewidth.RuneWidth(r), 1))
}

func textWidth(words string) (width float64) {
	for _, r := range words {
		width += runeWidth(r)
	}
	return width
}

// fit shortens words to a width, or returns "" if too little would be left to know them by.
func fit(words string, room float64) string {
	if textWidth(words) <= room {
		return words
	}
	const fewest = 4
	room -= runeWidth('…')
	kept := 0
	for i, r := range words {
		if room -= runeWidth(r); room < 0 {
			words = words[:i]
			break
		}
		kept++
	}
	if kept < fewest {
		return ""
	}
	return words + "…"
}
