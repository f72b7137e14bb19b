package sheet

import (
	"fmt"
	"sort"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/schedlab/schedlab/internal/literal"
)

// longWord is the width in em beyond which a word may be broken anywhere.
const longWord = 8

// A tex is LaTeX source in ASCII, with its width in em when set in Computer Modern.
type tex struct {
	code  string
	width float64
}

func (a tex) plus(b tex) tex { return tex{a.code + b.code, a.width + b.width} }

// The glyphs come from the fonts that every TeX has as outlines. LaTeX's own \$ and
// \textdegree, for two, need fonts that are bitmaps in a small installation.
var textGlyphs = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `{\char36}`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\^{}`, '~': `\~{}`, '`': "\\`{}", '"': `\texttt{\char34}`, '[': `{[}`, ']': `{]}`, '*': `{*}`,
	'–': `\textendash{}`, '—': `\textemdash{}`, '‘': "{`}", '’': `{'}`, '“': "{``}", '”': `{''}`, '…': `\ldots{}`,
	'¡': `\textexclamdown{}`, '¿': `\textquestiondown{}`, 'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`,
	'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
}

var greek = map[rune]string{
	'α': "alpha", 'β': "beta", 'γ': "gamma", 'δ': "delta", 'ε': "varepsilon", 'ϵ': "epsilon", 'ζ': "zeta", 'η': "eta",
	'θ': "theta", 'ι': "iota", 'κ': "kappa", 'λ': "lambda", 'μ': "mu", 'ν': "nu", 'ξ': "xi", 'π': "pi", 'ρ': "rho",
	'σ': "sigma", 'ς': "varsigma", 'τ': "tau", 'υ': "upsilon", 'φ': "varphi", 'ϕ': "phi", 'χ': "chi", 'ψ': "psi",
	'ω': "omega", 'Γ': "Gamma", 'Δ': "Delta", 'Θ': "Theta", 'Λ': "Lambda", 'Ξ': "Xi", 'Π': "Pi", 'Σ': "Sigma",
	'Υ': "Upsilon", 'Φ': "Phi", 'Ψ': "Psi", 'Ω': "Omega",
}

var mathGlyphs = map[rune]string{
	'<': `<`, '>': `>`, '|': `|`, '−': `-`, '≤': `\leq`, '≥': `\geq`, '≠': `\neq`, '≈': `\approx`, '∼': `\sim`, '≡': `\equiv`,
	'±': `\pm`, '×': `\times`, '÷': `\div`, '·': `\cdot`, '⋅': `\cdot`, '•': `\bullet`, '∞': `\infty`, '√': `\surd`,
	'∑': `\Sigma`, '∏': `\Pi`, '∆': `\Delta`, 'µ': `\mu`, '∈': `\in`, '∉': `\notin`, '⊂': `\subset`, '⊆': `\subseteq`,
	'∪': `\cup`, '∩': `\cap`, '∅': `\emptyset`, '∀': `\forall`, '∃': `\exists`, '∂': `\partial`, 'ℓ': `\ell`,
	'→': `\rightarrow`, '←': `\leftarrow`, '↔': `\leftrightarrow`, '⇒': `\Rightarrow`, '↑': `\uparrow`, '↓': `\downarrow`,
	'⌊': `\lfloor`, '⌋': `\rfloor`, '⌈': `\lceil`, '⌉': `\rceil`, '°': `^\circ`, '′': `'`, '†': `\dagger`, '‡': `\ddagger`,
	'§': `\mathsection`, '¶': `\mathparagraph`, '⁻': `^-`, '⁺': `^+`, 'ⁿ': `^n`, 'ᵢ': `_i`, 'ⱼ': `_j`,
	'⁰': `^0`, '¹': `^1`, '²': `^2`, '³': `^3`, '⁴': `^4`, '⁵': `^5`, '⁶': `^6`, '⁷': `^7`, '⁸': `^8`, '⁹': `^9`,
	'₀': `_0`, '₁': `_1`, '₂': `_2`, '₃': `_3`, '₄': `_4`, '₅': `_5`, '₆': `_6`, '₇': `_7`, '₈': `_8`, '₉': `_9`,
}

// latinGreek are the Greek letters that TeX leaves to the Latin alphabet.
var latinGreek = map[rune]rune{
	'Α': 'A', 'Β': 'B', 'Ε': 'E', 'Ζ': 'Z', 'Η': 'H', 'Ι': 'I', 'Κ': 'K', 'Μ': 'M', 'Ν': 'N', 'Ο': 'O', 'Ρ': 'P', 'Τ': 'T',
	'Χ': 'X', 'ο': 'o',
}

var accents = map[rune]string{
	0x300: "`", 0x301: `'`, 0x302: `^`, 0x303: `~`, 0x304: `=`, 0x306: `u`, 0x307: `.`, 0x308: `"`, 0x30a: `r`,
	0x30b: `H`, 0x30c: `v`, 0x323: `d`, 0x327: `c`,
}

// glyph sets one character. One that pdflatex has no font for is shown by its number.
func glyph(r rune) tex {
	parts := []rune(norm.NFD.String(string(r)))
	switch {
	case textGlyphs[r] != "":
		return tex{textGlyphs[r], advance(r)}
	case greek[r] != "":
		return tex{`$\` + greek[r] + `$`, advance(r)}
	case mathGlyphs[r] != "":
		return tex{`${` + mathGlyphs[r] + `}$`, advance(r)}
	case latinGreek[r] != 0:
		return glyph(latinGreek[r])
	case r <= '~':
		return tex{string(r), advance(r)}
	case len(parts) == 2 && parts[0] <= 'z' && accents[parts[1]] != "":
		return tex{`\` + accents[parts[1]] + `{` + string(parts[0]) + `}`, advance(parts[0])}
	}
	number := fmt.Sprintf("[U+%04X]", r)
	return tex{`\texttt{` + number + `}`, 0.525 * float64(len(number))}
}

// advance returns a character's width in em, or a little more.
func advance(r rune) float64 {
	among := func(set string) bool { return strings.ContainsRune(set, r) }
	switch {
	case among(".,:;!'[]il|"):
		return 0.28
	case among(" -fj"):
		return 0.334
	case among("()rstI"):
		return 0.395
	case r >= '0' && r <= '9', among("acegoz/*?"):
		return 0.5
	case among("MW—…→←↔⇒∞ÆŒ"):
		return 1.03
	case among("m%#√"):
		return 0.834
	case r >= 'a' && r <= 'z' && r != 'w':
		return 0.556
	}
	return 0.78
}

// latex sets users' text as text. Only a name that is given a value or a distribution, as in
// "lambda = 1" and "w ~ U(1,50)", becomes a symbol.
func latex(text string) tex {
	words := strings.Fields(norm.NFC.String(literal.Printable(text)))
	var code strings.Builder
	width := 0.0
	for i, word := range words {
		set := latexWord(word)
		switch {
		case word == "~":
			set = glyph('∼')
		case i+1 < len(words) && (words[i+1] == "=" || words[i+1] == "~"):
			set = latexKey(word)
		}
		if i > 0 {
			set = tex{" ", advance(' ')}.plus(set)
		}
		code.WriteString(set.code)
		width += set.width
	}
	return tex{code.String(), width}
}

func latexWord(word string) tex {
	var code strings.Builder
	var width float64
	var previous rune
	for _, r := range word {
		g := glyph(r)
		switch {
		case r == previous && strings.ContainsRune("-',", r):
			code.WriteString("{}") // or the two would become one dash or quotation mark
		case width > 0 && width+g.width > longWord:
			code.WriteString(`\allowbreak{}`)
		}
		code.WriteString(g.code)
		width, previous = width+g.width, r
	}
	return tex{code.String(), width}
}

// latexKey sets a key's name: a letter in italics, and the name of a Greek one as that letter.
func latexKey(name string) tex {
	if len(name) == 1 && name[0]|0x20 >= 'a' && name[0]|0x20 <= 'z' {
		return tex{"$" + name + "$", advance(rune(name[0])) + 0.1}
	}
	for letter, spelling := range greek {
		if name == spelling {
			return glyph(letter)
		}
	}
	return latex(name)
}

// clipped ends with an ellipsis a text so wide that it would fill the page once it is folded.
func clipped(text string, width float64) tex {
	if whole := latex(text); whole.width <= width {
		return whole
	}
	runes := []rune(text)
	n := sort.Search(len(runes), func(n int) bool { return latex(string(runes[:n+1])).width > width })
	return latex(string(runes[:n]) + "…")
}

// latexMark returns the footnote sign for a mark.
func latexMark(m Mark) string {
	if sign, ok := map[Mark]string{Partial: `\ast`, Failed: `\mathsection`, Limited: `\ddagger`, Frozen: `\sim`, Provisional: `?`, Differs: `\dagger`}[m]; ok {
		return `$^{` + sign + `}$`
	}
	return `\textsuperscript{` + latex(m.Symbol()).code + `}`
}

// latexFigure returns a cell in two pieces: the digits, which end at the column's right edge so
// that the decimal points line up, and the exponent and marks, which hang beyond it.
func latexFigure(column *Column, cell *Cell) (digits, tail tex) {
	text := column.figure(cell)
	if mantissa, exponent, ok := strings.Cut(text, "e"); ok && literal.IsNumber(text) {
		power := strings.TrimLeft(exponent, "+-0")
		if exponent[0] == '-' {
			power = "-" + power
		} else if power == "" {
			power = "0"
		}
		text, tail = mantissa, tex{`${\times}10^{` + power + `}$`, 2 + 0.5*float64(len(power))}
	}
	switch digits = latex(strings.ReplaceAll(text, "-", "−")); {
	case text == "-":
		digits = tex{"--", 0.5}
	case text == "0" && column.Scientific && column.Digits > 0 && !cell.Whole:
		digits = digits.plus(phantom("." + strings.Repeat("0", column.Digits)))
	}
	digits.code = strings.ReplaceAll(digits.code, `\allowbreak{}`, "")
	if cell.Best {
		digits.code = `\best{` + digits.code + `}`
	}
	if lacking := column.lacking(cell); lacking != "" {
		digits = digits.plus(phantom(lacking))
	}
	for _, m := range cell.Marks {
		tail = tail.plus(tex{latexMark(m), 0.5})
	}
	return digits, tail
}

func phantom(text string) tex { return tex{`\phantom{` + text + `}`, latex(text).width} }
