package plaintext

import "unicode"

// Typed is a mapping for [strings.Map]. It gives back the space or the minus that a word
// processor has set in fine type, and drops what is invisible.
func Typed(r rune) rune {
	switch {
	case r <= unicode.MaxASCII:
	case r == '\u0085' || r == '\u2028' || r == '\u2029':
		return '\n'
	case r == '\u200b' || r == '\u200e' || r == '\u200f' || r == '\u2060' || r == '\ufeff':
		return -1
	case r == '−' || r == '–' || r == '\u2010' || r == '\u2011':
		return '-'
	case unicode.IsSpace(r):
		return ' '
	}
	return r
}
