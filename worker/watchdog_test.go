package worker

import (
	"strings"
	"testing"
	"time"

	"github.com/schedlab/schedlab/solvers"
)

func TestTheWatchdogAllowsAGracePeriod(t *testing.T) {
	limits := solvers.Limits{Time: time.Minute, Memory: 1 << 40}
	for want, a := range map[string]attempt{
		"":                     {ran: 75 * time.Second},
		"its time limit of 1m": {ran: 81 * time.Second},
		"its cancellation":     {overdue: grace + time.Second},
	} {
		a.assignment, a.limits, a.seen = new(assignment), limits, time.Now()
		r := runner{current: a}
		if _, cause := r.inspect(); !strings.Contains(cause, want) || want == "" && cause != "" {
			t.Errorf("the cause is %q, want %q", cause, want)
		}
	}
}

func TestAFreezeIsNoRunningTime(t *testing.T) {
	var a attempt
	for _, step := range []time.Duration{watchPeriod, time.Hour, watchPeriod} {
		a.poll(a.seen.Add(step))
	}
	if a.ran != 2*watchPeriod || a.frozen != time.Hour {
		t.Errorf("ran for %s, and was frozen for %s", a.ran, a.frozen)
	}
}

func TestUnderACPULimitTheWatchdogWaitsForABusyMachine(t *testing.T) {
	limits, used := solvers.Limits{Time: time.Second, CPUClock: true}, make(chan struct{})
	close(used)
	for _, c := range []struct {
		attempt
		late bool
	}{{attempt{ran: time.Minute}, false}, {attempt{ran: time.Hour}, true}, {attempt{overrun: used}, true}} {
		if c.limits = limits; c.attempt.late() != c.late {
			t.Errorf("%+v", c)
		}
	}
}
