package coordinator

// Progress is a run's state at one moment.
type Progress struct {
	// Tasks counts the plan's distinct tasks, without those that are skipped.
	Tasks int
	// Done counts those with a stored result, and Resumed those that had one at the start.
	Done, Resumed int
	// Failed counts the done tasks whose result is a failure.
	Failed int
	// Workers counts the connected worker processes.
	Workers int
	// Blocked lists the entries that have tasks left and that no worker, present or expected, can run.
	Blocked []Blocked
}

// Blocked is an entry that waits for a worker that can run it.
type Blocked struct {
	Label string
	Tasks int
	// Reason is a worker's own account, with the remedy.
	Reason string
}

// Progress returns the run's state. It may be called at any time, from any goroutine.
func (c *Coordinator) Progress() Progress {
	c.mu.Lock()
	defer c.mu.Unlock()
	p := c.progress
	p.Workers = len(c.streams)
	for e, state := range c.entries {
		if open := c.ledger.Open(e); open > 0 && c.blocked(e) {
			p.Blocked = append(p.Blocked, Blocked{c.config.Plan.Entries[e].Label, open, state.reason()})
		}
	}
	return p
}
