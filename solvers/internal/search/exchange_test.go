package search

import (
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

// The example is from section 7 of Abdul-Razaq, Al Saidy and Al Zuwaini.
func TestExchangeGivesThePapersChildren(t *testing.T) {
	a, b, child := []int{1, 4, 6, 3, 2, 5}, []int{5, 1, 4, 2, 3, 6}, make([]int, 6)
	if exchange(child, a, b, 2); !slices.Equal(child, []int{1, 6, 4, 3, 2, 5}) {
		t.Errorf("first child %v", child)
	}
	if exchange(child, b, a, 2); !slices.Equal(child, []int{5, 1, 6, 2, 3, 4}) {
		t.Errorf("second child %v", child)
	}
	if exchange(child, a, a, 2); !slices.Equal(child, a) {
		t.Errorf("child of twins %v", child)
	}
}

func TestOnlyTwinsAreSeparated(t *testing.T) {
	crossed, separated := 0, 0
	ga := GA[int]{
		Population: 4, Generations: 20, Selection: Tournament(1), CrossoverRate: 1,
		Populate: func(member int, genome []int, _ *solvers.Rand) { genome[0] = member },
		Cost:     func(genome []int) float64 { return float64(-genome[0]) },
		Crossover: func(_, a, b []int, _ *solvers.Rand) {
			if crossed++; a[0] == b[0] {
				t.Error("twins were crossed")
			}
		},
		Twins:    slices.Equal[[]int],
		Separate: func(genome []int, _ *solvers.Rand) { separated++; genome[0] += 10 },
	}
	solvers.Limits{}.Spend(t.Context(), func(b *solvers.Budget) {
		if _, cost := ga.Run([]int{0}, solvers.NewRand(1), b); cost > -10 || crossed == 0 || crossed+separated != 80 {
			t.Errorf("cost %v after %d crossovers and %d separations", cost, crossed, separated)
		}
	})
}
