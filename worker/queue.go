package worker

import (
	"context"
	"slices"
	"sync"
	"time"

	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/internal/wire"
	"github.com/schedlab/schedlab/solvers"
)

// signalDelay is how long a signal that has ended a program may take to reach its worker too.
const signalDelay = time.Second

// An assignment is a task with all that it needs to run, so that it outlives its stream.
type assignment struct {
	task    *pb.Task
	entry   *pb.Entry
	problem *solvers.Problem
	command *command // nil for a solver of the problem's own
	killed  bool     // its program was, from outside
}

// A taskQueue holds a process's tasks: queued, running, and finished but not acknowledged.
// The runner and the current stream share it.
type taskQueue struct {
	mu      sync.Mutex
	waiting []assignment
	running *assignment
	abandon context.CancelFunc // stops running
	// withheld are the outcomes that wait out the signalDelay, oldest first.
	withheld []*pb.Outcome
	ended    *pb.Ended // those of them that the coordinator has not heard of
	// finished[:sent] were reported on this stream, after acked others.
	finished []*pb.Outcome
	sent     int
	acked    uint64
	handback *pb.Handback // owed to the coordinator

	work   chan struct{} // the queue has grown
	unsent chan struct{} // there is something to send
	// urgent says that it should be sent without waiting for more.
	urgent chan struct{}
	// unable says that the worker has lost an ability, which only a new stream can tell.
	unable chan struct{}
}

func newTaskQueue() *taskQueue {
	return &taskQueue{work: make(chan struct{}, 1), unsent: make(chan struct{}, 1), urgent: make(chan struct{}, 1), unable: make(chan struct{}, 1)}
}

func signal(wake chan struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}

func (q *taskQueue) add(assignments []assignment) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting = append(q.waiting, assignments...)
	signal(q.work)
}

// start returns the next assignment, if there is one. Dropping it calls abandon.
func (q *taskQueue) start(abandon context.CancelFunc) *assignment {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.waiting) == 0 {
		return nil
	}
	q.running, q.abandon = new(q.waiting[0]), abandon
	q.waiting[0] = assignment{} // frees its instance
	q.waiting = q.waiting[1:]
	return q.running
}

// finish records an assignment's outcome, unless the assignment was dropped or has one already.
func (q *taskQueue) finish(t *assignment, outcome *pb.Outcome) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.running != t {
		return
	}
	q.running = nil
	outcome.Task = t.task.GetId()
	q.finished = append(q.finished, outcome)
	signal(q.unsent)
	if len(q.waiting) <= 1 {
		signal(q.urgent)
	}
}

// withhold is finish after the signalDelay, unless ctx ends first. Slurm signals all of a job's
// processes, and a program that gets SIGTERM may answer early and exit as if it had finished.
func (q *taskQueue) withhold(ctx context.Context, t *assignment, outcome *pb.Outcome) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.running != t {
		return
	}
	q.running = nil
	outcome.Task = t.task.GetId()
	q.withheld, q.ended = append(q.withheld, outcome), &pb.Ended{Tasks: append(q.ended.GetTasks(), outcome.GetTask())}
	signal(q.unsent)
	signal(q.urgent)
	time.AfterFunc(signalDelay, func() {
		q.mu.Lock()
		defer q.mu.Unlock()
		if ctx.Err() == nil {
			q.finished, q.withheld = append(q.finished, q.withheld[0]), q.withheld[1:]
			signal(q.unsent)
		}
	})
}

// decline gives up an assignment that the worker can no longer run, and with it the stream.
func (q *taskQueue) decline() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.running, q.waiting = nil, nil
	signal(q.unable)
}

// remove takes the named assignments off the queue and returns their ids.
func (q *taskQueue) remove(ids [][]byte) (removed [][]byte) {
	named := make(map[string]bool, len(ids))
	for _, id := range ids {
		named[string(id)] = true
	}
	q.waiting = slices.DeleteFunc(q.waiting, func(t assignment) bool {
		if named[string(t.task.GetId())] {
			removed = append(removed, t.task.GetId())
			return true
		}
		return false
	})
	return removed
}

func (q *taskQueue) revoke(ids [][]byte) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.handback = &pb.Handback{Tasks: append(q.handback.GetTasks(), q.remove(ids)...)}
	signal(q.unsent)
	signal(q.urgent)
}

func (q *taskQueue) drop(ids [][]byte) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.remove(ids)
	if q.running != nil && slices.ContainsFunc(ids, func(id []byte) bool { return slices.Equal(id, q.running.task.GetId()) }) {
		q.running = nil
		q.abandon()
	}
}

func (q *taskQueue) acknowledge(outcomes uint64) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if outcomes <= q.acked {
		return
	}
	n := int(min(outcomes-q.acked, uint64(q.sent)))
	clear(q.finished[:n])
	q.finished, q.sent, q.acked = q.finished[n:], q.sent-n, q.acked+uint64(n)
}

// dueMessages returns the messages that are due. Outcomes go before a handback, so that the
// coordinator does not ask again for a task that has finished.
func (q *taskQueue) dueMessages() (requests []*pb.WorkRequest) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.sent < len(q.finished) {
		report := new(pb.Report)
		for bytes := 0; q.sent < len(q.finished) && bytes < wire.MessageBytes; q.sent++ {
			report.Outcomes = append(report.Outcomes, q.finished[q.sent])
			bytes += wire.OutcomeBytes(q.finished[q.sent])
		}
		requests = append(requests, &pb.WorkRequest{Kind: &pb.WorkRequest_Report{Report: report}})
	}
	if q.ended != nil {
		requests = append(requests, &pb.WorkRequest{Kind: &pb.WorkRequest_Ended{Ended: q.ended}})
		q.ended = nil
	}
	if q.handback != nil {
		requests = append(requests, &pb.WorkRequest{Kind: &pb.WorkRequest_Handback{Handback: q.handback}})
		q.handback = nil
	}
	return requests
}

// disconnect forgets what belonged to a stream that has ended. The running assignment goes on.
func (q *taskQueue) disconnect() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting, q.handback = nil, nil
	// A crash that was sent may have been counted, and must not count twice.
	unsent := q.finished[q.sent:]
	q.finished = append(slices.DeleteFunc(slices.Clone(q.finished[:q.sent]), func(o *pb.Outcome) bool { return o.GetCrash() != "" }), unsent...)
	q.sent, q.acked = 0, 0
}

// claims lists the tasks that a new stream should take over.
func (q *taskQueue) claims() (ids [][]byte) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, outcome := range q.finished {
		ids = append(ids, outcome.GetTask())
	}
	q.ended = nil
	for _, outcome := range q.withheld {
		ids, q.ended = append(ids, outcome.GetTask()), &pb.Ended{Tasks: append(q.ended.GetTasks(), outcome.GetTask())}
	}
	if q.running != nil {
		ids = append(ids, q.running.task.GetId())
	}
	signal(q.unsent)
	return ids
}
