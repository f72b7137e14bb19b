package external

import (
	"testing"
	"time"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/weightedtardiness"
)

func TestAProgramThatPrintsAsItGoesHasATrace(t *testing.T) {
	p := script(t, `echo '{"order": [1, 2], "nodes": 3}'; echo '{"order": [1, 1]}'; echo '{"order": [2, 1], "nodes": 5, "objective": -1}'; `+
		`echo '{"order": [2, 1], "nodes": 9, "seconds": 0.25}'`)
	r, err := p.Solve(t.Context(), weightedtardiness.Problem(), twoJobs(), solvers.Request{Trace: true})
	if err != nil || len(r.Trace) != 2 {
		t.Fatalf("%+v, %v", r, err)
	}
	if first := r.Trace[0]; first.Nodes != 3 || first.Objective != 4 || r.Trace[1] != (solvers.Improvement{Seconds: *r.SecondsToBest, Nodes: 5, Objective: 2}) ||
		*r.SearchSeconds != 0.25 || r.NodesUnknown || r.Message != "" {
		t.Errorf("%+v", r)
	}
	if r := solve(t.Context(), t, script(t, good), twoJobs(), solvers.Limits{}); !r.NodesUnknown || r.SearchSeconds != nil || r.SecondsToBest == nil || r.Trace != nil {
		t.Errorf("with a bare answer: %+v", r)
	}
}

func TestACPULimitCountsChildrenButNoSleep(t *testing.T) {
	limits := solvers.Limits{Time: 200 * time.Millisecond, CPUClock: true}
	r := solve(t.Context(), t, script(t, "sleep 0.4; "+good+`"$0" spin & wait`), twoJobs(), limits)
	if r.Objective == nil || r.Limit != solvers.TimeLimit || r.CPUSeconds < 0.2 || r.Message != "" || *r.SecondsToBest >= 0.2 {
		t.Errorf("%+v", r)
	}
	limits.UntilLimit = true
	if r := solve(t.Context(), t, script(t, good+`"$0" spin`), twoJobs(), limits); r.Objective == nil || r.Limit != "" {
		t.Errorf("until the limit: %+v", r)
	}
}
