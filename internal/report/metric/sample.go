package metric

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/internal/report/results"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/stats"
	"github.com/schedlab/schedlab/internal/study"
)

// A Sample is one solver's figures on the instances of one row.
type Sample struct {
	// Figures has one for each instance, NaN where there is none, so that two solvers'
	// samples pair up by index.
	Figures []float64
	// each has a figure for every run, if runs count by themselves.
	each  []float64
	basis sheet.Basis
	Omissions
	// started says that some result is there; FewerRuns that a figure lacks a run.
	started, FewerRuns                   bool
	Failed, Limited, Frozen, Provisional bool
}

// Omissions counts instances by why they have no figure, apart from missing results.
type Omissions struct {
	elsewhere    int // the solver does not run on them
	Infeasible   int
	Unsolved     int
	unreferenced int
	unmeasured   int // the result has no such figure
	ZeroMissed   int
	zero         int // instances with a zero reference, missed or not
}

func (g *Omissions) add(other Omissions) {
	g.elsewhere += other.elsewhere
	g.Infeasible += other.Infeasible
	g.Unsolved += other.Unsolved
	g.unreferenced += other.unreferenced
	g.unmeasured += other.unmeasured
	g.ZeroMissed += other.ZeroMissed
	g.zero += other.zero
}

// Sample returns an entry's figures on some instances, given their [Block.References].
func (b *Block) Sample(entry int, row []results.Instance, refs []results.Reference) *Sample {
	s := &Sample{Figures: make([]float64, len(row))}
	for i, in := range row {
		var ref results.Reference
		if refs != nil {
			ref = refs[i]
		}
		s.Figures[i] = b.observe(s, in, entry, ref)
	}
	return s
}

// observe returns the figure of one instance, or NaN, and tells the sample what to disclose.
func (b *Block) observe(s *Sample, in results.Instance, entry int, ref results.Reference) float64 {
	runs, counts := b.set.Runs(in, entry), b.set.CountRuns(in, entry)
	s.started = s.started || counts.Done > 0
	s.Failed = s.Failed || counts.Failed+counts.Missed > 0
	x, used := b.Combine(runs, ref.Value)
	switch {
	case counts.Tasks == 0:
		s.elsewhere++
	case counts.Done == 0:
	case b.judgesSchedules() && b.set.Infeasible(in):
		s.Infeasible++
	case b.SolvedOnly && counts.Proved() == 0:
		s.Unsolved++
	case b.Compares() && ref.Basis == results.Absent:
		s.unreferenced++
	case used == 0 && counts.Done > counts.Failed+counts.Missed:
		s.unmeasured++
	case used > 0:
		x = b.compare(x, ref.Value)
		s.Provisional = s.Provisional || ref.Provisional
		s.Limited = s.Limited || counts.Limited > 0
		s.Frozen = s.Frozen || counts.Frozen > 0
		s.FewerRuns = s.FewerRuns || used < counts.Tasks
		s.countReference(b, ref, x)
		for task := runs.From; task < runs.To && b.Runs == study.EachRun; task++ {
			if figure := b.compare(b.reading(task, ref.Value), ref.Value); !math.IsNaN(figure) {
				s.each = append(s.each, figure)
			}
		}
		return x
	}
	return math.NaN()
}

func (s *Sample) countReference(b *Block, ref results.Reference, figure float64) {
	if b.divides() && b.Quantity.Zero(ref.Value) {
		if s.zero++; math.IsNaN(figure) {
			s.ZeroMissed++
			return
		}
	}
	switch ref.Basis {
	case results.Proved, results.Confirmed:
		s.basis.Proved++
	case results.Published:
		s.basis.Published++
	case results.BestKnown:
		s.basis.BestKnown++
	}
}

// Combine makes one number of the runs that have a reading, and says how many did.
func (b *Block) Combine(runs results.Span, reference float64) (x float64, used int) {
	x = math.NaN()
	total, greater := 0.0, b.MoreIsBetter() == (b.Runs == study.BestRun)
	for task := runs.From; task < runs.To; task++ {
		if reading := b.reading(task, reference); !math.IsNaN(reading) {
			x, total, used = stats.Extreme(x, reading, greater), total+reading, used+1
		}
	}
	if (b.Runs == study.MeanRun || b.Runs == study.EachRun) && used > 0 {
		x = total / float64(used)
	}
	return x, used
}

// reading returns what the metric takes from one result, or NaN.
func (b *Block) reading(task int, reference float64) float64 {
	o := &b.set.Outcomes[task]
	switch {
	case o.State == results.Pending:
		return math.NaN()
	case b.Metric == study.Yardstick:
		return reference
	case b.Metric == study.Solved:
		return stats.Indicator(o.Proved())
	case b.Metric == study.Infeasible:
		return stats.Indicator(o.State == results.Infeasible)
	case b.Metric == study.Hits:
		return stats.Indicator(b.hits(b.value(task), reference))
	case o.State == results.Failed:
		return math.NaN() // the time to a crash is not the time of the method
	}
	switch b.Metric {
	case study.Bound, study.BoundRatio:
		return b.set.Bound(task, b.Quantity)
	case study.Nodes:
		if o.NodesUnknown {
			return math.NaN()
		}
		return float64(o.Nodes)
	case study.Time:
		return o.Seconds
	case study.CPU:
		return o.CPU
	case study.TimeToBest:
		return o.ToBest
	case study.SearchTime:
		return b.set.SearchTime(task)
	case study.Memory:
		if o.Peak == 0 {
			return math.NaN()
		}
		return float64(o.Peak) / 1e6
	}
	return b.value(task)
}

// value returns a task's quantity at the block's share of the limit, or at its end.
func (b *Block) value(task int) float64 {
	if b.At > 0 && b.At < 1 {
		return b.set.ObjectiveAt(task, b.At)
	}
	return b.set.Value(task, b.Quantity)
}

// Judge returns the figure of an objective that somebody else has found, for a metric that compares.
func (b *Block) Judge(objective float64, ref results.Reference) float64 {
	switch {
	case ref.Basis == results.Absent:
		return math.NaN()
	case b.Metric == study.Hits:
		return stats.Indicator(b.hits(objective, ref.Value))
	}
	return b.compare(objective, ref.Value)
}

// Summarise returns a cell for each statistic of figures that come from no results. NaN is no figure.
func Summarise(figures []float64, stats []study.Stat) []sheet.Cell {
	s := &Sample{Figures: figures, started: slices.ContainsFunc(figures, func(x float64) bool { return !math.IsNaN(x) })}
	return s.Cells(stats)
}

// hits reports whether a value is as good as the reference, or would be printed as its equal.
func (b *Block) hits(value, reference float64) bool {
	deviation := b.Quantity.Deviation(value, reference)
	if deviation > 0 && b.HitDigits != nil {
		return stats.Rounded(value, *b.HitDigits) == stats.Rounded(reference, *b.HitDigits)
	}
	return deviation <= 0
}

// MoreIsBetter gives the direction of the metric's readings.
func (b *Block) MoreIsBetter() bool {
	switch b.Metric {
	case study.Hits, study.Solved, study.Infeasible, study.Bound, study.BoundRatio:
		return true
	}
	return b.Quantity.Maximise && !b.Metric.Effort()
}

// compare turns an instance's combined reading into its figure.
func (b *Block) compare(x, reference float64) float64 {
	switch b.Metric {
	case study.Error:
		return b.Quantity.PercentError(x, reference)
	case study.Deviation:
		return b.Quantity.Deviation(x, reference)
	case study.Ratio, study.BoundRatio:
		return b.Quantity.Ratio(x, reference)
	}
	return x
}

// Cells summarises the sample, with one cell for each statistic.
func (s *Sample) Cells(stats []study.Stat) []sheet.Cell {
	cells := make([]sheet.Cell, len(stats))
	if s.elsewhere == len(s.Figures) {
		return cells
	}
	present := make([]float64, 0, len(s.Figures))
	for _, x := range s.Figures {
		if !math.IsNaN(x) {
			present = append(present, x)
		}
	}
	cell := sheet.Cell{
		Count: len(present), Instances: len(s.Figures), Basis: s.basis,
		ZeroReferences: s.zero, ZeroMissed: s.ZeroMissed, Infeasible: s.Infeasible,
	}
	mark := func(m sheet.Mark, applies bool) {
		if applies {
			cell.Marks = append(cell.Marks, m)
		}
	}
	mark(sheet.Partial, s.started && (len(present) < len(s.Figures) || s.FewerRuns))
	mark(sheet.Failed, s.Failed)
	mark(sheet.Limited, s.Limited)
	mark(sheet.Frozen, s.Frozen)
	mark(sheet.Provisional, s.Provisional)
	for i, stat := range stats {
		figures := present
		// Runs on one instance are not independent, so an interval is always over instances.
		if s.each != nil && stat != study.CI {
			figures = s.each
		}
		cells[i] = cell
		if len(figures) > 0 || s.started && stat == study.Count {
			cells[i].Value = summarise(stat, figures)
		}
	}
	return cells
}

// Samples returns a block's samples on one row's instances, by entry. A total is not
// tallied for the notes, because its instances are those of the other rows.
func (b *Block) Samples(row []results.Instance, tally bool) map[int]*Sample {
	refs, bestEntry := b.References(row)
	samples := make(map[int]*Sample, len(b.Entries))
	planned := false
	for _, entry := range b.Entries {
		s := b.Sample(entry, row, refs)
		samples[entry] = s
		planned = planned || s.elsewhere < len(row)
		if tally && s.started {
			b.omissions[entry].add(s.Omissions)
		}
	}
	if !tally || !planned {
		return samples
	}
	if bestEntry >= 0 {
		b.bestMeanRows[bestEntry]++
	}
	for i, ref := range refs {
		if b.set.AnyRunsOn(b.Entries, row[i].Cell) && !b.set.Infeasible(row[i]) {
			b.AddReference(ref)
		}
	}
	return samples
}
