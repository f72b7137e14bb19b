package lease

import "slices"

// A roster is a set of workers with constant-time changes. Near the end of a run every
// message makes the ledger look for idle workers and for those with tasks to spare, and
// a search through ten thousand would then be most of the coordinator's work.
type roster struct {
	members []*Worker
	places  map[*Worker]int
}

// set makes the worker a member, or none. A removal moves the last member to its place.
func (r *roster) set(w *Worker, member bool) {
	place, present := r.places[w]
	switch {
	case member && !present:
		if r.places == nil {
			r.places = map[*Worker]int{}
		}
		r.places[w], r.members = len(r.members), append(r.members, w)
	case !member && present:
		last := len(r.members) - 1
		r.members[place], r.places[r.members[last]] = r.members[last], place
		r.members = slices.Delete(r.members, last, last+1)
		delete(r.places, w)
	}
}

// file puts a worker on the rosters that its state calls for.
func (l *Ledger) file(w *Worker) {
	l.workers.set(w, !w.gone)
	l.idle.set(w, !w.gone && len(w.held) == 0)
	l.asked.set(w, !w.gone && w.revoking)
	l.queued.set(w, !w.gone && !w.revoking && len(w.held) >= 2)
}
