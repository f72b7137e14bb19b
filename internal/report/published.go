package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/stats"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// A pairing is a published figure with our sample for it.
type pairing struct {
	theirs *study.PublishedFigure
	block  *block
	entry  int
	row    []instance
	sample *sample
	ours   []float64 // the sample's figures, without the gaps
	cut    bool      // by a limit that depends on the machine

	// untested is the reason why there is no chance, which is the p-value.
	untested reason
	chance   float64
	differs  bool
}

// A reason says why a pairing is not tested. It follows a count in a note.
type reason string

const (
	tested      reason = ""
	isResource  reason = "of time or memory, which depend on the machine"
	isMaximum   reason = "with only a maximum"
	fromFiles   reason = "on instances from files, which are not a random sample"
	bySelection reason = "measured against the best mean, which the sample itself chooses"
	isAltered   reason = "for which the quick version changes the solver's settings or the pooled cells"
	notWhole    reason = "whose results are missing or failed"
	byClock     reason = "in which a limit on time or memory cut a run short"
	overRuns    reason = "taken over single runs, which are not independent"
	tooFew      reason = "with fewer than 5 instances on one side, or an unknown number"
	noSpread    reason = "whose spread neither side shows"
)

// publishedTables sets our figures beside the published ones.
func (r *Results) publishedTables() ([]sheet.Table, error) {
	var tables []sheet.Table
	absent := 0
	for i := range r.plan.Published {
		p := &r.plan.Published[i]
		if len(p.Figures) == 0 {
			absent += p.Absent
			continue
		}
		pairings, err := r.pairUp(p)
		if err != nil {
			return nil, fmt.Errorf("the published figures of %q: %w", p.Title, err)
		}
		markDifferences(pairings)
		t := r.besideTable(p, pairings)
		t.Notes = publishedNotes(p, pairings)
		tables = append(tables, t)
	}
	if last := len(tables) - 1; last >= 0 && absent > 0 {
		tables[last].Notes = append(tables[last].Notes, absentNote(absent, " for other tables"))
	}
	return tables, nil
}

func (r *Results) pairUp(p *study.Published) ([]*pairing, error) {
	blocks := map[int]*block{}
	var used []*block
	rows := map[string][]instance{}
	pairings := make([]*pairing, len(p.Figures))
	for i := range p.Figures {
		figure := &p.Figures[i]
		if figure.Block < 0 || figure.Block >= len(p.Blocks) {
			return nil, fmt.Errorf("there is no block %d", figure.Block)
		}
		if blocks[figure.Block] == nil {
			declared := p.Blocks[figure.Block]
			declared.Solvers = nil // a quick version may lack some
			b, err := r.newBlock(declared)
			if err != nil {
				return nil, err
			}
			blocks[figure.Block], used = b, append(used, b)
		}
		entries, err := r.entries([]string{figure.Solver})
		if err != nil {
			return nil, err
		}
		key := fmt.Sprintf("%q", figure.Values)
		if _, ok := rows[key]; !ok {
			rows[key] = r.instancesWith(p.Where, figure.Values)
		}
		pair := &pairing{theirs: figure, block: blocks[figure.Block], entry: entries[0]}
		pair.row = slices.DeleteFunc(slices.Clone(rows[key]), func(in instance) bool { return !r.runsOn(pair.entry, in.cell) })
		refs, _ := r.references(pair.block, pair.row)
		pair.sample = r.sample(pair.block, pair.entry, pair.row, refs)
		pair.ours = slices.DeleteFunc(slices.Clone(pair.sample.figures), math.IsNaN)
		pair.cut = r.cutByMachine(pair)
		pair.sample.limited = pair.sample.limited || pair.cut
		if pair.untested = r.obstacle(pair); pair.untested == tested {
			pair.test()
		}
		pairings[i] = pair
	}
	distinguish(used)
	return pairings, nil
}

func (r *Results) instancesWith(where study.Filter, values map[string]string) []instance {
	own := study.Filter{}
	for key, value := range values {
		own[key] = []string{value}
	}
	var row []instance
	for c := range r.plan.Cells {
		if cell := &r.plan.Cells[c]; own.Selects(cell) && where.Selects(cell) {
			for i := range cell.Count {
				row = append(row, instance{c, i})
			}
		}
	}
	return row
}

// obstacle returns the first reason not to test a pairing, if there is one.
func (r *Results) obstacle(p *pairing) reason {
	b := p.block
	switch {
	case b.Metric == study.Time || b.Metric == study.CPU || b.Metric == study.Memory:
		return isResource
	case p.theirs.Mean == nil && p.theirs.Count == nil:
		return isMaximum
	case slices.ContainsFunc(p.row, func(in instance) bool { return r.plan.Cells[in.cell].Given != nil }):
		return fromFiles
	case b.Reference.Kind == study.BestMean:
		return bySelection
	case p.theirs.Count == nil && p.theirs.Instances < leastSample:
		return tooFew
	case p.theirs.Altered:
		return isAltered
	case !p.whole():
		return notWhole
	case p.cut:
		return byClock
	case r.plan.Entries[p.entry].Runs > 1 && (b.Runs == study.EachRun || b.counts() && b.Runs == study.MeanRun):
		return overRuns
	case p.theirs.Count == nil && len(p.ours) < leastSample:
		return tooFew
	}
	return tested
}

// whole reports whether every instance has its figure. The results that come first are the
// easy instances', so a part is no random sample. A block of solved instances leaves the
// others out on both sides.
func (p *pairing) whole() bool {
	s := p.sample
	return len(p.ours) > 0 && len(p.ours)+s.unsolved == len(p.row) && !s.fewerRuns && !s.failed && !s.provisional
}

// cutByMachine reports whether the figure would be another on a faster or larger machine.
func (r *Results) cutByMachine(p *pairing) bool {
	for _, entry := range append([]int{p.entry}, p.block.judges...) {
		for _, in := range p.row {
			runs := r.runs(in, entry)
			for task := runs.from; task < runs.to; task++ {
				if limit := solvers.Limit(r.words.values[r.outcomes[task].limit]); limit == solvers.TimeLimit || limit == solvers.MemoryLimit {
					return true
				}
			}
		}
	}
	return false
}

func (p *pairing) test() {
	if p.theirs.Count != nil {
		count := int(math.Round(statistics[study.Sum](p.ours)))
		p.chance = countChance(count, len(p.ours), *p.theirs.Count, p.theirs.Instances)
	} else if p.chance = meanChance(p.ours, p.theirs); math.IsNaN(p.chance) {
		p.untested = noSpread
	}
}

// markDifferences takes the tests of one table as a family.
func markDifferences(pairings []*pairing) {
	family := slices.DeleteFunc(slices.Clone(pairings), func(p *pairing) bool { return p.untested != tested })
	chances := make([]float64, len(family))
	for i, p := range family {
		chances[i] = p.chance
	}
	for i, corrected := range stats.Holm(chances) {
		family[i].differs = corrected < stats.Alpha
	}
}
