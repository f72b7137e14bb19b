package timeindexed

import (
	"cmp"
	"math"
	"slices"
)

// A setupNetwork has a node for each job and start, and an arc to each job that may follow. The arcs
// are too many to store, and no dominance of neighbours thins them, as each order has its own setups.
// Its paths never have i, j, i.
//
// It may have a row of nodes for only every so many starts, and interpolate between them. That sees what
// each setup costs, at a fraction of the work. Only a network with every start gives bounds.
type setupNetwork struct {
	*engine
	// followers has a list for each job and a last for none, by rising setup.
	followers [][]follower
	// firstEnd is the soonest that all jobs can have ended.
	firstEnd int32
	// The rows lie 2^shift apart, and perTime is the inverse of that.
	shift   uint
	perTime float64
	// meanSetup is in rows.
	meanSetup int

	// These are indexed by row × jobs + job. after labels the paths from each node on, with its own cost,
	// by the job after it. best repeats their best values, so that the hot loop stays in the cache.
	nodes []setupNode
	after []label
	best  []float64
	// floor holds the least of best from each row on.
	floor []float64
}

// A follower is a job with the setup and the release that it waits for.
type follower struct{ job, setup, release int32 }

// A setupNode costs +Inf if it is on no path that matters.
type setupNode struct {
	cost float64
	end  int32
}

// bytesPerSetupNode counts what a [setupSearch] adds too.
const bytesPerSetupNode = 84

// newSetupNetwork returns nil at a limit.
func (e *engine) newSetupNetwork(shift uint) *setupNetwork {
	n, rows := int(e.idle), e.Horizon>>shift+2
	if e.held += bytesPerSetupNode * int64(n) * int64(rows); !e.affords(0) || e.budget.Stopped() {
		return nil
	}
	s := &setupNetwork{
		engine: e, followers: make([][]follower, n+1), shift: shift, perTime: math.Ldexp(1, -int(shift)),
		nodes: make([]setupNode, n*rows), after: make([]label, n*rows), best: make([]float64, n*rows), floor: make([]float64, rows),
	}
	for row := range rows {
		start, next := row<<shift, (row+1)<<shift
		for j, job := range e.Jobs[:n] {
			// A short job is stretched to the next row, as its own is not yet labelled.
			if end := max(start, min(job.Release, next-1)) + job.Shortest; max(end, next) <= e.Horizon {
				s.nodes[row*n+j] = setupNode{job.Finishing[end], int32(max(end, next))}
			} else {
				s.nodes[row*n+j].cost = math.Inf(1)
			}
		}
		if e.budget.Stopped() {
			return nil
		}
	}
	total := 0
	for j, job := range e.Jobs[:n] {
		least := e.Horizon
		for i, row := range e.Setups {
			if i != j && row[j] <= e.Horizon {
				s.followers[i] = append(s.followers[i], follower{int32(j), int32(row[j]), int32(job.Release)})
				least, total = min(least, row[j]), total+row[j]
			}
		}
		s.firstEnd = int32(min(int(s.firstEnd)+least+job.Shortest, e.Horizon+1))
	}
	for _, list := range s.followers {
		slices.SortStableFunc(list, func(a, b follower) int { return cmp.Compare(a.setup, b.setup) })
	}
	s.meanSetup = total/(n*n)>>shift + 1
	return s
}

// locate returns the row at or before a time, and the share of the way to the next.
func (s *setupNetwork) locate(time int32) (row int, share float64) {
	shift := s.shift & 31
	return int(time >> shift), float64(time&(1<<shift-1)) * s.perTime
}

func (s *setupNetwork) floorAt(row int, share float64) float64 {
	return s.floor[row] + share*(s.floor[row+1]-s.floor[row])
}

// onward labels the paths that follow a job's end, and do not begin with the banned job.
func (s *setupNetwork) onward(job, end, banned int32) label {
	best, n := unreached, int(s.idle)
	if end >= s.firstEnd {
		best = empty
	}
	for _, f := range s.followers[job] {
		start := end + f.setup
		row, share := s.locate(start)
		if int(start) > s.Horizon || s.floorAt(row, share) >= best.second {
			break
		}
		if start < f.release {
			row, share = s.locate(f.release)
		}
		if i := row*n + int(f.job); s.best[i]+share*(s.best[i+n]-s.best[i]) < best.second && f.job != banned {
			value := s.after[i].without(job)
			best.offer(value+share*(s.after[i+n].without(job)-value), f.job)
		}
	}
	return best
}

// shortest labels the nodes from the horizon backwards, finds a shortest path, and returns its length.
// It reports false if the budget stops it.
func (s *setupNetwork) shortest() (length float64, ok bool) {
	if !s.budget.Node() {
		return 0, false
	}
	// Interpolation needs finite values. One that is lower than the true keeps a bound valid.
	far := 2 * s.Upper
	for _, mu := range s.multipliers {
		far += 2 * math.Abs(mu)
	}
	for row := len(s.floor) - 1; row >= 0; row-- {
		if s.labelRow(row, far); s.budget.Stopped() {
			return 0, false
		}
	}
	s.path = s.path[:0]
	next := s.onward(s.idle, 0, noJob)
	length = next.best + s.multiplierSum()
	for previous, end := s.idle, 0; next.job != noJob && end < s.Horizon; {
		job := next.job
		start := max(end+s.Setups[previous][job], s.Jobs[job].Release)
		end = min(start+s.Jobs[job].Shortest, s.Horizon)
		s.path = append(s.path, Placement{int(job), start, end})
		next, previous = s.onward(job, int32(end), previous), job
	}
	return length, true
}

// labelRow spares the arcs of a node that is sure to be worse than the best job after a mean setup.
func (s *setupNetwork) labelRow(row int, far float64) {
	n, least, hopeless := int(s.idle), far, far
	if row+1 < len(s.floor) {
		least, hopeless = s.floor[row+1], s.floor[min(row+s.meanSetup, len(s.floor)-1)]
	}
	for j, node := range s.nodes[row*n:][:n] {
		cost := node.cost - s.multipliers[j]
		quick := cost
		if floor := s.floorAt(s.locate(node.end)); floor < 0 {
			quick += floor
		}
		l := label{quick, quick, noJob}
		if quick <= hopeless {
			l = s.onward(int32(j), node.end, noJob)
			l.best, l.second = l.best+cost, l.second+cost
		}
		if l.second > far {
			l.best, l.second = min(l.best, far), far
		}
		if s.after[row*n+j], s.best[row*n+j] = l, l.best; l.best < least {
			least = l.best
		}
	}
	s.floor[row] = least
}
