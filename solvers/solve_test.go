package solvers

import (
	"strings"
	"testing"
	"time"
)

func TestSolveChecksTheAnswer(t *testing.T) {
	good := Schedule{{1, 0, 1, 2}, {0, 0, 0, 1}}
	for _, c := range []struct {
		answer  Answer
		status  Status
		message string
	}{
		{Answer{}, None, ""},
		{Answer{Schedule: good, Bound: new(1.0)}, Feasible, ""},
		{Answer{Schedule: good, Optimal: true}, Optimal, ""},
		{Answer{Schedule: good, Bound: new(2.1)}, Failed, "lies above"},
		{Answer{Schedule: Schedule{{0, 0, 0, 1}}}, Failed, "job 2 is not scheduled"},
		{Answer{Schedule: Schedule{{0, 0, 0, 1}, {0, 0, 1, 2}}}, Failed, "twice"},
		{Answer{Schedule: Schedule{{0, 0, 0, 1}, {1, 1, 1, 2}}}, Failed, "on machine 2"},
		{Answer{Schedule: Schedule{{0, 0, 0, 1}, {1, 0, 0.5, 1.5}}}, Failed, "runs until 1"},
		{Answer{Schedule: Schedule{{0, 0, 0, 1}, {1, 0, 1, 3}}}, Failed, "ends at 2, not 3"},
	} {
		p := Problem{
			Fields:  []Field{{Name: "p"}},
			Check:   func(_ *Instance, s Schedule) (Score, error) { return Score{Objective: s[1].End}, s[1].CheckDuration(1) },
			Solvers: []Solver{{Name: "auto", Solve: func(Call) (Answer, error) { return c.answer, nil }}},
		}
		got, err := p.Solve(t.Context(), &Instance{Columns: map[string][]float64{"p": {1, 1}}}, Request{})
		scored := c.status == Feasible || c.status == Optimal
		if err != nil || got.Status != c.status || !strings.Contains(got.Message, c.message) || (got.Objective != nil) != scored {
			t.Errorf("%+v: got %+v, %v", c.answer, got, err)
		}
	}
}

func TestBudget(t *testing.T) {
	exhaust := func(b *Budget) {
		for b.Node() {
			continue
		}
	}
	for name, c := range map[string]struct {
		limits Limits
		work   func(*Budget)
		nodes  int64
		hit    Limit
	}{
		"nodes":       {Limits{Nodes: 9}, exhaust, 9, NodeLimit},
		"just enough": {Limits{Nodes: 9}, func(b *Budget) { b.Nodes(9) }, 9, ""},
		"small part":  {Limits{Nodes: 9}, func(b *Budget) { b.Part(Limits{Nodes: 4}, exhaust) }, 4, ""},
		"large part":  {Limits{Nodes: 9}, func(b *Budget) { b.Part(Limits{Nodes: 40}, exhaust) }, 9, NodeLimit},
		"aside":       {Limits{Nodes: 9}, func(b *Budget) { b.Aside(Limits{Nodes: 40}, exhaust) }, 0, ""},
		"memory":      {Limits{Memory: 99}, func(b *Budget) { b.Affords(100) }, 0, MemoryLimit},
		"time":        {Limits{Time: time.Millisecond}, func(b *Budget) { <-b.Context().Done() }, 0, TimeLimit},
	} {
		if nodes, hit := c.limits.Spend(t.Context(), c.work); nodes != c.nodes || hit != c.hit {
			t.Errorf("%s: got %d nodes and limit %q", name, nodes, hit)
		}
	}
}
