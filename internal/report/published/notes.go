package published

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/stats"
	"github.com/schedlab/schedlab/internal/study"
)

// publishedNotes says what was tested, how and with what outcome, and counts all that was not.
func publishedNotes(p *study.Published, pairings []*pairing) []sheet.Note {
	var notes []sheet.Note
	say := func(mark sheet.Mark, text string) {
		if text != "" {
			notes = append(notes, sheet.Note{Mark: mark, Text: text})
		}
	}
	say("", p.Note)
	say("", sampleSizes(pairings))
	if p.Absent > 0 {
		notes = append(notes, absentNote(p.Absent, ""))
	}
	say("", untestedText(pairings))
	if text, marked := verdict(pairings); marked {
		say(sheet.Differs, text)
	} else {
		say("", text)
	}

	shown := map[sheet.Mark]bool{}
	for _, pair := range pairings {
		ours, _ := pair.cells(study.Mean)
		for _, mark := range ours.Marks {
			shown[mark] = true
		}
	}
	for _, note := range []sheet.Note{
		{Mark: sheet.Partial, Text: "Ours covers only some of the instances or runs."},
		{Mark: sheet.Failed, Text: "A run failed or found no schedule."},
		{Mark: sheet.Limited, Text: "A limit cut short a run of the solver or of its reference."},
		{Mark: sheet.Frozen, Text: "A run was frozen for part of its time (use clock: cpu)."},
		{Mark: sheet.Provisional, Text: "The reference lacks a result, or rests on one solver alone."},
	} {
		if shown[note.Mark] {
			notes = append(notes, note)
		}
	}
	return notes
}

func absentNote(rows int, which string) sheet.Note {
	return sheet.Note{Text: fmt.Sprintf("Left out, since this run lacks the cell or the solver: %s of published figures%s.", literal.Plural(rows, "row"), which)}
}

func sampleSizes(pairings []*pairing) string {
	var ours, theirs []int
	solvedOnly, maxima := false, false
	for _, p := range pairings {
		ours = append(ours, len(p.ours))
		if p.theirs.Instances > 0 {
			theirs = append(theirs, p.theirs.Instances)
		}
		solvedOnly, maxima = solvedOnly || p.block.SolvedOnly, maxima || p.theirs.Max != nil
	}
	between := func(sizes []int) string {
		switch {
		case len(sizes) == 0:
			return "unknown"
		case slices.Min(sizes) == slices.Max(sizes):
			return literal.Count(sizes[0])
		}
		return literal.Count(slices.Min(sizes)) + " to " + literal.Count(slices.Max(sizes))
	}
	text := fmt.Sprintf("Instances for each figure: ours %s, the paper's %s.", between(ours), between(theirs))
	if solvedOnly {
		text += " Where the spec asks for the solved instances only, both sides leave the others out."
	}
	if maxima {
		text += " A maximum grows with the number of instances, and is never tested."
	}
	return text
}

func untestedText(pairings []*pairing) string {
	counts := map[reason]int{}
	var reasons []reason
	for _, p := range pairings {
		if counts[p.untested]++; counts[p.untested] == 1 && p.untested != tested {
			reasons = append(reasons, p.untested)
		}
	}
	if len(reasons) == 0 {
		return ""
	}
	parts := make([]string, len(reasons))
	for i, why := range reasons {
		parts[i] = literal.Plural(counts[why], "figure") + " " + string(why)
	}
	return "Shown but not tested: " + strings.Join(parts, "; ") + "."
}

// verdict states the rule and its outcome. It is empty if nothing was tested.
func verdict(pairings []*pairing) (text string, marked bool) {
	var means, counts, alone, differ int
	for _, p := range pairings {
		if p.untested != tested {
			continue
		}
		counts += int(stats.Indicator(p.theirs.Count != nil))
		means += int(stats.Indicator(p.theirs.Count == nil))
		alone += int(stats.Indicator(p.pValue < stats.Alpha))
		differ += int(stats.Indicator(p.differs))
	}
	var methods []string
	if means > 0 {
		methods = append(methods, "Means get a t test of their difference, or of their log ratio if all figures are positive. It "+
			"allows for the paper's rounding, and where that gives no sd, ours stands in, widened to suit its mean and maximum.")
	}
	if counts > 0 {
		methods = append(methods, "Counts get Fisher's exact test.")
	}
	if len(methods) == 0 {
		return "", false
	}
	return fmt.Sprintf("Differing from the paper by more than sampling error: %s of %s tested (two-sided, 5%% for the whole table by "+
		"Holm's method). Without that correction it would be %s%s, where chance alone would give up to about %.1f. %s "+
		"An unmarked figure may still differ.",
		literal.Count(differ), literal.Plural(means+counts, "figure"), literal.Count(alone), bySolver(pairings), stats.Alpha*float64(means+counts),
		strings.Join(methods, " ")), differ > 0
}

// bySolver says whose figures differ without the correction. A shift that is too small to
// mark in any one cell shows there.
func bySolver(pairings []*pairing) string {
	var labels []string
	tests, alone := map[string]int{}, map[string]int{}
	for _, p := range pairings {
		if label := p.theirs.Solver; p.untested == tested {
			if tests[label]++; tests[label] == 1 {
				labels = append(labels, label)
			}
			alone[label] += int(stats.Indicator(p.pValue < stats.Alpha))
		}
	}
	var parts []string
	for _, label := range labels {
		if alone[label] > 0 {
			parts = append(parts, fmt.Sprintf("%s: %s of %s", label, literal.Count(alone[label]), literal.Count(tests[label])))
		}
	}
	if len(parts) == 0 || len(labels) == 1 {
		return ""
	}
	return " (" + strings.Join(parts, "; ") + ")"
}
