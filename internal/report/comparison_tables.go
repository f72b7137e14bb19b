package report

import (
	"slices"

	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/study"
)

// pDigits shows a tiny p-value as <0.001.
const pDigits = 3

func (c *comparison) newTable(title string, keys ...string) sheet.Table {
	t := sheet.Table{Part: sheet.Statistics, Title: c.title + ": " + title, Subtitle: c.extent(), Across: []sheet.Key{}}
	for _, key := range keys {
		t.Keys = append(t.Keys, sheet.Key{Name: key})
	}
	return t
}

func (c *comparison) column(group, heading, stat string, digits int) sheet.Column {
	return sheet.Column{
		Heading: []string{group, heading}, Across: []string{}, Block: group, Stat: stat, Digits: digits,
		Metric: string(c.block.Metric), Measure: c.block.Measure,
	}
}

func (c *comparison) cell(x float64) sheet.Cell {
	cell := sheet.Cell{Count: len(c.instances), Instances: c.planned}
	if cell.Count > 0 {
		cell.Value = &x
	}
	return cell
}

// rankTable has each solver's mean and rank.
func (r *Results) rankTable(c *comparison) sheet.Table {
	t := c.newTable("means and ranks", study.SolverKey)
	b := c.block
	shown := []study.Stat{study.Mean, study.CI, study.Median}
	for i, heading := range []string{"mean", "± 95%", "median"} {
		t.Columns = append(t.Columns, c.column(b.name, heading, string(shown[i]), 0))
		t.Columns[i].Reference, t.Columns[i].Joined = b.referenceName(), i > 0
	}
	t.Columns = append(t.Columns, c.column("Rank", "mean", "mean_rank", 2))

	refs, _ := r.references(b, c.instances)
	samples := make([]*sample, len(r.plan.Entries))
	for _, v := range c.contenders {
		s := r.sample(b, v.entry, c.instances, refs)
		samples[v.entry] = s
		cells := s.cells(shown)
		for i := range cells {
			cells[i].Instances = c.planned
			if len(c.instances) < c.planned && !slices.Contains(cells[i].Marks, sheet.Partial) {
				cells[i].Marks = append([]sheet.Mark{sheet.Partial}, cells[i].Marks...)
			}
		}
		t.Rows = append(t.Rows, sheet.Row{Values: []string{v.label}, Cells: append(cells, c.cell(v.rank))})
	}
	for i := range shown {
		chooseDigits(&t, i, nil)
	}
	if t.Columns[0].Scientific == t.Columns[1].Scientific {
		t.Columns[1].Digits = t.Columns[0].Digits
	}

	if len(c.instances) == 0 {
		t.Notes = append([]sheet.Note{{Text: c.verdict()}}, r.sampleNotes(c)...)
		return t
	}
	t.Notes = slices.Concat([]sheet.Note{{Text: c.friedmanSentence()}}, r.meanNotes(c, refs, samples), r.sampleNotes(c))
	order := []sheet.Mark{"", sheet.Partial, sheet.Failed, sheet.Limited, sheet.Provisional}
	slices.SortStableFunc(t.Notes, func(a, b sheet.Note) int { return slices.Index(order, a.Mark) - slices.Index(order, b.Mark) })
	return t
}

// meanNotes says what the means rest on. The samples are by entry.
func (r *Results) meanNotes(c *comparison, refs []reference, samples []*sample) []sheet.Note {
	b := *c.block // lineups share a block, so its tallies go in a copy
	b.entries = c.entries
	notes := r.runNotes(&b)
	if c.onEffort() {
		return notes
	}
	for _, ref := range refs {
		if b.bases[ref.basis]++; ref.provisional {
			b.provisional++
		}
	}
	failures, limited := make([]int, len(r.plan.Entries)), make([]int, len(r.plan.Entries))
	for _, v := range c.contenders {
		failures[v.entry] = v.failures()
		for _, in := range c.instances {
			runs := r.runs(in, v.entry)
			for _, o := range r.outcomes[runs.from:runs.to] {
				if o.limit != 0 && o.scheduled() {
					limited[v.entry]++
				}
			}
		}
	}
	return slices.Concat(notes, r.referenceNotes(&b),
		r.tally(sheet.Partial, "Misses of a zero reference, which count in ranks and tests but have no percentage for the mean",
			c.entries, func(e int) int { return samples[e].zeroMissed }),
		r.tally(sheet.Failed, "Instances lost to a run that failed or found no schedule, which adds no error to the mean",
			c.entries, func(e int) int { return failures[e] }),
		r.tally(sheet.Limited, "Runs cut short by a limit, which count with their best schedule",
			c.entries, func(e int) int { return limited[e] }))
}

// pairTable has the tests, and the verdict.
func (c *comparison) pairTable() sheet.Table {
	t := c.newTable("pairwise tests", study.SolverKey, "against")
	const counts, test = "Instances", "Signed-rank test"
	t.Columns = []sheet.Column{
		c.column(counts, "wins", "wins", 0), c.column(counts, "ties", "ties", 0), c.column(counts, "losses", "losses", 0),
		c.column(test, "effect", "effect", 2), c.column(test, "p", "p", pDigits), c.column(test, "Holm p", "p_holm", pDigits),
	}
	for _, p := range c.pairs {
		row := sheet.Row{Values: []string{c.contenders[p.first].label, c.contenders[p.second].label}}
		for _, x := range []float64{float64(p.Positive), float64(p.Zero), float64(p.Negative), p.Effect, p.P, p.holm} {
			row.Cells = append(row.Cells, c.cell(x))
		}
		t.Rows = append(t.Rows, row)
	}
	t.Notes = []sheet.Note{{Text: c.verdict()}, {Text: c.method()}}
	return t
}
