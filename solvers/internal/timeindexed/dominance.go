package timeindexed

// A schedule is a sequence of placements, idle units among them. These dominance rules delete
// a subsequence only if another is cheaper, or as cheap and ends with a job of a
// higher number. So of the optimal schedules, the first in that order is never deleted.

// A span is a job at its times.
type span struct{ job, start, end int32 }

func (s span) length() int32 { return s.end - s.start }

// idleDominated reports whether a placement would be cheaper if it gave a unit of its time
// to idleness.
func (e *engine) idleDominated(job *Job, extra, end int) bool {
	if extra == 0 || !e.Idle {
		return false
	}
	shorter, longer := job.Running[extra-1], job.Running[extra]
	return shorter < longer || shorter+job.Finishing[end-1] < longer+job.Finishing[end]
}

// pairDominated reports whether a and then b should change places, or trade a unit of time.
func (e *engine) pairDominated(a, b span) bool {
	first, second := &e.Jobs[a.job], &e.Jobs[b.job]
	if a.job == b.job {
		return a.job != e.idle
	}
	now := first.Finishing[a.end] + second.Finishing[b.end]
	swapped := second.Finishing[a.start+b.length()] + first.Finishing[b.end]
	if swapped < now || swapped == now && b.job < a.job {
		return true
	}
	if len(first.Running) == 1 && len(second.Running) == 1 {
		return false
	}
	x, y := int(a.length())-first.Shortest, int(b.length())-second.Shortest
	now = first.Finishing[a.end] + first.Running[x] + second.Running[y]
	switch {
	case a.job == e.idle:
		return y+1 < len(second.Running) && second.Running[y+1] < now
	case b.job == e.idle:
		return x+1 < len(first.Running) && first.Running[x+1]+first.Finishing[b.end] < now
	}
	return x > 0 && y+1 < len(second.Running) && first.Finishing[a.end-1]+first.Running[x-1]+second.Running[y+1] < now ||
		y > 0 && x+1 < len(first.Running) && first.Finishing[a.end+1]+first.Running[x+1]+second.Running[y-1] < now
}

// tripleDominated tries the three orders of a, b, c that no swap of neighbours gives.
func (e *engine) tripleDominated(a, b, c span) bool {
	if a.job == c.job && a.job != e.idle {
		return true
	}
	if e.Setups != nil { // each order has its own
		return false
	}
	fa, fb, fc := e.Jobs[a.job].Finishing, e.Jobs[b.job].Finishing, e.Jobs[c.job].Finishing
	now := fa[a.end] + fb[b.end] + fc[c.end]
	beats := func(cost float64, last int32) bool { return cost < now || cost == now && last > c.job }
	cFirst := a.start + c.length()
	return beats(fb[a.start+b.length()]+fc[c.end-a.length()]+fa[c.end], a.job) ||
		beats(fc[cFirst]+fa[c.end-b.length()]+fb[c.end], b.job) ||
		beats(fc[cFirst]+fb[c.end-a.length()]+fa[c.end], a.job)
}
