package order

import "math/bits"

// A RankSet is a priority queue of distinct ranks below some n: the jobs that wait, by
// their places in a dispatch rule's order.
type RankSet struct {
	// Bit i of summary says that words[i] is not zero.
	words, summary []uint64
}

// NewRankSet returns the empty set for ranks below n.
func NewRankSet(n int) RankSet {
	return RankSet{make([]uint64, n>>6+1), make([]uint64, n>>12+1)}
}

// Add puts a rank in the set.
func (s *RankSet) Add(rank int) {
	s.words[rank>>6] |= 1 << (rank & 63)
	s.summary[rank>>12] |= 1 << (rank >> 6 & 63)
}

// Remove takes a rank out of the set.
func (s *RankSet) Remove(rank int) {
	if s.words[rank>>6] &^= 1 << (rank & 63); s.words[rank>>6] == 0 {
		s.summary[rank>>12] &^= 1 << (rank >> 6 & 63)
	}
}

// First returns the least rank, or −1 if the set is empty.
func (s *RankSet) First() int {
	for i, mark := range s.summary {
		if mark != 0 {
			word := i<<6 + bits.TrailingZeros64(mark)
			return word<<6 + bits.TrailingZeros64(s.words[word])
		}
	}
	return -1
}
