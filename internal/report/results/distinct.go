package results

import "github.com/schedlab/schedlab/internal/study"

// Distinct lists the instances of some cells, and counts the copies that it leaves out: files may hold one twice.
func (r *Set) Distinct(cells []int) (instances []Instance, copies int) {
	seen := map[study.ID]bool{}
	for _, cell := range cells {
		for i := range r.plan.Cells[cell].Count {
			if given := r.plan.Cells[cell].Given; given != nil {
				if seen[given[i].Digest] {
					copies++
					continue
				}
				seen[given[i].Digest] = true
			}
			instances = append(instances, Instance{cell, i})
		}
	}
	return instances, copies
}
