package search

import (
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

func shuffledPair(n int, rng *solvers.Rand) (a, b []int) {
	a, b = ascending(n), ascending(n)
	rng.Shuffle(a)
	rng.Shuffle(b)
	return a, b
}

func TestHMXSplitsTheMixture(t *testing.T) {
	rng := solvers.NewRand(1)
	for trial := range 200 {
		n := 1 + trial%9
		a, b := shuffledPair(n, rng)
		var want [2][]int
		for i := range n {
			for _, job := range []int{a[i], b[i]} {
				if slices.Contains(want[0], job) {
					want[1] = append(want[1], job)
				} else {
					want[0] = append(want[0], job)
				}
			}
		}
		child, met := make([]int, n), make([]uint8, n)
		for sibling := range uint8(2) {
			if hmx(child, a, b, sibling, met); !slices.Equal(child, want[sibling]) {
				t.Fatalf("child %d of %v and %v is %v, want %v", sibling, a, b, child, want[sibling])
			}
		}
	}
}

func TestPMXFollowsTheMapping(t *testing.T) {
	rng := solvers.NewRand(2)
	for trial := range 200 {
		n := 1 + trial%9
		a, b := shuffledPair(n, rng)
		from := rng.IntN(n)
		to := rng.Between(from+1, n)
		want := slices.Clone(b)
		for i, job := range a {
			if i >= from && i < to {
				continue
			}
			for slices.Contains(b[from:to], job) {
				job = a[slices.Index(b, job)]
			}
			want[i] = job
		}
		child := make([]int, n)
		if pmx(child, a, b, from, to, make([]int, n)); !slices.Equal(child, want) {
			t.Fatalf("%v and %v, cut at %d and %d, give %v, want %v", a, b, from, to, child, want)
		}
	}
}

func TestOnePointKeepsAFrontAndReordersTheRest(t *testing.T) {
	rng, child := solvers.NewRand(3), make([]int, 4)
	want := [][]int{{3, 2, 1, 0}, {0, 3, 2, 1}, {0, 1, 3, 2}, {0, 1, 2, 3}}
	crossover, seen := OnePoint(4), map[int]bool{}
	for range 100 {
		crossover(child, want[3], want[0], rng)
		seen[slices.IndexFunc(want, func(w []int) bool { return slices.Equal(w, child) })] = true
	}
	if seen[-1] || len(seen) != len(want) {
		t.Errorf("got the children numbered %v, want each of %v", seen, want)
	}
}

func TestPositionMutationMovesOneJobForward(t *testing.T) {
	rng := solvers.NewRand(4)
	for range 50 {
		jobs := ascending(3)
		PositionMutation(jobs, rng)
		if !slices.Contains([][3]int{{1, 0, 2}, {2, 0, 1}, {0, 2, 1}}, [3]int(jobs)) {
			t.Fatalf("got %v", jobs)
		}
	}
}

func ascending(n int) []int {
	jobs := make([]int, n)
	for i := range jobs {
		jobs[i] = i
	}
	return jobs
}
