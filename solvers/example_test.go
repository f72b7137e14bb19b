package solvers_test

import (
	"context"
	"fmt"
	"log"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/weightedtardiness"
)

func Example() {
	in := &solvers.Instance{Columns: map[string][]float64{"p": {4, 2, 6}, "w": {1, 3, 2}, "d": {4, 3, 9}}}
	result, err := weightedtardiness.Problem().Solve(context.Background(), in, solvers.Request{Solver: "exact"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, *result.Objective)
	// Output: optimal 8
}
