// Package lease decides which worker holds which task. It is a pure state machine:
// it has no clock, no goroutine and no I/O, so that every fault is an ordinary test.
//
// The caller reports events (Join, Claim, End, Finish, Crash, Handback, Lose, ConfirmCrash, Tick),
// and then carries out what Deal and Failed return.
package lease

import (
	"maps"
	"slices"
)

const (
	// MaxCrashes is how often a task may crash before it is recorded as failed.
	MaxCrashes = 3
	// MaxLosses is how often a process may vanish without a cause while it holds one
	// task alone. It is high because that is seldom the task's doing, and finite so
	// that all work ends.
	MaxLosses = 10
	// SilentTicks is how many ticks a worker may stay silent.
	SilentTicks = 6
	// causeTicks is how many ticks a crashing task is held back for the cause of the crash.
	// The cause comes with the replacement process, and meanwhile a task that crashes at
	// once would take down one idle worker after another.
	causeTicks = 2
)

// A Task is a task's place in the order of dealing.
type Task int32

// A Kind sorts a task. A worker can run all tasks of an entry or none, and tasks of
// one class take about the same time.
type Kind struct{ Entry, Class int32 }

// A Worker is one stream.
type Worker struct {
	can      []bool // by entry
	held     []holding
	ended    []Task  // also held, but no longer in the way of others
	load     float64 // expected seconds of held
	alone    bool    // holds a quarantined task, and must get nothing beside it
	revoking bool
	silence  int
	gone     bool
}

type holding struct {
	task    Task
	seconds float32
}

// Held returns how many tasks the worker holds.
func (w *Worker) Held() int { return len(w.held) + len(w.ended) }

// Running returns the task that the worker has held longest, which is the one that it runs.
func (w *Worker) Running() (task Task, found bool) {
	if len(w.held) == 0 {
		return 0, false
	}
	return w.held[0].task, true
}

// history is kept for a task in quarantine: one that has crashed, or whose stream was lost.
// Such a task is only dealt alone.
type history struct {
	crashes, losses int
	cause           string
}

// A Failure is a task that has used up its attempts.
type Failure struct {
	Task     Task
	Attempts int
	// Cause is empty if the task's processes vanished without one.
	Cause string
}

// A Ledger knows where every task is: waiting, held by one worker, or closed.
type Ledger struct {
	kinds       []Kind
	holder      map[Task]*Worker
	closed      []bool
	open        []int // by entry
	unclosed    int
	queue       queue
	quarantined map[Task]*history
	heldBack    map[Task]int // ticks left for crashing tasks whose cause is awaited
	failures    []Failure
	times       times
	// Of the workers, the idle hold no task, the asked owe a handback, and the queued are
	// the others that hold a task which they have not started.
	workers, idle, asked, queued workerSet
}

// New returns a ledger in which every task waits.
func New(kinds []Kind, entries, classes int) *Ledger {
	l := &Ledger{
		kinds: kinds, holder: map[Task]*Worker{}, closed: make([]bool, len(kinds)), open: make([]int, entries), unclosed: len(kinds),
		queue: newQueue(entries), quarantined: map[Task]*history{}, heldBack: map[Task]int{}, times: newTimes(entries, classes),
	}
	for t, kind := range kinds {
		l.open[kind.Entry]++
		l.queue.push(fresh, kind.Entry, Task(t))
	}
	return l
}

// Open returns how many tasks of an entry have no result yet.
func (l *Ledger) Open(entry int) int { return l.open[entry] }

// Held returns how many tasks are with workers.
func (l *Ledger) Held() int { return len(l.holder) }

// Join adds a worker that can run the marked entries.
func (l *Ledger) Join(can []bool) *Worker {
	w := &Worker{can: can}
	l.classify(w)
	return w
}

// Claim gives a worker a task that it began on an earlier stream, unless the task is
// closed. The claimant has a head start, so it takes the task from any other holder,
// who is returned and must be told.
func (l *Ledger) Claim(w *Worker, t Task) (granted bool, loser *Worker) {
	if w.gone || l.closed[t] || !w.can[l.kinds[t].Entry] {
		return false, nil
	}
	if loser = l.holder[t]; loser == w {
		return true, nil
	} else if loser != nil {
		l.release(loser, t)
	}
	if h := l.quarantined[t]; h != nil && h.losses > 0 {
		h.losses-- // the process was alive after all
	}
	delete(l.heldBack, t)
	l.hold(w, t)
	return true, loser
}

// End notes that a task no longer occupies its worker, whose outcome comes later.
func (l *Ledger) End(w *Worker, t Task) {
	if l.holder[t] == w {
		l.release(w, t)
		l.holder[t], w.ended = w, append(w.ended, t)
	}
}

// Finish closes a task that took so many seconds, and returns its attempts. It
// returns 0 if the worker does not hold the task; the result is then not wanted.
func (l *Ledger) Finish(w *Worker, t Task, seconds float64) (attempts int) {
	if l.holder[t] != w {
		return 0
	}
	attempts = 1
	if h := l.quarantined[t]; h != nil {
		attempts += h.crashes
	}
	l.release(w, t)
	l.close(t)
	l.times.observe(l.kinds[t], seconds)
	return attempts
}

// Crash charges an attempt to a task that its worker saw fail.
func (l *Ledger) Crash(w *Worker, t Task, cause string) {
	if l.holder[t] == w {
		h := l.quarantine(t)
		h.crashes, h.cause = h.crashes+1, cause
		l.release(w, t)
		l.requeue(t)
	}
}

// Handback takes tasks back at no cost to them. It also answers a revocation.
func (l *Ledger) Handback(w *Worker, tasks []Task) {
	w.revoking = false
	l.classify(w)
	for _, t := range tasks {
		if l.holder[t] == w {
			l.release(w, t)
			l.requeue(t)
		}
	}
}

// Lose removes a worker whose stream has ended; sudden says that its process may have
// crashed. Its tasks then go into quarantine, so that a further crash can be traced to
// one task. If it held a quarantined task alone, that task is returned, and is held back
// for [Ledger.ConfirmCrash].
func (l *Ledger) Lose(w *Worker, sudden bool) (crashing Task, found bool) {
	if w.gone {
		return 0, false
	}
	w.gone = true
	l.classify(w)
	if found = sudden && w.alone; found {
		crashing = w.held[0].task
		l.quarantine(crashing).losses++
		l.release(w, crashing)
		l.heldBack[crashing] = causeTicks
	}
	for len(w.held) > 0 {
		t := w.held[0].task
		if sudden {
			l.quarantine(t)
		}
		l.release(w, t)
		l.requeue(t)
	}
	for len(w.ended) > 0 {
		t := w.ended[0]
		l.release(w, t)
		l.requeue(t)
	}
	return crashing, found
}

// ConfirmCrash charges an attempt to a crashing task, once the cause is known.
func (l *Ledger) ConfirmCrash(t Task, cause string) {
	if l.closed[t] {
		return
	}
	h := l.quarantine(t)
	h.crashes, h.cause = h.crashes+1, cause
	if l.holder[t] == nil {
		l.requeue(t)
	}
}

// Renew renews a worker's lease.
func (l *Ledger) Renew(w *Worker) { w.silence = 0 }

// Tick passes one heartbeat period, and returns the workers that have been silent for
// too long. Counting ticks, not time, keeps a pause of the coordinator itself from
// ending every lease.
func (l *Ledger) Tick() (silent []*Worker) {
	for _, t := range slices.Sorted(maps.Keys(l.heldBack)) {
		if l.heldBack[t]--; l.heldBack[t] == 0 {
			l.requeue(t)
		}
	}
	for _, w := range l.workers.members {
		if w.silence++; w.silence > SilentTicks {
			silent = append(silent, w)
		}
	}
	return silent
}

// Failed returns the tasks that were closed as failed since the last call.
func (l *Ledger) Failed() []Failure {
	failures := l.failures
	l.failures = nil
	return failures
}

func (l *Ledger) quarantine(t Task) *history {
	if l.quarantined[t] == nil {
		l.quarantined[t] = new(history)
	}
	return l.quarantined[t]
}

func (l *Ledger) hold(w *Worker, t Task) {
	seconds := l.times.expect(l.kinds[t])
	l.holder[t] = w
	w.alone = len(w.held) == 0 && l.quarantined[t] != nil
	w.held = append(w.held, holding{t, seconds})
	w.load += float64(seconds)
	if len(w.held) <= 2 {
		l.classify(w)
	}
}

func (l *Ledger) release(w *Worker, t Task) {
	delete(l.holder, t)
	if i := slices.Index(w.ended, t); i >= 0 {
		w.ended = slices.Delete(w.ended, i, i+1)
		return
	}
	i := slices.IndexFunc(w.held, func(h holding) bool { return h.task == t })
	w.load -= float64(w.held[i].seconds)
	if i == 0 {
		w.held = w.held[1:]
	} else {
		w.held = slices.Delete(w.held, i, i+1)
	}
	if len(w.held) == 0 {
		w.load, w.alone = 0, false
	}
	if len(w.held) < 2 {
		l.classify(w)
	}
}

// requeue lets a task be dealt again, or closes it as failed if its attempts are used up.
func (l *Ledger) requeue(t Task) {
	tier := again
	if h := l.quarantined[t]; h != nil {
		delete(l.heldBack, t)
		if h.crashes >= MaxCrashes || h.losses >= MaxLosses {
			l.failures = append(l.failures, Failure{t, max(h.crashes, h.losses), h.cause})
			l.close(t)
			return
		}
		// Otherwise a spell of dying nodes would fall on the same few tasks each time.
		if h.losses > 0 {
			tier = last
		}
	}
	l.queue.push(tier, l.kinds[t].Entry, t)
}

func (l *Ledger) close(t Task) {
	l.closed[t] = true
	l.open[l.kinds[t].Entry]--
	l.unclosed--
	delete(l.quarantined, t)
}
