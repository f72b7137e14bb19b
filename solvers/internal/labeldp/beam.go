package labeldp

import (
	"math"
	"slices"
)

// A beam picks the labels of least score in a layer. It first sees every score, then
// closes, and then is asked about each label.
type beam struct {
	width  int
	scores []float64 // the least seen so far, and at most as many more
	cutoff float64
	ties   int // how many more labels that score exactly cutoff may stay
}

func (b *beam) open() { b.scores, b.cutoff = b.scores[:0], math.Inf(1) }

func (b *beam) see(score float64) {
	if b.width <= 0 || score >= b.cutoff {
		return
	}
	if b.scores = append(b.scores, score); len(b.scores) == 2*b.width {
		b.close()
	}
}

func (b *beam) close() {
	if b.width <= 0 || len(b.scores) < b.width {
		return
	}
	slices.Sort(b.scores)
	b.scores = b.scores[:b.width]
	b.cutoff = b.scores[b.width-1]
	below, _ := slices.BinarySearch(b.scores, b.cutoff)
	b.ties = b.width - below
}

func (b *beam) keeps(score float64) bool {
	if score == b.cutoff && b.ties > 0 {
		b.ties--
		return true
	}
	return score < b.cutoff
}
