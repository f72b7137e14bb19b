package study

import (
	"cmp"
	"slices"
	"strings"
)

// A Level is the value that one varied option has in one entry.
type Level struct {
	// Key is the option's name in tables. It is none of the plan's keys.
	Key   string `json:"key"`
	Value string `json:"value"`
}

// Family returns the label that the entry shares with the other settings of its solver's varied options.
func (e *Entry) Family() string { return cmp.Or(e.Base, e.Label) }

// Name returns the entry's label without some of its varied options, which a table shows elsewhere.
// It adds no comma or bracket, so that a list in a spec or a flag can hold it.
func (e *Entry) Name(shown []string) string {
	var name strings.Builder
	name.WriteString(e.Family())
	for _, l := range e.Varied {
		if !slices.Contains(shown, l.Key) {
			name.WriteString(" " + l.Key + "=" + l.Value)
		}
	}
	return name.String()
}

// Level returns the value of a varied option, or "" if the entry does not vary it.
func (e *Entry) Level(key string) string {
	if i := slices.IndexFunc(e.Varied, func(l Level) bool { return l.Key == key }); i >= 0 {
		return e.Varied[i].Value
	}
	return ""
}

// VariedKeys lists the options that any entry varies, in order of appearance.
func (p *Plan) VariedKeys() (keys []string) {
	for e := range p.Entries {
		for _, level := range p.Entries[e].Varied {
			if !slices.Contains(keys, level.Key) {
				keys = append(keys, level.Key)
			}
		}
	}
	return keys
}

// An Effect declares a factorial analysis of variance of one solver.
type Effect struct {
	Title string `json:"title,omitempty"`
	// Solver is the [Entry.Family] of the entries, and Settings lists their labels: all, or those
	// that the spec's where selects.
	Solver   string   `json:"solver"`
	Settings []string `json:"settings"`
	// Factors lists varied options of the solver and keys of the plan.
	Factors []string `json:"factors"`
	// Where, Metric and Measure are as in a [Comparison].
	Where   Filter `json:"where,omitempty"`
	Metric  Metric `json:"metric"`
	Measure string `json:"measure,omitempty"`
}
