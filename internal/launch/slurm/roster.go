package slurm

import (
	"maps"
	"slices"
)

// A roster follows Slurm jobs from one listing to the next, and counts the rounds of
// them that came to nothing. It has no clock and does no I/O.
type roster struct {
	live    map[string]rosterEntry
	retired map[string]bool // ended jobs that Slurm still lists
	now     standing
}

// A standing is the number of stored results, and the rounds of jobs since the last of
// them. Jobs that start together are one round, however many they are.
type standing struct{ done, timeouts, failures int }

type rosterEntry struct {
	job
	start standing
}

// newRoster will pay no heed to the jobs that are listed already.
func newRoster(earlier []job) *roster {
	r := &roster{live: map[string]rosterEntry{}, retired: map[string]bool{}}
	for _, job := range earlier {
		r.retired[job.id] = true
	}
	return r
}

func (r *roster) add(id string) { r.live[id] = rosterEntry{job{id: id, state: "PENDING"}, r.now} }

// update takes a listing and the number of stored results. It returns the jobs that
// have failed since the last one. The cluster's own doings are no failure.
func (r *roster) update(listing []job, done int) (failed []job) {
	if done != r.now.done {
		r.now = standing{done: done}
	}
	before, retired := r.now, map[string]bool{}
	for id, entry := range r.live {
		entry.state, entry.reason = forgottenJob, ""
		r.live[id] = entry
	}
	for _, job := range listing {
		entry, known := r.live[job.id]
		if r.retired[job.id] && (job.ended() || job.state == "COMPLETING") {
			retired[job.id] = true
			continue
		}
		if entry.job = job; !known || job.state == "PENDING" {
			entry.start = before
		}
		r.live[job.id] = entry
	}
	r.retired = retired
	for _, job := range r.jobs() {
		if !job.ended() {
			continue
		}
		start := r.live[job.id].start
		delete(r.live, job.id)
		r.retired[job.id] = true
		switch job.state {
		case "PREEMPTED", "NODE_FAIL":
		case "TIMEOUT":
			if start.done == done {
				r.now.timeouts = max(r.now.timeouts, start.timeouts+1)
			}
		default:
			if failed = append(failed, job); start.done == done {
				r.now.failures = max(r.now.failures, start.failures+1)
			}
		}
	}
	return failed
}

// jobs returns the live jobs, in a fixed order.
func (r *roster) jobs() (jobs []job) {
	for _, id := range slices.Sorted(maps.Keys(r.live)) {
		jobs = append(jobs, r.live[id].job)
	}
	return jobs
}
