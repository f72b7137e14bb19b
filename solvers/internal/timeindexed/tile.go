package timeindexed

import "math"

// lanes is the number of successive times that a pass over the lattice handles at once.
const lanes = 4

// A tile holds the placements of one job and duration that end at the times of one block. A cost of
// +Inf stands for no placement. tile_amd64.s knows this layout, and that of [timeLabels].
type tile struct {
	cost        [lanes]float64
	job, length int32
}

// timeLabels has a label for each time from −lanes on, so that every lane of a tile has one at its start.
type timeLabels struct {
	best, second []float64
	job          []int64
}

func newTimeLabels(blocks int) timeLabels {
	size := lanes * (blocks + 1)
	l := timeLabels{make([]float64, size), make([]float64, size), make([]int64, size)}
	l.reset()
	return l
}

func (l *timeLabels) reset() {
	for i := range l.best {
		l.set(i-lanes, unreached)
	}
}

func (l *timeLabels) at(t int) label {
	return label{l.best[t+lanes], l.second[t+lanes], int32(l.job[t+lanes])}
}

func (l *timeLabels) set(t int, x label) {
	l.best[t+lanes], l.second[t+lanes], l.job[t+lanes] = x.best, x.second, int64(x.job)
}

func (l *timeLabels) without(t int, job int32) float64 {
	if l.job[t+lanes] == int64(job) {
		return l.second[t+lanes]
	}
	return l.best[t+lanes]
}

// extend returns the label of time t, given the placements of the tiles that end then.
func (l *timeLabels) extend(best label, tiles []tile, t int, multipliers []float64) label {
	for i := range tiles {
		p := &tiles[i]
		best.offer(l.without(t-int(p.length), p.job)+(p.cost[t&(lanes-1)]-multipliers[p.job]), p.job)
	}
	return best
}

// retract applies reduced-cost fixing to the placements of the tiles that end at t, and labels the
// starts of those that are left. It lowers each tile's through to the shortest path by its placement.
func (l *timeLabels) retract(forward *timeLabels, tiles []tile, through []float64, t int, multipliers []float64, room float64) {
	for i := range tiles {
		p := &tiles[i]
		start, cost := t-int(p.length), &p.cost[t&(lanes-1)]
		rest := l.without(t, p.job) + (*cost - multipliers[p.job])
		length := forward.without(start, p.job) + rest
		if length > room {
			*cost = math.Inf(1)
			continue
		}
		through[i] = min(through[i], length)
		before := l.at(start)
		before.offer(rest, p.job)
		l.set(start, before)
	}
}

// extendBlock labels the times of the block that begins at t, by tiles that all start before it.
func (l *timeLabels) extendBlock(tiles []tile, t int, multipliers []float64) {
	if vectorised {
		extendVector(l, tiles, t+lanes, multipliers)
		return
	}
	for end := t; end < t+lanes; end++ {
		l.set(end, l.extend(unreached, tiles, end, multipliers))
	}
}

// retractBlock is retract for each time of the block that begins at t, by tiles that all start before it.
func (l *timeLabels) retractBlock(forward *timeLabels, tiles []tile, through []float64, t int, multipliers []float64, room float64) {
	if vectorised {
		retractVector(l, forward, tiles, through, t+lanes, multipliers, room)
		return
	}
	for i := range tiles {
		for end := t; end < t+lanes; end++ {
			l.retract(forward, tiles[i:i+1], through[i:], end, multipliers, room)
		}
	}
}
