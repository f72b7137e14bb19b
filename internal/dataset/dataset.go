// Package dataset writes the instances of a plan for publishing.
package dataset

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// A DrawError says that an instance cannot be made from its cell's values.
type DrawError struct{ error }

// A Writer writes a plan's instances.
type Writer struct {
	problem  *solvers.Problem
	plan     *study.Plan
	tasks    *study.Tasks
	format   string
	labelled bool
}

// New returns a writer of "json" or "csv". Labelled JSON gives each instance's cell and number too.
func New(problem *solvers.Problem, plan *study.Plan, format string, labelled bool) *Writer {
	return &Writer{problem, plan, plan.Tasks(), format, labelled}
}

func (g *Writer) write(w io.Writer, c, i int) error {
	in, err := g.tasks.Instance(g.problem, c, i)
	if err != nil {
		return DrawError{err}
	}
	if g.format == "csv" {
		return jobfile.WriteCSV(w, g.problem, in)
	}
	line, err := jobfile.Marshal(g.problem, in)
	if err != nil {
		return err
	}
	if !g.labelled {
		_, err = w.Write(append(line, '\n'))
		return err
	}
	cell := &g.plan.Cells[c]
	var optimum *float64
	if cell.Given != nil {
		optimum = cell.Given[i].Known
	}
	return json.NewEncoder(w).Encode(struct {
		Cell     solvers.Values  `json:"cell"`
		Number   int             `json:"number"`
		Optimum  *float64        `json:"optimum,omitempty"`
		Instance json.RawMessage `json:"instance"`
	}{cell.Values, cell.Number(i), optimum, line})
}

// Stream writes the instances one after another.
func (g *Writer) Stream(w io.Writer) error {
	for c := range g.plan.Cells {
		for i := range g.plan.Cells[c].Count {
			if err := g.write(w, c, i); err != nil {
				return err
			}
		}
	}
	return nil
}

// Files hands each instance's file to save, and returns how many that took.
func (g *Writer) Files(save func(name string, data []byte) error) (written int, err error) {
	var data bytes.Buffer
	for c, stem := range g.stems() {
		cell, digits := &g.plan.Cells[c], 3
		for i := range cell.Count {
			digits = max(digits, len(strconv.Itoa(cell.Number(i))))
		}
		for i := range cell.Count {
			data.Reset()
			if err := g.write(&data, c, i); err != nil {
				return written, err
			}
			name := fmt.Sprintf("%s_%0*d.%s", stem, digits, cell.Number(i), g.format)
			if err := save(name, data.Bytes()); err != nil {
				return written, err
			}
			written++
		}
	}
	return written, nil
}

var unsafeInStem = regexp.MustCompile(`[^\p{L}\p{M}\p{N}.+-]+`)

// stems names each cell's files after its values, in characters that need no quotes.
func (g *Writer) stems() []string {
	const longest = 200 // bytes; file systems take 255
	safe := func(text string) string { return strings.Trim(unsafeInStem.ReplaceAllString(text, "-"), "-") }
	stems, uses := make([]string, len(g.plan.Cells)), map[string]int{}
	for c, cell := range g.plan.Cells {
		stem := cmp.Or(safe(g.plan.Name), "instance")
		for _, key := range g.plan.Keys {
			value := strings.NewReplacer(",", "+", "]", "", ")", "").Replace(cell.Values[key])
			stem += "_" + safe(key) + "=" + unsafeInStem.ReplaceAllString(strings.TrimPrefix(value, "["), "-")
		}
		stem = strings.ToValidUTF8(stem[:min(len(stem), longest)], "")
		// Some file systems ignore case. No stem has a ~ of its own.
		folded := strings.ToLower(stem)
		if uses[folded]++; uses[folded] > 1 {
			stem += "~" + strconv.Itoa(uses[folded])
		}
		stems[c] = stem
	}
	return stems
}
