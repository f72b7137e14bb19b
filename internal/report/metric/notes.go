package metric

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/study"
)

// Tally returns a note that lists the solvers whose count is not 0, if there are any.
func Tally(r *results.Set, mark sheet.Mark, what string, entries []int, count func(entry int) int) []sheet.Note {
	return TallyUnlike(0, r, mark, what, entries, count)
}

// TallyUnlike is [Tally] for a count whose plain value, which needs no note, is not 0.
func TallyUnlike(plain int, r *results.Set, mark sheet.Mark, what string, entries []int, count func(entry int) int) []sheet.Note {
	counts, shares := make([]int, len(entries)), map[int]int{}
	usual := plain
	for i, entry := range entries {
		counts[i] = count(entry)
		if shares[counts[i]]++; shares[counts[i]] > shares[usual] {
			usual = counts[i]
		}
	}
	// A count that most solvers share is given once. Then even the plain one must be listed.
	fold := usual != plain && shares[usual] > 2 && 2*shares[usual] > len(entries)
	var parts []string
	for i, entry := range entries {
		if fold && counts[i] != usual || !fold && counts[i] != plain {
			parts = append(parts, Counted(r.Plan().Entries[entry].Label, counts[i]))
		}
	}
	switch {
	case fold && parts == nil:
		parts = []string{literal.Count(usual) + " for each solver"}
	case fold:
		parts = append(parts, "and "+literal.Count(usual)+" for each other solver")
	case parts == nil:
		return nil
	}
	return []sheet.Note{{Mark: mark, Text: what + ": " + strings.Join(parts, ", ") + "."}}
}

// Counted writes a solver with a count, as in "sa (3)".
func Counted(label string, n int) string { return label + " (" + literal.Count(n) + ")" }

// Notes says what the figures from [Block.Samples] rest on, and counts what they leave out.
func (b *Block) Notes() []sheet.Note {
	return slices.Concat(b.ReferenceNotes(), b.hitNotes(), b.RunNotes(), b.omissionNotes())
}

func (b *Block) hitNotes() []sheet.Note {
	if b.HitDigits == nil {
		return nil
	}
	return []sheet.Note{{Text: "Values that are equal" + b.rounding() + " count as a hit."}}
}

// ReferenceNotes counts the instances by their reference.
func (b *Block) ReferenceNotes() []sheet.Note {
	if !b.Compares() {
		return nil
	}
	var parts []string
	part := func(what string, basis results.Basis) {
		if n := b.bases[basis]; n > 0 {
			parts = append(parts, what+" on "+literal.Plural(n, "instance"))
		}
	}
	part("the proved optimum", results.Proved)
	part("the published optimum, also proved here,", results.Confirmed)
	part("the published optimum", results.Published)
	if b.Reference.Kind == study.Listed {
		part("the value under best_known", results.BestKnown)
	} else {
		part("only the best value known", results.BestKnown)
	}
	referenceEntries := strings.Join(b.Reference.Solvers, ", ")
	switch b.Reference.Kind {
	case study.BoundOf:
		part("the greatest lower bound of "+referenceEntries, results.Relative)
	case study.BestMean:
		part("the value of whichever of "+referenceEntries+" has the row's best mean,", results.Relative)
	default:
		part("the best value of "+referenceEntries, results.Relative)
	}
	part("no "+b.lacks(), results.Absent)
	if parts == nil {
		return nil
	}
	notes := []sheet.Note{{Text: "Reference: " + strings.Join(parts, "; ") + "."}}
	notes = append(notes, Tally(b.set, "", "Rows with the best mean", b.ReferenceEntries, func(e int) int { return b.bestMeanRows[e] })...)
	if b.negative > 0 && (b.Metric == study.Ratio || b.Metric == study.BoundRatio) {
		notes = append(notes, sheet.Note{Text: "The reference is negative on " + literal.Plural(b.negative, "instance") +
			", where the ratio is 1 + (value - reference)/|reference|."})
	}
	if b.provisional > 0 {
		notes = append(notes, sheet.Note{Mark: sheet.Provisional, Text: fmt.Sprintf(
			"On %s the reference lacks a result that could change it, or rests on one solver alone.", literal.Plural(b.provisional, "instance"))})
	}
	return notes
}

// lacks names what an instance without a reference does not have.
func (b *Block) lacks() string {
	switch b.Reference.Kind {
	case study.BestKnown:
		return "value"
	case study.Optimum:
		return "proved or published optimum"
	case study.Listed:
		return "value under best_known"
	case study.BoundOf:
		return "lower bound from " + strings.Join(b.Reference.Solvers, ", ")
	}
	return "value from " + strings.Join(b.Reference.Solvers, ", ")
}

// RunNotes says how several runs make one figure.
func (b *Block) RunNotes() []sheet.Note {
	what := "An instance counts as the " + string(b.Runs) + " of its runs"
	if b.Runs == study.EachRun {
		what = "Each run counts by itself"
	}
	return TallyUnlike(1, b.set, "", what, b.Entries, func(e int) int { return b.set.Plan().Entries[e].Runs })
}

// PicksRun reports whether some solver's figures are those of the best or the worst of several runs.
func (b *Block) PicksRun(entries ...int) bool {
	return (b.Runs == study.BestRun || b.Runs == study.WorstRun) &&
		slices.ContainsFunc(entries, func(e int) bool { return b.set.Plan().Entries[e].Runs > 1 })
}

func (b *Block) omissionNotes() []sheet.Note {
	var notes []sheet.Note
	note := func(why string, count func(entry int) int) {
		notes = append(notes, Tally(b.set, sheet.Partial, "Instances left out "+why, b.Entries, count)...)
	}
	note("because the solver does not run on them", func(e int) int { return b.omissions[e].elsewhere })
	note("as proved infeasible", func(e int) int { return b.omissions[e].Infeasible })
	note("as unsolved", func(e int) int { return b.omissions[e].Unsolved })
	note("for want of a reference", func(e int) int { return b.omissions[e].unreferenced })
	unmeasured := "because the result has no such figure"
	switch {
	case b.Metric == study.Memory:
		unmeasured = "because memory was not measured (on Linux, --rerun SOLVER measures it)"
	case b.Metric == study.Nodes:
		unmeasured = "because the program reported no nodes"
	case b.Metric == study.SearchTime:
		unmeasured = "because the program reported no time of its own"
	case b.At > 0:
		unmeasured = "because no run had a schedule by then"
	}
	note(unmeasured, func(e int) int { return b.omissions[e].unmeasured })

	var zeros []string
	var mark sheet.Mark
	for _, entry := range b.Entries {
		if g := b.omissions[entry]; g.zero > 0 {
			zeros = append(zeros, fmt.Sprintf("%s %s of %s", b.set.Plan().Entries[entry].Label, literal.Count(g.ZeroMissed), literal.Count(g.zero)))
			if g.ZeroMissed > 0 {
				mark = sheet.Partial
			}
		}
	}
	if len(zeros) > 0 {
		rule := "Reaching a zero reference is an error of 0; a miss has no percentage, and is left out."
		if b.Metric != study.Error {
			rule = "Reaching a zero reference is a ratio of 1; a miss has no ratio, and is left out."
		}
		notes = append(notes, sheet.Note{Mark: mark, Text: "Zero references missed: " + strings.Join(zeros, ", ") + ". " + rule})
	}
	return notes
}
