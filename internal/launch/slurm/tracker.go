package slurm

import (
	"maps"
	"slices"
)

// A tracker follows Slurm jobs from one listing to the next, and counts the rounds of
// them that came to nothing. It has no clock and does no I/O.
type tracker struct {
	live    map[string]trackedJob
	retired map[string]bool // ended jobs that Slurm still lists
	now     counts
	// farewell gives the last state of a job that is no longer listed.
	farewell func(id string) string
}

// counts holds the number of stored results, and the rounds of jobs since the last of
// them. Jobs that start together are one round, however many they are.
type counts struct{ done, timeouts, failures int }

type trackedJob struct {
	job
	start counts
}

// newTracker ignores the jobs that are listed already.
func newTracker(earlier []job, farewell func(id string) string) *tracker {
	r := &tracker{live: map[string]trackedJob{}, retired: map[string]bool{}, farewell: farewell}
	for _, job := range earlier {
		r.retired[job.id] = true
	}
	return r
}

func (r *tracker) add(id string) { r.live[id] = trackedJob{job{id: id, state: "PENDING"}, r.now} }

// update takes a listing and the number of stored results. It returns the jobs that
// have failed since the last one. The cluster's own doings are no failure.
func (r *tracker) update(listing []job, done int) (failed []job) {
	if done != r.now.done {
		r.now = counts{done: done}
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
		if job.state == forgottenJob {
			job.state = r.farewell(job.id)
		}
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
func (r *tracker) jobs() (jobs []job) {
	for _, id := range slices.Sorted(maps.Keys(r.live)) {
		jobs = append(jobs, r.live[id].job)
	}
	return jobs
}
