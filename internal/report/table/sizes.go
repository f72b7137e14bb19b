package table

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/schedlab/schedlab/internal/report/metric"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/study"
)

// A SizeTable is one metric on every instance, computed as a table with a row for each n is.
type SizeTable struct {
	Block     *metric.Block
	Instances []results.Instance
	Sizes     []SizeSpan
	Figures   [][]float64      // by entry, then by instance; NaN where there is none
	Counts    []results.Counts // by entry
	Notes     []sheet.Note
}

// A SizeSpan is the table's instances of one size.
type SizeSpan struct {
	N float64
	results.Span
}

// NewSizeTable computes a block on some cells.
func NewSizeTable(r *results.Set, declared study.Block, where study.Filter) (*SizeTable, error) {
	l, err := newLayout(r, &study.Table{Rows: []string{SizeKey}, Where: where, Blocks: []study.Block{declared}})
	if err != nil || len(l.blocks) == 0 {
		return &SizeTable{}, err
	}
	s := &SizeTable{Block: l.blocks[0], Figures: make([][]float64, len(r.Plan().Entries)), Counts: make([]results.Counts, len(r.Plan().Entries))}
	for _, g := range l.groups {
		from := len(s.Instances)
		s.Instances = append(s.Instances, g.instances[0]...)
		if n, err := strconv.ParseFloat(g.Values[0], 64); err == nil {
			s.Sizes = append(s.Sizes, SizeSpan{n, results.Span{From: from, To: len(s.Instances)}})
		}
		for entry, sample := range s.Block.Samples(g.instances[0], true) {
			s.Figures[entry] = append(s.Figures[entry], sample.Figures...)
		}
	}
	for _, entry := range s.Block.Entries {
		s.Counts[entry] = r.CountOn(entry, l.cells)
	}
	slices.SortFunc(s.Sizes, func(a, b SizeSpan) int { return cmp.Compare(a.N, b.N) })
	s.Notes = slices.Concat(blockNotes(l), resultNotes(r, l))
	return s, nil
}

// SizeKey is the key whose value is the number of jobs.
const SizeKey = "n"
