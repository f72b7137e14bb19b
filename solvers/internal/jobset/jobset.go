// Package jobset holds sets of jobs as bits.
package jobset

import (
	"iter"
	"math/bits"
)

// A Set has a bit for each job. Many sets may be parts of one flat slice.
type Set []uint64

// Words returns the length of a set for so many jobs.
func Words(jobs int) int { return (jobs + 63) / 64 }

// New returns an empty set for so many jobs.
func New(jobs int) Set { return make(Set, Words(jobs)) }

// Has reports whether job j is in the set.
func (s Set) Has(j int) bool { return s[j>>6]>>(j&63)&1 != 0 }

// Add puts job j in the set.
func (s Set) Add(j int) { s[j>>6] |= 1 << (j & 63) }

// Toggle takes job j out if it is in the set, and else puts it in.
func (s Set) Toggle(j int) { s[j>>6] ^= 1 << (j & 63) }

// AddAll puts in the jobs of another set.
func (s Set) AddAll(other Set) {
	for i, word := range other {
		s[i] |= word
	}
}

// Meets reports whether two sets share a job.
func (s Set) Meets(other Set) bool {
	for i, word := range s {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

// All yields the jobs in increasing order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// FirstOr returns the least job or, if the set is empty, its argument.
func (s Set) FirstOr(otherwise int) int {
	for j := range s.All() {
		return j
	}
	return otherwise
}
