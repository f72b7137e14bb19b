package worker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/hashicorp/go-hclog"

	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/internal/gc"
	"github.com/schedlab/schedlab/internal/wire"
	"github.com/schedlab/schedlab/solvers"
)

const (
	// maxRestarts bounds how often a task starts again because its process was frozen.
	maxRestarts = 3
	// ballastLimit is a memory limit beside which a ballast does not matter.
	ballastLimit = 512 << 20

	frozenMessage = "its process was frozen on every attempt, so its wall time misleads; use clock: cpu"
)

// processCPU is held alone by a task that is limited in the CPU time of this process, which
// the tasks of other workers in it would use up.
var processCPU sync.RWMutex

// A runner runs the queue's tasks, one at a time.
type runner struct {
	queue  *taskQueue
	memory int64 // for a task without a limit of its own, or 0
	log    hclog.Logger

	gcLimit int64
	ballast gc.Ballast

	program sync.Mutex // held while a user's program runs

	mu      sync.Mutex // guards what the watchdog sees
	current attempt
}

func (r *runner) run(ctx context.Context) {
	for ctx.Err() == nil {
		taskCtx, abandon := context.WithCancel(ctx)
		if t := r.queue.start(abandon); t != nil {
			// A solver that was cancelled has returned less than its limits allowed.
			if outcome := r.execute(taskCtx, t); outcome == nil {
				r.queue.decline()
			} else if taskCtx.Err() == nil && (t.command != nil || t.killed) {
				r.queue.withhold(ctx, t, outcome)
			} else if taskCtx.Err() == nil {
				r.queue.finish(t, outcome)
			}
		} else {
			select {
			case <-r.queue.work:
			case <-ctx.Done():
			}
		}
		abandon()
	}
}

// execute returns nil if the worker can no longer run the assignment.
func (r *runner) execute(ctx context.Context, t *assignment) *pb.Outcome {
	request := wire.DecodeRequest(t.entry, t.task)
	request.Limits.Memory = cmp.Or(request.Limits.Memory, min(r.memory, solvers.DefaultMemory), solvers.DefaultMemory)
	if r.gcLimit != request.Limits.Memory {
		r.gcLimit = request.Limits.Memory
		gc.Limit(r.gcLimit)
	}
	// More garbage must neither show in a measured peak nor crowd a tight limit.
	if request.MeasureMemory || r.gcLimit < ballastLimit {
		r.ballast = nil
	} else if r.ballast == nil {
		r.ballast = gc.NewBallast()
	}
	watched := request.Limits
	if t.command != nil {
		// A program is held to its limits from outside, and may be started several times.
		watched = solvers.Limits{Memory: max(watched.Memory, solvers.DefaultMemory)}
		r.program.Lock()
		defer r.program.Unlock()
	}
	if watched.CPUClock {
		processCPU.Lock()
		defer processCPU.Unlock()
	} else {
		processCPU.RLock()
		defer processCPU.RUnlock()
	}
	for restarts := 0; ; restarts++ {
		var outcome *pb.Outcome
		busy, frozen := r.supervise(ctx, t, watched, func() { outcome = solve(ctx, t, request) })
		if outcome == nil {
			return nil
		}
		// A freeze takes no CPU time.
		if frozen = frozen && !request.Limits.CPUClock; !frozen || restarts == maxRestarts || ctx.Err() != nil {
			if result := outcome.GetResult(); result != nil && frozen {
				result.Frozen, result.Message = true, strings.TrimPrefix(result.GetMessage()+"; "+frozenMessage, "; ")
			}
			outcome.BusySeconds = busy.Seconds()
			return outcome
		}
		r.log.Warn("the process was frozen during a task, which starts again so that its time is true")
	}
}

func solve(ctx context.Context, t *assignment, request solvers.Request) (outcome *pb.Outcome) {
	defer func() {
		if cause := recover(); cause != nil {
			outcome = crash(fmt.Sprintf("panic: %v\n%s", cause, debug.Stack()))
		}
	}()
	var result solvers.Result
	in, err := wire.DecodeInstance(t.problem, t.task)
	if err == nil && t.command != nil {
		result, err = t.command.with(t.task.GetSetting()).solve(ctx, t.problem, in, request)
	} else if err == nil {
		result, err = t.problem.Solve(ctx, in, request)
	}
	if errors.Is(err, errUnable) {
		return nil
	} else if err != nil {
		result = solvers.Result{Status: solvers.Failed, Message: err.Error()}
	}
	if t.killed = result.Killed; t.killed {
		return crash(result.Message)
	}
	return &pb.Outcome{Kind: &pb.Outcome_Result{Result: wire.EncodeResult(&result)}}
}

func crash(cause string) *pb.Outcome {
	return &pb.Outcome{Kind: &pb.Outcome_Crash{Crash: wire.Text(cause)}}
}
