package sequence_test

import (
	"context"
	"fmt"
	"log"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/sequence"
)

// squares charges each job the square of its completion time.
type squares struct{ p []float64 }

func (m squares) Append(before solvers.Prefix, job int) (start, end, cost float64) {
	end = before.Time + m.p[job]
	return before.Time, end, end * end
}

func ExampleDefinition() {
	problem := sequence.Definition{
		ID:     "squares",
		Fields: []solvers.Field{{Name: "p", Help: "processing time", Range: solvers.Above(0)}},
		Model:  func(in *solvers.Instance) solvers.Model { return squares{in.Columns["p"]} },
	}.Problem()

	in := &solvers.Instance{Columns: map[string][]float64{"p": {3, 1, 2}}}
	result, err := problem.Solve(context.Background(), in, solvers.Request{Solver: "exact"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, *result.Objective)
	// Output: optimal 46
}
