package tardiness

import "github.com/schedlab/schedlab/solvers"

// descend moves and swaps jobs up to reach places apart, until no such change helps
// or the passes are used up.
func descend(order []job, reach, passes int, budget *solvers.Budget) {
	for improved := true; improved && passes > 0; passes-- {
		improved = false
		var start int64
		for i := range order {
			if budget.Stopped() {
				return
			}
			if improveFirst(order[i:min(i+reach+1, len(order))], start, budget) {
				improved = true
			}
			start += order[i].p
		}
	}
}

// The ways to change the first job of an order and the job at some later place.
type change int

const (
	postpone change = iota // the first job goes to that place
	advance                // the job at that place goes first
	swap
)

// improveFirst makes the best change that puts another job first in an order.
// It reports whether any lowered the cost.
func improveFirst(order []job, start int64, budget *solvers.Budget) bool {
	first := order[0]
	end := start + first.p
	was := max(end-first.d, 0)
	// Of the jobs in between: their cost, what they gain if first leaves, how many are tardy.
	var between, gain, tardy int64
	var best int64
	place, kind := 0, postpone
	for i := 1; i < len(order); i++ {
		j := &order[i]
		end += j.p
		late := max(end-j.d, 0)
		postponed, advanced := max(end-first.d, 0)-was, max(start+j.p-j.d, 0)-late
		// Tardiness is convex, so a shift changes the jobs in between by at least
		// shift·tardy. That spares most of the full evaluations.
		if pair := postponed + advanced; pair+max((j.p-first.p)*tardy, -gain) < best && !budget.Stopped() {
			if delta := pair + cost(order[1:i], start+j.p) - between; delta < best {
				best, place, kind = delta, i, swap
			}
		}
		if advanced+j.p*tardy < best && !budget.Stopped() {
			if delta := advanced + cost(order[:i], start+j.p) - between - was; delta < best {
				best, place, kind = delta, i, advance
			}
		}
		between, gain, tardy = between+late, gain+min(late, first.p), tardy+min(late, 1)
		if postponed-gain < best {
			best, place, kind = postponed-gain, i, postpone
		}
	}
	switch kind {
	case postpone:
		move(order, 0, place)
	case advance:
		move(order, place, 0)
	case swap:
		order[0], order[place] = order[place], first
	}
	return place > 0
}
