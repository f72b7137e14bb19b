package search

import (
	"math"

	"github.com/schedlab/schedlab/solvers"
)

// A Hashed solution can name itself and its neighbours by 64-bit hashes.
type Hashed[Move any] interface {
	Solution[Move]
	// Hash identifies the current solution, and HashAfter the one that a move leads to.
	Hash() uint64
	HashAfter(move Move) uint64
}

// Unvisited returns s with a memory of the solutions that it has evaluated. A move
// that leads to one of them again is not evaluated: its Delta is +Inf. That suits
// [Descent], which would refuse it anyway. The memory stops growing at the budget's limit.
func Unvisited[Move any](s Hashed[Move], budget *solvers.Budget) Solution[Move] {
	const entryBytes = 64 // in a map that has just grown, with its garbage
	return &unvisited[Move]{s, map[uint64]struct{}{s.Hash(): {}}, budget.Memory() / entryBytes}
}

type unvisited[Move any] struct {
	Hashed[Move]
	seen map[uint64]struct{}
	room int64
}

func (u *unvisited[Move]) Delta(move Move, limit float64) float64 {
	hash := u.HashAfter(move)
	if _, ok := u.seen[hash]; ok {
		return math.Inf(1)
	}
	if int64(len(u.seen)) < u.room {
		u.seen[hash] = struct{}{}
	}
	return u.Hashed.Delta(move, limit)
}
