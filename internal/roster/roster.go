// Package roster knows which hosts and jobs a run has launched, and what their workers have said.
// From it the coordinator learns whether a worker may yet come that can run a solver.
package roster

import (
	"context"
	"sync"
	"time"
)

// A Roster lists launches by the name that their workers give. Its zero value is empty, and its
// methods may be called from any goroutine.
type Roster struct {
	mu       sync.Mutex
	launches map[string]launch
}

type contextKey struct{}

// NewContext returns a context that takes the roster to a coordinator's Run. That keeps a type which
// no other module can name out of the coordinator's exported Config.
func NewContext(ctx context.Context, r *Roster) context.Context {
	return context.WithValue(ctx, contextKey{}, r)
}

// FromContext returns the roster that [NewContext] has put there, or nil.
func FromContext(ctx context.Context) *Roster {
	r, _ := ctx.Value(contextKey{}).(*Roster)
	return r
}

type launch struct {
	expected bool
	deadline time.Time
	can      []bool // by entry; nil until a worker has spoken
	left     bool
}

func (r *Roster) update(name string, change func(*launch)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.launches == nil {
		r.launches = map[string]launch{}
	}
	l := r.launches[name]
	change(&l)
	r.launches[name] = l
}

// Expect lists a launch. Its first word is awaited until the deadline, or for ever if that is zero.
func (r *Roster) Expect(name string, deadline time.Time) {
	r.update(name, func(l *launch) { l.expected, l.deadline = true, deadline })
}

// Remove forgets a launch that has ended or is given up.
func (r *Roster) Remove(name string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.launches, name)
}

// Join notes which entries a worker can run. That may come before [Roster.Expect].
func (r *Roster) Join(name string, can []bool) {
	r.update(name, func(l *launch) { l.can, l.left = can, false })
}

// Leave notes that a worker has handed its tasks back, as it does at SIGTERM.
func (r *Roster) Leave(name string) { r.update(name, func(l *launch) { l.left = true }) }

// Left reports whether that was the last word from a launch.
func (r *Roster) Left(name string) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.launches[name].left
}

// MayRun reports whether some launch can run an entry, or has yet to say.
func (r *Roster) MayRun(entry int, now time.Time) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, l := range r.launches {
		awaited := l.can == nil && (l.deadline.IsZero() || now.Before(l.deadline))
		if l.expected && (awaited || l.can != nil && l.can[entry]) {
			return true
		}
	}
	return false
}
