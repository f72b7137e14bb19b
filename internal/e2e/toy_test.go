package e2e

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/schedlab/schedlab/solvers"
)

// toy is total completion time, with one solver that takes as long as it is told to
// and misbehaves on request.
func toy() *solvers.Problem {
	p := solvers.Option{Name: "p", Kind: solvers.Distribution, Default: "uniform(1,100)", Range: solvers.Above(0)}
	revision, _ := strconv.Atoi(os.Getenv("TOY_REVISION"))
	return &solvers.Problem{
		ID:     "toy",
		Fields: []solvers.Field{{Name: "p", Range: solvers.Above(0)}},
		Grid:   []solvers.Option{solvers.SizeKey(5), p},
		Generate: func(cell solvers.Values, rng *solvers.Rand) *solvers.Instance {
			return &solvers.Instance{Columns: map[string][]float64{"p": p.Draw(cell, cell.Int("n"), rng)}}
		},
		Check: func(in *solvers.Instance, s solvers.Schedule) (score solvers.Score, err error) {
			for _, slot := range s {
				if err := slot.CheckDuration(in.Columns["p"][slot.Job]); err != nil {
					return score, err
				}
				score.Objective += slot.End + float64(len(os.Getenv("TOY_EDIT")))
			}
			return score, nil
		},
		Solvers: []solvers.Solver{{
			Name: "shuffle", Random: true, Revision: revision, Solve: shuffle,
			Options: []solvers.Option{{Name: "seconds", Default: "0"}, {Name: "fault", Kind: solvers.Text}},
		}},
	}
}

func shuffle(call solvers.Call) (solvers.Answer, error) {
	if call.Options.Text("fault") == "announce" {
		fmt.Fprintln(os.Stderr, "started")
	}
	if seconds := call.Options.Float("seconds"); seconds > 0 {
		select {
		case <-time.After(time.Duration(seconds * float64(time.Second))):
		case <-call.Budget.Context().Done():
			return solvers.Answer{}, nil
		}
	}
	p := call.Instance.Columns["p"]
	order := make([]int, len(p))
	for j := range order {
		order[j] = j
	}
	call.Rand.Shuffle(order)
	var answer solvers.Answer
	now := 0.0
	for _, j := range order {
		answer.Schedule = append(answer.Schedule, solvers.Slot{Job: j, Start: now, End: now + p[j]})
		now += p[j]
	}
	if os.Getenv("TOY_MENDED") == "" {
		misbehave(call.Options.Text("fault"), &answer)
	}
	return answer, nil
}

func misbehave(fault string, answer *solvers.Answer) {
	switch fault {
	case "cheat":
		answer.Schedule[0].End /= 2
	case "panic":
		panic("the toy broke")
	case "fatal": // nothing can recover from a panic in another goroutine
		go panic("the toy broke for good")
		time.Sleep(time.Hour)
	case "exit":
		os.Exit(0)
	case "spin":
		time.Sleep(time.Hour)
	case "hog":
		var hoard [][]byte
		for range 200 {
			hoard = append(hoard, slices.Repeat([]byte{1}, 4<<20))
			time.Sleep(time.Millisecond)
		}
		time.Sleep(time.Hour)
		answer.Message = string(hoard[0])
	}
}
