package earlytardy

import (
	"math"
	"slices"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
)

// A walk is an order under the paper's move, the insertion of a job at any other
// position. It is a search.Hashed whose cost is 2·ΣT, the objective less its constant.
//
// An insertion shifts all the jobs between its ends by one duration. The order is cut
// into blocks of about √n jobs, and a whole block is shifted by looking up its
// tardiness at another start. So a move takes O(√n · log n) time, amortised.
type walk struct {
	*model
	size     int // the jobs in a block, when the order is cut; it may grow to twice that
	blocks   []block
	heads    []head
	cost     float64
	hash     uint64
	reporter anytime.Reporter // takes ΣT

	current, kept links
	journal       []relink // the moves since kept was current; past n, copying is cheaper
	scratch       []int
}

// A head is what a move needs of a block that it passes over.
type head struct {
	first int // the position of the block's first job
	start float64
	piece // covers start
}

// A place is a position, as a block and an index in it.
type place struct{ block, index int }

// An insertion takes the job at one place and puts it just beyond the job at another.
type insertion struct{ from, to place }

func (m insertion) forward() bool {
	return m.from.block < m.to.block || m.from.block == m.to.block && m.from.index < m.to.index
}

// newWalk returns a walk that is ready for reset.
func newWalk(m *model) *walk {
	n := len(m.p)
	size := max(int(math.Sqrt(float64(n))/2), 16)
	count := (n + size - 1) / size
	w := &walk{
		model: m, size: size, blocks: make([]block, count), heads: make([]head, count),
		current: newLinks(n), kept: newLinks(n), scratch: make([]int, n),
	}
	for k := range w.blocks {
		w.blocks[k] = block{jobs: make([]entry, 0, 2*size), latest: make([]float64, 0, 2*size)}
	}
	return w
}

// reset starts the walk at an order.
func (w *walk) reset(jobs []int) {
	w.cut(jobs)
	w.cost, w.hash = 2*w.tardiness(jobs), 0
	last := len(jobs)
	for _, job := range jobs {
		w.current.join(last, job)
		w.hash += linkHash(last, job)
		last = job
	}
	w.current.join(last, len(jobs))
	w.hash += linkHash(last, len(jobs))
	w.keepByCopy()
}

// cut deals an order into blocks of equal size.
func (w *walk) cut(jobs []int) {
	start := 0.0
	for k := range w.blocks {
		b, first := &w.blocks[k], k*w.size
		b.jobs = b.jobs[:0]
		for _, job := range jobs[first:min(first+w.size, len(jobs))] {
			b.jobs = append(b.jobs, entry{job: job, p: w.p[job], d: w.d[job]})
		}
		work := b.refresh()
		w.heads[k] = head{first, start, b.pieceAt(start)}
		start += work
	}
}

func (w *walk) Cost() float64 { return w.cost }
func (w *walk) Hash() uint64  { return w.hash }

func (w *walk) HashAfter(m insertion) uint64 { return w.hash + w.current.hashChange(w.relink(m)) }

// Draw picks two different positions, so it needs two jobs.
func (w *walk) Draw(rng *solvers.Rand) insertion {
	from, to := rng.IntN(len(w.p)), rng.IntN(len(w.p)-1)
	if to >= from {
		to++
	}
	return insertion{w.locate(from), w.locate(to)}
}

// locate finds the last block that begins at or before a position, which is never an empty one.
func (w *walk) locate(position int) place {
	k := 0
	for span := len(w.heads); span > 1; span -= span / 2 {
		if middle := k + span/2; w.heads[middle].first <= position {
			k = middle
		}
	}
	return place{k, position - w.heads[k].first}
}

func (w *walk) at(p place) entry { return w.blocks[p.block].jobs[p.index] }

func (w *walk) end(p place) float64 { return w.heads[p.block].start + w.at(p).end }

func (w *walk) relink(m insertion) relink {
	r := relink{w.at(m.from).job, w.at(m.to).job}
	if !m.forward() {
		r.after = w.current.previous[r.after]
	}
	return r
}

// Delta returns what a move adds to the cost or, if that is above limit, some number above limit.
func (w *walk) Delta(m insertion, limit float64) float64 {
	e := w.at(m.from)
	was := positive(w.end(m.from) - e.d)
	if m.forward() {
		own := positive(w.end(m.to)-e.d) - was
		return 2 * (own + w.shifted(place{m.from.block, m.from.index + 1}, place{m.to.block, m.to.index + 1}, -e.p))
	}
	own := positive(w.end(m.to)-w.at(m.to).p+e.p-e.d) - was
	if 2*own > limit { // the jobs that it delays win nothing back
		return 2 * own
	}
	return 2 * (own + w.shifted(m.to, m.from, e.p))
}

// shifted returns what ΣT gains if the jobs from one place up to another run later by shift.
func (w *walk) shifted(from, to place, shift float64) float64 {
	first, last := &w.blocks[from.block], &w.blocks[to.block]
	if first == last {
		return first.shifted(from.index, to.index, w.heads[from.block].start, shift)
	}
	gain := first.shifted(from.index, len(first.jobs), w.heads[from.block].start, shift) +
		last.shifted(0, to.index, w.heads[to.block].start, shift)
	tardy := 0.0
	for k := from.block + 1; k < to.block; k++ {
		h := &w.heads[k]
		if h.covers(h.start + shift) {
			tardy += h.tardy
			continue
		}
		c := w.blocks[k].pieceAt(h.start + shift)
		tardy += c.tardy
		gain += (c.tardy-h.tardy)*h.start - (c.offset - h.offset)
	}
	return gain + tardy*shift
}

// Apply makes a move.
func (w *walk) Apply(m insertion) {
	r := w.relink(m)
	w.cost += w.Delta(m, math.Inf(1))
	w.hash += w.current.hashChange(r)
	w.current.move(r)
	if len(w.journal) <= len(w.p) {
		w.journal = append(w.journal, r)
	}

	source, target := &w.blocks[m.from.block], &w.blocks[m.to.block]
	if len(target.jobs) == cap(target.jobs) {
		w.current.write(w.scratch)
		w.cut(w.scratch)
		return
	}
	e, index := w.at(m.from), m.to.index
	if m.from.block < m.to.block {
		index++
	}
	source.jobs = slices.Delete(source.jobs, m.from.index, m.from.index+1)
	target.jobs = slices.Insert(target.jobs, index, e)
	source.refresh()
	target.refresh()

	if m.forward() {
		w.shift(m.from.block+1, m.to.block+1, -1, -e.p)
	} else {
		w.shift(m.to.block+1, m.from.block+1, 1, e.p)
	}
	for _, k := range [...]int{m.from.block, m.to.block} {
		w.heads[k].piece = w.blocks[k].pieceAt(w.heads[k].start)
	}
}

// shift moves blocks[from:to] by a number of positions and a time.
func (w *walk) shift(from, to, positions int, time float64) {
	for k := from; k < to; k++ {
		h := &w.heads[k]
		h.first += positions
		if h.start += time; !h.covers(h.start) {
			h.piece = w.blocks[k].pieceAt(h.start)
		}
	}
}

// Keep records the current order, in no more time than the moves since the last Keep took.
func (w *walk) Keep() {
	w.reporter.Report(w.cost / 2)
	if len(w.journal) > len(w.p) {
		w.keepByCopy()
		return
	}
	for _, r := range w.journal {
		w.kept.move(r)
	}
	w.journal = w.journal[:0]
}

func (w *walk) keepByCopy() {
	copy(w.kept.previous, w.current.previous)
	copy(w.kept.next, w.current.next)
	w.journal = w.journal[:0]
}
