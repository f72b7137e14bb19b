package search

import (
	"regexp"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

func TestTwoPointTakesEveryStretchOfTheSecondParent(t *testing.T) {
	rng, seen, shape := solvers.NewRand(1), map[string]bool{}, regexp.MustCompile(`^a*b+a*$`)
	for range 500 {
		child := make([]byte, 4)
		TwoPoint(child, []byte("aaaa"), []byte("bbbb"), rng)
		if seen[string(child)] = true; !shape.Match(child) {
			t.Fatalf("the child is %q", child)
		}
	}
	if len(seen) != 10 {
		t.Errorf("got %v, want all ten stretches", seen)
	}
}
