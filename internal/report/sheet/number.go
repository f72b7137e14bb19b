package sheet

import (
	"math"
	"strconv"
	"strings"
)

// A Rounding lets some figures of a column depart from its decimals.
type Rounding int

// The roundings, beside the zero value, which treats all figures alike.
const (
	FewDigits    Rounding = iota + 1 // three significant digits at most, as befits a measured time
	EnoughDigits                     // an exponent, where the decimals would change a figure by more than a twentieth
)

// styleFor returns the column whose decimals apply to a cell.
func (c *Column) styleFor(cell *Cell) *Column {
	switch {
	case cell.Whole:
		return &Column{}
	case cell.Value == nil || *cell.Value == 0 || c.Scientific:
		return c
	}
	switch power := int(math.Floor(math.Log10(math.Abs(*cell.Value)))); {
	case c.Rounding == FewDigits:
		return &Column{Digits: min(c.Digits, max(2-power, 0))}
	case c.Rounding == EnoughDigits && math.Abs(math.Remainder(*cell.Value, math.Pow10(-c.Digits))) > math.Abs(*cell.Value)/20:
		return &Column{Digits: 2, Scientific: true}
	}
	return c
}

// lacking returns the digits, and the point, that a cell has fewer than its column.
func (c *Column) lacking(cell *Cell) string {
	style := c.styleFor(cell)
	if c.Rounding != FewDigits || cell.Whole || style.Digits == c.Digits {
		return ""
	}
	if style.Digits == 0 {
		return "." + strings.Repeat("0", c.Digits)
	}
	return strings.Repeat("0", c.Digits-style.Digits)
}

// aligned returns a figure and its marks as text, with the blanks that keep the decimal points of its column in line.
// The marks stay beside the figure, and only what reaches beyond the column's digits hangs in its margin.
func (c *Column) aligned(cell *Cell) (text, hanging string) {
	figure, blanks := c.figure(cell), spaces(len(c.lacking(cell)))
	whole := figure + cell.symbols() + blanks
	return whole[:len(figure+blanks)], whole[len(figure+blanks):]
}

// figure rounds a cell's value for a reader. Only a true zero looks like zero.
func (c *Column) figure(cell *Cell) string {
	c = c.styleFor(cell)
	switch {
	case cell.Value == nil && cell.Instances == 0:
		return ""
	case cell.Value == nil:
		return "-"
	case *cell.Value == 0 && c.Scientific:
		return "0"
	case *cell.Value == 0:
		return strconv.FormatFloat(0, 'f', c.Digits, 64)
	case c.Scientific:
		return strconv.FormatFloat(*cell.Value, 'e', c.Digits, 64)
	}
	x, unit := *cell.Value, math.Pow10(-c.Digits)
	switch {
	case math.Abs(x) > unit/2:
		return strconv.FormatFloat(x, 'f', c.Digits, 64)
	case x > 0:
		return "<" + strconv.FormatFloat(unit, 'f', c.Digits, 64)
	}
	return ">" + strconv.FormatFloat(-unit, 'f', c.Digits, 64)
}

// Alike reports whether two figures would look the same in the column.
func (c *Column) Alike(x, y float64) bool {
	return c.figure(&Cell{Value: &x}) == c.figure(&Cell{Value: &y})
}
