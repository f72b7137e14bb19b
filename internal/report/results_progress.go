package report

// Counts says how far some tasks have got.
type Counts struct {
	Tasks   int `json:"tasks"`
	Done    int `json:"done"`
	Pending int `json:"pending"`
	// The statuses add up to Done.
	Optimal  int `json:"optimal"`
	Feasible int `json:"feasible"`
	None     int `json:"none"`
	Failed   int `json:"failed"`
	// Limited counts the results, of any status, that a limit cut short.
	Limited    int     `json:"limited"`
	CPUSeconds float64 `json:"cpu_seconds"`
}

// Progress counts the plan's tasks, in all and by entry.
type Progress struct {
	Counts
	// Entries is in the plan's order.
	Entries []EntryProgress `json:"solvers"`
	// Others is the number of stored results that belong to no task of the plan.
	Others int `json:"other_results"`
}

// EntryProgress counts the tasks of one entry.
type EntryProgress struct {
	Label string `json:"solver"`
	Counts
}

// Progress counts the tasks and their results.
func (r *Results) Progress() Progress {
	p := Progress{Others: r.others, Entries: make([]EntryProgress, len(r.plan.Entries))}
	for e, entry := range r.plan.Entries {
		p.Entries[e].Label = entry.Label
		for c := range r.cells {
			r.count(&p.Entries[e].Counts, e, c)
		}
	}
	for i := range r.outcomes {
		p.add(&r.outcomes[i])
	}
	return p
}

// count adds an entry's tasks on a cell.
func (r *Results) count(counts *Counts, entry, cell int) {
	for i := range r.plan.Cells[cell].Count {
		runs := r.runs(instance{cell, i}, entry)
		for task := runs.from; task < runs.to; task++ {
			counts.add(&r.outcomes[task])
		}
	}
}

func (c *Counts) add(o *outcome) {
	c.Tasks++
	switch o.state {
	case pending:
		c.Pending++
		return
	case optimal:
		c.Optimal++
	case feasible:
		c.Feasible++
	case none:
		c.None++
	case failed:
		c.Failed++
	}
	c.Done++
	c.CPUSeconds += o.cpu
	if o.limit != 0 {
		c.Limited++
	}
}
