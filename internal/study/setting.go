package study

import (
	"encoding/json"

	"github.com/schedlab/schedlab/solvers"
)

// A Setting is all of an entry's options and limits in one cell, with the formulas worked out.
// It is zero for a cell that the entry does not run on.
type Setting struct {
	// Options holds the canonical values that are not at their defaults.
	Options solvers.Values `json:"options,omitempty"`
	// Limits is whole: it repeats the entry's CPUClock and UntilLimit.
	Limits solvers.Limits `json:"limits"`
	// CommandOptions stands for [Command.Options].
	CommandOptions json.RawMessage `json:"command_options,omitempty"`
}

// In returns the entry as it runs in a cell. A formula thus has the results of its value.
func (e *Entry) In(cell int) Entry {
	in := *e
	if e.ByCell == nil {
		return in
	}
	s := &e.ByCell[cell]
	in.ByCell, in.Options, in.Limits = nil, s.Options, s.Limits
	if e.Command != nil {
		in.Command = new(*e.Command)
		in.Command.Options = s.CommandOptions
	}
	return in
}

// RanToTime reports whether a run of so many nodes may have gone on to its time limit, which under
// until: limit leaves no mark on the result.
func (e *Entry) RanToTime(nodes int64) bool {
	l := e.Limits
	return l.UntilLimit && l.Time > 0 && (l.Nodes == 0 || nodes < l.Nodes)
}

// Features names what the entry uses that release 1.0.0 would ignore, in a store or as a worker.
func (e *Entry) Features() (features []string) {
	if e.ByCell != nil {
		features = append(features, "formulas in limits or options")
	}
	if e.Limits.UntilLimit {
		features = append(features, "until: limit")
	}
	if e.Limits.CPUClock {
		features = append(features, "clock: cpu")
	}
	if e.Trace {
		features = append(features, "trace: true")
	}
	return features
}
