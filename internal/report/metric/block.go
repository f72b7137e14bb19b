// Package metric turns results into figures. A [Block] is a metric with its reference, and a [Sample]
// is one solver's figures on some instances, with a count of all that they leave out.
package metric

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// A Block is a block of a table with its names resolved, and the tallies for its notes.
type Block struct {
	study.Block
	set              *results.Set
	Name             string
	Quantity         results.Quantity
	Entries          []int // those that have columns
	ReferenceEntries []int // those that the reference names

	bases        [results.NumBases]int // instances, by their reference
	provisional  int
	negative     int         // references below 0
	bestMeanRows []int       // by entry: the rows in which its mean was best
	omissions    []Omissions // by entry
}

var metricNames = map[study.Metric]string{
	study.Value: "Objective", study.Bound: "Lower bound", study.Error: "Error (%)",
	study.Deviation: "Deviation", study.Ratio: "Ratio", study.BoundRatio: "Bound ratio", study.Yardstick: "Reference",
	study.Hits: "Hits", study.Solved: "Solved", study.Infeasible: "Infeasible", study.Nodes: "Nodes",
	study.Time: "Time (s)", study.CPU: "CPU time (s)", study.Memory: "Memory (MB)",
	study.TimeToBest: "Time to best (s)", study.SearchTime: "Search time (s)",
}

var referenceNames = map[study.ReferenceKind]string{
	study.BestKnown: "best known", study.Optimum: "optimum", study.BestOf: "best of",
	study.BestMean: "best mean of", study.BoundOf: "bound of", study.Listed: "listed best known",
}

// NewBlock resolves a block's names against the plan.
func NewBlock(r *results.Set, declared study.Block) (*Block, error) {
	b := &Block{
		Block: declared, set: r, Name: metricNames[declared.Metric], Quantity: results.Objective,
		bestMeanRows: make([]int, len(r.Plan().Entries)), omissions: make([]Omissions, len(r.Plan().Entries)),
	}
	b.Runs = cmp.Or(b.Runs, study.MeanRun)
	if err := b.validate(); err != nil {
		return nil, err
	}
	if b.IsCount() {
		b.Stats = []study.Stat{""}
	}
	if b.Measure != "" {
		m := slices.IndexFunc(r.Plan().Measures, func(m solvers.Measure) bool { return m.Name == b.Measure })
		if m < 0 {
			return nil, fmt.Errorf("the plan has no measure %q", b.Measure)
		}
		b.Quantity = results.Quantity{Measure: m, Maximise: r.Plan().Measures[m].Maximise, Equivalent: r.Plan().Measures[m].Equivalent}
		if b.Name += " of " + b.Measure; b.Metric == study.Value {
			b.Name = b.Measure
		}
	}
	b.Name = cmp.Or(b.Label, b.Name+b.rounding()+b.moment())
	var err error
	if b.Entries, err = r.Entries(b.Solvers); err != nil {
		return nil, err
	}
	b.ReferenceEntries, err = r.Entries(b.Reference.Solvers)
	return b, err
}

// validate refuses what a later schedlab may have stored, which this one would misread.
func (b *Block) validate() error {
	switch {
	case metricNames[b.Metric] == "":
		return fmt.Errorf("there is no metric %q", b.Metric)
	case referenceNames[b.Reference.Kind] == "":
		return fmt.Errorf("there is no reference %q", b.Reference.Kind)
	case !slices.Contains([]study.Runs{study.MeanRun, study.BestRun, study.WorstRun, study.EachRun}, b.Runs):
		return fmt.Errorf("runs cannot be combined by %q", b.Runs)
	}
	for _, stat := range b.Stats {
		if statistics[stat] == nil {
			return fmt.Errorf("there is no statistic %q", stat)
		}
	}
	return nil
}

// IsCount reports whether the metric counts instances.
func (b *Block) IsCount() bool { return b.Metric.Counts() }

// judgesSchedules reports whether the metric has no meaning on an instance that has no schedule.
func (b *Block) judgesSchedules() bool {
	return b.Compares() || b.Metric == study.Value || b.Metric == study.Bound
}

// divides reports whether the metric divides by the reference.
func (b *Block) divides() bool {
	return b.Metric == study.Error || b.Metric == study.Ratio || b.Metric == study.BoundRatio
}

// Compares reports whether the metric needs a reference.
func (b *Block) Compares() bool {
	return b.divides() || b.Metric == study.Deviation || b.Metric == study.Yardstick || b.Metric == study.Hits
}

// ReferenceName names the reference in a few words, if the metric has one.
func (b *Block) ReferenceName() string {
	if !b.Compares() {
		return ""
	}
	return strings.TrimSpace(referenceNames[b.Reference.Kind] + " " + strings.Join(b.Reference.Solvers, ", "))
}

// rounding returns the words to add for a block that counts hits on rounded values.
func (b *Block) rounding() string {
	if b.HitDigits == nil {
		return ""
	}
	return " at " + literal.Plural(*b.HitDigits, "decimal")
}

// moment returns the words to add for a block that reads the traces.
func (b *Block) moment() string {
	if b.At == 0 {
		return ""
	}
	return " at " + strconv.FormatFloat(100*b.At, 'g', 12, 64) + "% of the limit"
}

// Distinguish extends the names of blocks that share one by whatever tells them apart.
func Distinguish(blocks []*Block) {
	names := make([]string, len(blocks))
	for i, b := range blocks {
		differs := func(differ func(other *Block) bool) bool {
			return slices.ContainsFunc(blocks, func(other *Block) bool { return other.Name == b.Name && differ(other) })
		}
		names[i] = b.Name
		if differs(func(other *Block) bool { return other.rounding() != b.rounding() }) {
			names[i] += b.rounding()
		}
		if differs(func(other *Block) bool { return other.At != b.At }) {
			names[i] += b.moment()
		}
		if b.Compares() && differs(func(other *Block) bool { return other.ReferenceName() != b.ReferenceName() }) {
			names[i] += " against " + b.ReferenceName()
		}
		if differs(func(other *Block) bool { return other.Runs != b.Runs }) {
			names[i] += ", " + string(b.Runs) + " of runs"
		}
		if b.SolvedOnly && differs(func(other *Block) bool { return !other.SolvedOnly }) {
			names[i] += ", solved only"
		}
	}
	for i, b := range blocks {
		b.Name = names[i]
	}
}

// References returns the reference of each instance of a row, or nil if the metric needs
// none. The entry is the one with the best mean, or −1.
func (b *Block) References(row []results.Instance) (refs []results.Reference, bestEntry int) {
	switch {
	case !b.Compares():
		return nil, -1
	case b.Reference.Kind == study.BestMean:
		return b.bestMean(row)
	}
	refs = make([]results.Reference, len(row))
	for i, in := range row {
		switch b.Reference.Kind {
		case study.BestKnown:
			refs[i] = b.set.BestKnown(in, b.Quantity)
		case study.Optimum:
			refs[i] = b.set.Optimum(in, b.Quantity)
		case study.Listed:
			refs[i] = b.set.ListedBest(in)
		default:
			refs[i] = b.set.BestOf(in, b.Quantity, b.ReferenceEntries, b.Reference.Kind)
		}
	}
	return refs, -1
}

// bestMean compares the solvers on the instances that they all have a value for, because
// means over different instances say nothing. The first listed wins a tie.
func (b *Block) bestMean(row []results.Instance) (refs []results.Reference, bestEntry int) {
	valued := &Block{Block: study.Block{Metric: study.Value, Runs: b.Runs}, set: b.set, Quantity: b.Quantity}
	var candidates []int
	var values [][]float64
	lacking := false
	for _, entry := range b.ReferenceEntries {
		own := make([]float64, len(row))
		for i, in := range row {
			runs := b.set.Runs(in, entry)
			var used int
			own[i], used = valued.Combine(runs, math.NaN())
			lacking = lacking || used < runs.To-runs.From && !b.set.Infeasible(in)
		}
		if slices.ContainsFunc(own, func(x float64) bool { return !math.IsNaN(x) }) {
			candidates, values = append(candidates, entry), append(values, own)
		}
	}
	sums, shared := make([]float64, len(candidates)), false
	for i := range row {
		if !slices.ContainsFunc(values, func(own []float64) bool { return math.IsNaN(own[i]) }) {
			shared = len(candidates) > 0
			for k := range candidates {
				sums[k] += values[k][i]
			}
		}
	}
	refs = slices.Repeat([]results.Reference{{Value: math.NaN()}}, len(row))
	if !shared {
		return refs, -1
	}
	best := 0
	for k := range candidates {
		if b.Quantity.Better(sums[k], sums[best]) {
			best = k
		}
	}
	for i, x := range values[best] {
		refs[i] = results.NewReference(x, results.Relative, lacking)
	}
	return refs, candidates[best]
}

// AddReference counts an instance's reference for the notes.
func (b *Block) AddReference(ref results.Reference) {
	if b.bases[ref.Basis]++; ref.Provisional {
		b.provisional++
	}
	if ref.Value < 0 && !b.Quantity.Zero(ref.Value) {
		b.negative++
	}
}
