package study

import "slices"

// Extended reports whether the plan uses anything that release 1.0.0 would misread.
func (p *Plan) Extended() bool {
	newMetric := func(m Metric) bool { return m == TimeToBest || m == SearchTime }
	return p.Definition != nil || p.Effects != nil || p.Rivals != nil || p.ListsBest() || p.Differences != nil ||
		slices.ContainsFunc(p.Cells, func(c Cell) bool { return c.Seed != nil }) ||
		slices.ContainsFunc(p.Entries, func(e Entry) bool { return e.Features() != nil || e.Varied != nil || e.Version != "" || e.Seed != nil }) ||
		slices.ContainsFunc(p.Comparisons, func(c Comparison) bool { return newMetric(c.Metric) }) ||
		slices.ContainsFunc(p.Tables, func(t Table) bool {
			return t.Rivals != nil || slices.ContainsFunc(t.Blocks, func(b Block) bool {
				return newMetric(b.Metric) || b.Reference.Kind == Listed || b.HitDigits != nil
			})
		})
}
