package external

import (
	"context"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/weightedtardiness"
)

// TestMain lets the test binary play a solver's child process.
func TestMain(m *testing.M) {
	switch os.Args[len(os.Args)-1] {
	case "hog":
		hoard := slices.Repeat([]byte{1}, 100<<20)
		time.Sleep(time.Hour)
		runtime.KeepAlive(hoard)
	case "spin":
		for used := new(syscall.Rusage); used.Utime.Nano()+used.Stime.Nano() < 3e8; {
			_ = syscall.Getrusage(syscall.RUSAGE_SELF, used)
		}
		_ = os.WriteFile("ready", nil, 0o600)
		time.Sleep(time.Hour)
	default:
		m.Run()
	}
}

// The order 2, 1 costs 2 and the order 1, 2 costs 4.
func twoJobs() *solvers.Instance {
	return &solvers.Instance{Columns: map[string][]float64{"p": {3, 2}, "d": {4, 1}}}
}

const good = `echo '{"order": [1, 2]}'; `

func script(t *testing.T, text string) Program {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return Program{Args: []string{"sh", "-c", text, self}, Dir: t.TempDir(), Marshal: jobfile.Marshal}
}

func solve(ctx context.Context, t *testing.T, p Program, in *solvers.Instance, limits solvers.Limits) solvers.Result {
	t.Helper()
	result, err := p.Solve(ctx, weightedtardiness.Problem(), in, solvers.Request{Solver: "mine", Seed: 1<<64 - 1, Limits: limits})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// whenReady ends once the program has made the file "ready".
func whenReady(t *testing.T, p Program) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		for ctx.Err() == nil {
			if _, err := os.Stat(filepath.Join(p.Dir, "ready")); err == nil {
				return
			}
			time.Sleep(5 * time.Millisecond)
		}
	}()
	return ctx
}

func TestStatuses(t *testing.T) {
	for _, c := range []struct {
		script  string
		proves  bool
		status  solvers.Status
		message string
	}{
		{good, false, solvers.Feasible, ""},
		{`echo '{"order": [1, 2], "bound": 4}'`, false, solvers.Feasible, ""},
		{`echo '{"order": [1, 2], "bound": 4}'`, true, solvers.Optimal, ""},
		{`echo '{"order": [1, 2], "bound": 3.99, "optimal": true}'`, true, solvers.Feasible, "ignored"},
		{`echo '{"order": [1, 2], "bound": 5}'`, true, solvers.Failed, "lies above its own"},
		{`echo '{"bound": 1}'`, true, solvers.None, "no schedule"},
		{good + "echo broken >&2; exit 3", false, solvers.Failed, "exit status 3; its standard error ends: broken"},
		{"kill -SEGV $$", false, solvers.Failed, "segmentation fault"},
		{"seq 100000 >&2; exit 1", false, solvers.Failed, "99999\n100000"},
		{"true", false, solvers.Failed, "printed nothing"},
		{"echo 2 1", false, solvers.Failed, `ends with "2 1"`},
		{`echo '{"order": [0, 1]}'`, false, solvers.Failed, "counts jobs from 0"},
		{`echo '{"order": []}'`, false, solvers.Failed, "job 1 is not in the order"},
		{`echo '{"schedule": []}'`, false, solvers.Failed, "job 1 is not scheduled"},
		{`echo '{"schedule": [{"job": 1, "start": 0, "end": 3}, {"job": 2, "start": 1, "end": 3}]}'`, false, solvers.Failed, "runs until 3"},
		{`echo '{"schedule": [{"job": 1, "start": 0, "end": 3}, {"job": 2, "start": 3, "end": 5}], "objective": 0}'`, false, solvers.Feasible, ""},
		{"cat /dev/zero", false, solvers.Failed, "more than 1 GB"},
		{good + "sleep 3600 &", false, solvers.Feasible, ""},
	} {
		p := script(t, c.script)
		p.Proves = c.proves
		r := solve(t.Context(), t, p, twoJobs(), solvers.Limits{})
		if r.Status != c.status || !strings.Contains(r.Message, c.message) || r.Objective != nil && *r.Objective != 4 {
			t.Errorf("%s: got %+v, want %s with %q", c.script, r, c.status, c.message)
		}
	}
}

func TestTheInput(t *testing.T) {
	p := script(t, "cat >input; "+good)
	p.Options = []byte(`{"rounds":3}`)
	solve(t.Context(), t, p, twoJobs(), solvers.Limits{Time: 90500 * time.Millisecond})
	want := `{"problem":"weighted-tardiness","jobs":[{"p":3,"w":1,"d":4},{"p":2,"w":1,"d":1}],"params":{},"seed":2147483647,` +
		`"time_limit":90.5,"node_limit":null,"memory_limit":4000000000,"options":{"rounds":3}}` + "\n"
	if got, err := os.ReadFile(filepath.Join(p.Dir, "input")); string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestALargeInputNeedNotBeRead(t *testing.T) {
	ones := slices.Repeat([]float64{1}, 100_000)
	in := &solvers.Instance{Columns: map[string][]float64{"p": ones, "d": ones}}
	if r := solve(t.Context(), t, script(t, `echo "{\"order\": [$(seq -s, 100000)]}"`), in, solvers.Limits{}); r.Status != solvers.Feasible {
		t.Error(r.Status, r.Message)
	}
}

func TestTheTimeLimitEndsAProgramThatIgnoresIt(t *testing.T) {
	r := solve(t.Context(), t, script(t, "trap '' TERM; sleep 3600"), twoJobs(), solvers.Limits{Time: 100 * time.Millisecond})
	if r.Status != solvers.None || r.Limit != solvers.TimeLimit || !strings.Contains(r.Message, "flush") {
		t.Errorf("%+v", r)
	}
}

func TestAWrappedProgramHasTheGrace(t *testing.T) {
	p := script(t, good+`(best='{"order": [2, 1]}'; trap 'echo "$best"; printf "{\"order\": [1,"; exit' TERM; sleep 3600 & : >ready; wait); true`)
	if r := solve(whenReady(t, p), t, p, twoJobs(), solvers.Limits{}); r.Status != solvers.Feasible || *r.Objective != 2 {
		t.Errorf("%+v", r)
	}
}

func TestKilledChildrenAreCharged(t *testing.T) {
	p := script(t, `"$0" spin & exec sleep 3600`)
	if r := solve(whenReady(t, p), t, p, twoJobs(), solvers.Limits{}); r.CPUSeconds < 0.29 {
		t.Errorf("%+v", r)
	}
}

func TestChildrenShareTheMemoryLimit(t *testing.T) {
	const limit = 350 << 20
	r := solve(t.Context(), t, script(t, good+`for i in 1 2 3 4; do "$0" hog & done; wait`), twoJobs(), solvers.Limits{Memory: limit, Time: time.Minute})
	if r.Status != solvers.Feasible || r.Limit != solvers.MemoryLimit || r.PeakBytes < limit {
		t.Errorf("%+v", r)
	}
}

func TestAKillIsToldFromAFault(t *testing.T) {
	for text, killed := range map[string]bool{
		"kill -KILL $$": true, "kill -TERM $$": true, "sh -c 'kill -KILL $$'; exit $?": true, "kill -SEGV $$": false, "exit 9": false,
	} {
		if r := solve(t.Context(), t, script(t, good+text), twoJobs(), solvers.Limits{}); r.Status != solvers.Failed || r.Killed != killed {
			t.Errorf("%s: %+v", text, r)
		}
	}
}
