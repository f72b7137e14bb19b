package search

import (
	"math"
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

func shuffled(n int, rng *solvers.Rand) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	rng.Shuffle(order)
	return order
}

func TestLOXKeepsAStretchAndTheOtherParentsOrder(t *testing.T) {
	child := make([]int, 7)
	lox(child, []int{0, 1, 2, 3, 4, 5, 6}, []int{6, 3, 0, 5, 2, 1, 4}, 2, 4, make([]bool, 7))
	if want := []int{6, 0, 2, 3, 5, 1, 4}; !slices.Equal(child, want) {
		t.Errorf("child %v, want %v", child, want)
	}
}

func TestOperatorsGiveOrders(t *testing.T) {
	rng := solvers.NewRand(1)
	for n := 1; n <= 8; n++ {
		cross, child := LOX(n), make([]int, n)
		for range 200 {
			a := shuffled(n, rng)
			cross(child, a, shuffled(n, rng), rng)
			for _, mutate := range []Mutation[int]{SwapMutation, InsertMutation} {
				before := slices.Clone(child)
				if mutate(child, rng); n > 1 && slices.Equal(child, before) {
					t.Fatalf("a mutation left %v as it was", child)
				}
			}
			if slices.Sort(a); !slices.Equal(slices.Sorted(slices.Values(child)), a) {
				t.Fatalf("%v is no order", child)
			}
		}
	}
}

func TestSelectionProbabilities(t *testing.T) {
	for name, c := range map[string]struct {
		selection   Selection
		costs, want []float64
	}{
		"roulette":           {Roulette(), []float64{14, 11, 13, 14}, []float64{0, 0.75, 0.25, 0}},
		"roulette of equals": {Roulette(), []float64{5, 5, 5, 5}, []float64{0.25, 0.25, 0.25, 0.25}},
		"tournament":         {Tournament(2), []float64{3, 1, 2}, []float64{1.0 / 9, 5.0 / 9, 3.0 / 9}},
	} {
		const picks = 20000
		rng, share := solvers.NewRand(1), make([]float64, len(c.costs))
		c.selection.Rank(c.costs)
		for range picks {
			share[c.selection.Pick(rng)] += 1.0 / picks
		}
		for i, want := range c.want {
			if math.Abs(share[i]-want) > 0.015 || want == 0 && share[i] > 0 {
				t.Errorf("%s: member %d has share %.3f, want %.3f", name, i, share[i], want)
			}
		}
	}
}

func displacement(order []int) float64 {
	sum := 0.0
	for i, job := range order {
		sum += math.Abs(float64(i - job))
	}
	return sum
}

func sortingGA(n, generations int) GA[int] {
	return GA[int]{
		Population: 20, Generations: generations, Cost: displacement, Elite: 1,
		Populate:  func(_ int, order []int, rng *solvers.Rand) { rng.Shuffle(order) },
		Selection: Roulette(), Crossover: LOX(n), CrossoverRate: 0.9, Mutation: SwapMutation, MutationRate: 0.3,
	}
}

func TestGASortsAndCountsItsCandidates(t *testing.T) {
	rng := solvers.NewRand(1)
	nodes, _ := solvers.Limits{}.Spend(t.Context(), func(b *solvers.Budget) {
		if best, cost := sortingGA(10, 200).Run(shuffled(10, rng), rng, b); cost != 0 || !slices.IsSorted(best) {
			t.Errorf("best is %v at cost %v", best, cost)
		}
	})
	if want := int64(19 * 201); nodes != want {
		t.Errorf("%d nodes, want %d", nodes, want)
	}
}

// A rankSpy sees the costs of each generation.
type rankSpy struct {
	Selection
	see func([]float64)
}

func (s rankSpy) Rank(costs []float64) {
	s.see(costs)
	s.Selection.Rank(costs)
}

func TestTheEliteSurvive(t *testing.T) {
	for _, elite := range []int{1, 3} {
		ga, rng := sortingGA(30, 50), solvers.NewRand(1)
		var before []float64
		ga.Elite, ga.MutationRate = elite, 1
		ga.Selection = rankSpy{Tournament(1), func(costs []float64) {
			if before != nil && !slices.Equal(costs[:elite], before) {
				t.Fatalf("the elite cost %v, want %v", costs[:elite], before)
			}
			before = slices.Sorted(slices.Values(costs))[:elite]
		}}
		solvers.Limits{}.Spend(t.Context(), func(b *solvers.Budget) { ga.Run(shuffled(30, rng), rng, b) })
	}
}

func TestGenerationsAllocateNothing(t *testing.T) {
	rng := solvers.NewRand(1)
	start := shuffled(20, rng)
	solvers.Limits{}.Spend(t.Context(), func(b *solvers.Budget) {
		allocations := func(generations int) float64 {
			return testing.AllocsPerRun(5, func() { sortingGA(20, generations).Run(start, rng, b) })
		}
		if few, many := allocations(2), allocations(50); many > few {
			t.Errorf("%v allocations for 50 generations, but %v for 2", many, few)
		}
	})
}

func TestGARefusesAPopulationBeyondMemory(t *testing.T) {
	ga := sortingGA(3, 1)
	ga.Population = 1 << 30
	_, hit := solvers.Limits{}.Spend(t.Context(), func(b *solvers.Budget) { ga.Run([]int{2, 1, 0}, solvers.NewRand(1), b) })
	if hit != solvers.MemoryLimit {
		t.Errorf("limit %q, want memory", hit)
	}
}
