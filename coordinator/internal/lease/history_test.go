package lease

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// A world drives a ledger with workers that follow the protocol and meet every fault.
type world struct {
	t        *testing.T
	rng      *rand.Rand
	ledger   *Ledger
	kinds    []Kind
	poisoned []bool // these tasks kill their process
	recorded []int
	failed   []bool
	peers    []*peer
}

// A peer is a worker's own view of its stream.
type peer struct {
	worker *Worker
	queue  []Task
	ended  []Task   // whose outcomes it withholds
	revoke [][]Task // not yet answered
	frozen bool
}

const entries = 3

func newWorld(t *testing.T, seed uint64) *world {
	w := &world{t: t, rng: rand.New(rand.NewPCG(seed, 0))}
	for range 1 + w.rng.IntN(200) {
		entry := w.rng.Int32N(entries)
		w.kinds = append(w.kinds, Kind{entry, entry})
		w.poisoned = append(w.poisoned, w.rng.IntN(40) == 0)
	}
	w.ledger, w.recorded, w.failed = New(w.kinds, entries, entries), make([]int, len(w.kinds)), make([]bool, len(w.kinds))
	return w
}

func (w *world) join(can []bool) *peer {
	p := &peer{worker: w.ledger.Join(can)}
	w.peers = append(w.peers, p)
	return p
}

func (w *world) peerOf(worker *Worker) *peer {
	return w.peers[slices.IndexFunc(w.peers, func(p *peer) bool { return p.worker == worker })]
}

func (w *world) lose(p *peer, sudden bool) (Task, bool) {
	w.peers = slices.DeleteFunc(w.peers, func(other *peer) bool { return other == p })
	return w.ledger.Lose(p.worker, sudden)
}

func (w *world) deal(topUp ...*Worker) {
	for _, failure := range w.ledger.Failed() {
		w.recorded[failure.Task]++
		w.failed[failure.Task] = true
	}
	for _, order := range w.ledger.Deal(topUp...) {
		p := w.peerOf(order.Worker)
		for _, task := range order.Run {
			if w.recorded[task] > 0 || !p.worker.can[w.kinds[task].Entry] {
				w.t.Fatalf("task %d was dealt although it is closed, or to a worker that cannot run it", task)
			}
		}
		p.queue = append(p.queue, order.Run...)
		if order.Revoke != nil {
			p.revoke = append(p.revoke, order.Revoke)
		}
	}
	var held []Task
	for _, p := range w.peers {
		held = slices.Concat(held, p.queue, p.ended)
	}
	if slices.Sort(held); len(slices.Compact(slices.Clone(held))) != len(held) || len(held) != w.ledger.Held() {
		w.t.Fatalf("workers hold %v, and the ledger counts %d", held, w.ledger.Held())
	}
	for _, p := range w.peers {
		_, idle := w.ledger.idle.places[p.worker]
		_, queued := w.ledger.queued.places[p.worker]
		if idle != (len(p.queue) == 0) || queued != (len(p.queue) >= 2 && !p.worker.revoking) {
			w.t.Fatalf("a worker with the tasks %v is on the wrong rosters", p.queue)
		}
	}
}

// work lets a peer answer a revocation, or end its first task.
func (w *world) work(p *peer) {
	w.ledger.Renew(p.worker)
	switch {
	case len(p.revoke) > 0:
		var back []Task
		for i := len(p.queue) - 1; i > 0; i-- {
			if slices.Contains(p.revoke[0], p.queue[i]) {
				back, p.queue = append(back, p.queue[i]), slices.Delete(p.queue, i, i+1)
			}
		}
		p.revoke = p.revoke[1:]
		w.ledger.Handback(p.worker, back)
	case len(p.ended) > 0 && w.rng.IntN(3) == 0:
		w.finish(p, p.ended[0])
		p.ended = p.ended[1:]
	case len(p.queue) == 0:
	case !w.poisoned[p.queue[0]] && w.rng.IntN(3) == 0:
		w.ledger.End(p.worker, p.queue[0])
		p.ended, p.queue = append(p.ended, p.queue[0]), p.queue[1:]
	case !w.poisoned[p.queue[0]]:
		w.finish(p, p.queue[0])
		p.queue = p.queue[1:]
	case w.rng.IntN(2) == 0:
		w.ledger.Crash(p.worker, p.queue[0], "panic")
		p.queue = p.queue[1:]
	default:
		crashing, found := w.lose(p, true)
		w.deal()
		if found && w.rng.IntN(4) > 0 { // an obituary may never come
			w.ledger.ConfirmCrash(crashing, "fatal error")
		}
		p = w.join(p.worker.can)
	}
	w.deal(p.worker)
}

func (w *world) finish(p *peer, task Task) {
	if attempts := w.ledger.Finish(p.worker, task, w.rng.ExpFloat64()/500); attempts != 1 {
		w.t.Fatalf("a sound task has %d attempts", attempts)
	}
	w.recorded[task]++
}

func (w *world) disturb(p *peer) {
	switch w.rng.IntN(6) {
	case 0:
		w.lose(p, w.rng.IntN(2) == 0)
	case 1:
		p.frozen = !p.frozen
	case 2:
		for _, silent := range w.ledger.Tick() {
			w.lose(w.peerOf(silent), false)
		}
	case 3: // a result that nobody asked for
		if task := Task(w.rng.IntN(len(w.kinds))); !slices.Contains(slices.Concat(p.queue, p.ended), task) && w.ledger.Finish(p.worker, task, 1) != 0 {
			w.t.Fatalf("task %d was finished by a worker that does not hold it", task)
		}
	default: // a broken stream, after which the worker claims its running task
		w.lose(p, true)
		w.deal()
		again := w.join(p.worker.can)
		for _, task := range p.queue[:min(1, len(p.queue))] {
			granted, loser := w.ledger.Claim(again.worker, task)
			if granted {
				again.queue = []Task{task}
			}
			if loser != nil {
				w.peerOf(loser).queue = slices.DeleteFunc(w.peerOf(loser).queue, func(t Task) bool { return t == task })
			}
		}
	}
	w.deal()
}

func TestRandomHistoriesRecordEveryTaskOnce(t *testing.T) {
	for seed := range uint64(400) {
		w := newWorld(t, seed)
		for range 300 {
			if len(w.peers) == 0 || w.rng.IntN(20) == 0 {
				w.deal(w.join([]bool{w.rng.IntN(4) > 0, w.rng.IntN(4) > 0, w.rng.IntN(4) > 0}).worker)
			}
			if p := w.peers[w.rng.IntN(len(w.peers))]; w.rng.IntN(4) == 0 {
				w.disturb(p)
			} else if !p.frozen {
				w.work(p)
			}
		}
		// Once the faults stop and some worker can run everything, all work ends.
		w.deal(w.join([]bool{true, true, true}).worker)
		for steps := 0; slices.Contains(w.recorded, 0); steps++ {
			if steps > 100_000 {
				t.Fatalf("seed %d: the work does not end: %v", seed, w.recorded)
			}
			w.work(w.peers[w.rng.IntN(len(w.peers))])
			if steps%20 == 0 {
				w.ledger.Tick()
			}
		}
		if slices.Max(w.recorded) != 1 || !slices.Equal(w.failed, w.poisoned) {
			t.Fatalf("seed %d: recorded %v\nfailed %v\npoisoned %v", seed, w.recorded, w.failed, w.poisoned)
		}
	}
}
