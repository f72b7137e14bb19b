package solvers

import (
	"testing"
	"time"

	"github.com/schedlab/schedlab/solvers/internal/usage"
)

func TestACPULimitCountsWorkAndChildrenButNoSleep(t *testing.T) {
	const limit, child = 300 * time.Millisecond, 200 * time.Millisecond
	start := usage.CPU()
	_, hit := Limits{Time: limit, CPUClock: true}.Spend(t.Context(), func(b *Budget) {
		if time.Sleep(limit + 50*time.Millisecond); b.Stopped() {
			t.Error("sleep used up the limit")
		}
		b.Charge(Spent{CPU: child})
		if left, limited := b.Remaining(); !limited || left > limit-child {
			t.Errorf("%s are left", left)
		}
		b.Part(Limits{Time: time.Hour}, func(part *Budget) {
			for part.Node() {
			}
		})
	})
	if used := usage.CPU() - start; hit != TimeLimit || used < limit-child {
		t.Errorf("stopped by %q after %s", hit, used)
	}
}

func TestOnlyAHeuristicThatRunsUntilItsLimitGoesUnmarked(t *testing.T) {
	for asks, want := range map[bool]Limit{true: "", false: TimeLimit} {
		_, hit := Limits{Time: time.Millisecond, UntilLimit: true}.Spend(t.Context(), func(b *Budget) {
			if asks {
				b.Steps(1)
			}
			<-b.Context().Done()
		})
		if hit != want {
			t.Errorf("the mark is %q, want %q", hit, want)
		}
	}
	Limits{UntilLimit: true}.Spend(t.Context(), func(b *Budget) {
		if b.Steps(7) != 7 {
			t.Error("without a limit, the heuristic would never end")
		}
	})
}
