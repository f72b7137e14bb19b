package slurm

import (
	"slices"
	"time"
)

// unsubmitted stands on the roster for the jobs that are yet to be submitted.
const unsubmitted = "jobs to come"

// launchOf returns a job's name on the roster.
func launchOf(id string) string { return "job " + id }

// Announce puts the jobs on the roster. It comes before any worker starts, here or elsewhere.
func (l Launcher) Announce() { l.Roster.Expect(unsubmitted, time.Time{}) }

// A sighting is when a job was first seen, and first seen running.
type sighting struct{ queued, running time.Time }

// updateRoster lists the live jobs, and those to come if there are more. Each job has ConnectTime to
// speak once it runs. A pending one has as long once another runs, whose CPUs it may be waiting for.
func (r *run) updateRoster(more bool, now time.Time) {
	if more {
		r.Announce()
	}
	var firstRunning time.Time
	for id, job := range r.tracker.live {
		s := r.sightings[id]
		if job.state == "PENDING" && !s.running.IsZero() { // requeued, perhaps for another kind of node
			r.Announce()
			r.Roster.Remove(launchOf(id))
			s = sighting{}
		}
		if s.queued.IsZero() {
			s.queued = now
		}
		if !job.running() {
			s.running = time.Time{}
		} else if s.running.IsZero() {
			s.running = now
		}
		if r.sightings[id] = s; job.running() && (firstRunning.IsZero() || s.running.Before(firstRunning)) {
			firstRunning = s.running
		}
	}
	var ended []string
	for id, s := range r.sightings {
		switch _, live := r.tracker.live[id]; {
		case !live:
			ended = append(ended, id)
		case firstRunning.IsZero():
			r.Roster.Expect(launchOf(id), time.Time{})
		default:
			r.Roster.Expect(launchOf(id), slices.MaxFunc([]time.Time{s.queued, s.running, firstRunning}, time.Time.Compare).Add(r.ConnectTime))
		}
	}
	// Only now, lest the coordinator see a job gone and not yet its replacement.
	for _, id := range ended {
		delete(r.sightings, id)
		r.Roster.Remove(launchOf(id))
	}
	if !more {
		r.Roster.Remove(unsubmitted)
	}
}
