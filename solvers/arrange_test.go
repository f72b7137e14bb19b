package solvers_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/catalogue"
)

func permute(jobs []int, from int, visit func()) {
	if from == len(jobs) {
		visit()
	}
	for i := from; i < len(jobs); i++ {
		jobs[from], jobs[i] = jobs[i], jobs[from]
		permute(jobs, from+1, visit)
		jobs[from], jobs[i] = jobs[i], jobs[from]
	}
}

func TestTheBestOrderIsOptimal(t *testing.T) {
	for _, p := range catalogue.Problems() {
		for seed := range uint64(4) {
			in, err := p.Draw(solvers.Values{"n": "5"}, seed)
			if err != nil {
				t.Fatal(err)
			}
			best, order := math.Inf(1), []int{0, 1, 2, 3, 4}
			permute(order, 0, func() {
				schedule, err := p.ScheduleOf(in, order)
				if err != nil {
					t.Fatal(p.ID, err)
				}
				score, err := p.Verify(in, schedule)
				if err != nil {
					t.Fatal(p.ID, order, err)
				}
				if p.Machines == nil && !slices.EqualFunc(schedule, order, func(s solvers.Slot, job int) bool { return s.Job == job }) {
					t.Fatalf("%s: the order %v became %v", p.ID, order, schedule)
				}
				best = min(best, score.Objective)
			})
			exact, err := p.Solve(t.Context(), in, solvers.Request{Solver: "exact"})
			if err != nil || solvers.Better(best, *exact.Objective) || solvers.Better(*exact.Objective, best) {
				t.Errorf("%s, seed %d: the best order costs %v, but exact gives %+v, %v", p.ID, seed, best, exact, err)
			}
		}
	}
}

func TestAnOrderMustBeAPermutation(t *testing.T) {
	p := catalogue.Problems()[0]
	in, err := p.Draw(solvers.Values{"n": "3"}, 1)
	if err != nil {
		t.Fatal(err)
	}
	for want, order := range map[string][]int{
		"counts jobs from 0":          {1, -1, 0},
		"there is no job 0":           {2, -1, 0},
		"there is no job 4":           {0, 1, 3},
		"twice, at places 1 and 3":    {1, 0, 1},
		"job 2 is not in the order":   {0, 2},
		"which has 0 of the 3 jobs":   {},
		"job 1 is in the order twice": {0, 1, 2, 0},
	} {
		if _, err := p.ScheduleOf(in, order); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", order, err, want)
		}
	}
}
