package study

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
)

// cellsOf returns an entry as it runs in each of its cells, or once if that is always the same.
func (p *Plan) cellsOf(e *Entry) (in []Entry) {
	if e.ByCell == nil {
		return []Entry{*e}
	}
	for c := range p.Cells {
		if e.Only.Selects(&p.Cells[c]) {
			in = append(in, e.In(c))
		}
	}
	return in
}

// span writes the range of a limit over an entry's cells, or "" if there is no limit.
func (p *Plan) span(e *Entry, limit func(*Entry) int64, write func(int64) string) string {
	var limits []int64
	for _, in := range p.cellsOf(e) {
		limits = append(limits, limit(&in))
	}
	switch {
	case limits == nil || slices.Max(limits) <= 0:
		return ""
	case slices.Min(limits) == slices.Max(limits):
		return write(limits[0])
	}
	return write(slices.Min(limits)) + " to " + write(slices.Max(limits))
}

// TimeLimitOf gives an entry's time limit, or the range of a formula's, unrounded.
func (p *Plan) TimeLimitOf(e *Entry) string {
	text := p.span(e, func(in *Entry) int64 { return int64(in.Limits.Time) }, literal.Nanoseconds)
	if text != "" && e.Limits.CPUClock {
		text += " of CPU"
	}
	return cmp.Or(text, "none")
}

// LimitsOf gives all of an entry's limits, and how it uses them.
func (p *Plan) LimitsOf(e *Entry) string {
	count := func(n int64) string { return literal.Count(int(n)) }
	parts := []string{"time " + p.TimeLimitOf(e)}
	if nodes := p.span(e, func(in *Entry) int64 { return in.Limits.Nodes }, count); nodes != "" {
		parts = append(parts, "nodes "+nodes)
	}
	if bytes := p.span(e, func(in *Entry) int64 { return in.Limits.Memory }, count); bytes != "" {
		parts = append(parts, "memory "+bytes+" bytes")
	}
	if e.Limits.UntilLimit {
		parts = append(parts, "until: limit")
	}
	if e.Trace {
		parts = append(parts, "trace: true")
	}
	return strings.Join(parts, "; ")
}

// OptionsOf lists an entry's options that are not at their defaults, with the first and last value of a formula.
func (p *Plan) OptionsOf(e *Entry) string {
	values := map[string][]string{} // a program's options are one value, with no name
	cells := p.cellsOf(e)
	for _, in := range cells {
		for name, value := range in.Options {
			values[name+"="] = append(values[name+"="], value)
		}
		if in.Command != nil && in.Command.Options != nil {
			values[""] = append(values[""], string(in.Command.Options))
		}
	}
	var options []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		own := values[name]
		slices.SortStableFunc(own, func(a, b string) int {
			x, _ := strconv.ParseFloat(a, 64) // text keeps the order of the cells
			y, _ := strconv.ParseFloat(b, 64)
			return cmp.Compare(x, y)
		})
		text := name + own[0]
		if distinct := slices.Compact(slices.Clone(own)); len(distinct) > 1 {
			text += " to " + distinct[len(distinct)-1] + " by cell"
		}
		if len(own) < len(cells) {
			text += " or the default"
		}
		options = append(options, text)
	}
	return strings.Join(options, ", ")
}
