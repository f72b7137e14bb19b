package worker

import (
	"context"
	"slices"
	"sync"

	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/internal/wire"
	"github.com/schedlab/schedlab/solvers"
)

// A job is a task with all that it needs to run, so that it outlives its stream.
type job struct {
	task    *pb.Task
	entry   *pb.Entry
	problem *solvers.Problem
	command *command // nil for a solver of the problem's own
}

// A desk holds a process's tasks: queued, running, and finished but not acknowledged.
// The runner and the current stream meet here.
type desk struct {
	mu      sync.Mutex
	queue   []job
	running *job
	abandon context.CancelFunc // stops running
	// finished[:sent] were reported on this stream, after acked others.
	finished []*pb.Outcome
	sent     int
	acked    uint64
	handback *pb.Handback // owed to the coordinator

	work chan struct{} // the queue has grown
	news chan struct{} // there is something to send
	// urgent says that the news should not wait for more.
	urgent chan struct{}
	// unable says that the worker has lost an ability, which only a new stream can tell.
	unable chan struct{}
}

func newDesk() *desk {
	return &desk{work: make(chan struct{}, 1), news: make(chan struct{}, 1), urgent: make(chan struct{}, 1), unable: make(chan struct{}, 1)}
}

func signal(wake chan struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}

func (d *desk) add(jobs []job) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.queue = append(d.queue, jobs...)
	signal(d.work)
}

// start returns the next job, if there is one. Dropping it calls abandon.
func (d *desk) start(abandon context.CancelFunc) *job {
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.queue) == 0 {
		return nil
	}
	d.running, d.abandon = new(d.queue[0]), abandon
	d.queue[0] = job{} // frees its instance
	d.queue = d.queue[1:]
	return d.running
}

// finish files a job's outcome, unless the job was dropped or has one already.
func (d *desk) finish(j *job, outcome *pb.Outcome) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.running != j {
		return
	}
	d.running = nil
	outcome.Task = j.task.GetId()
	d.finished = append(d.finished, outcome)
	signal(d.news)
	if len(d.queue) <= 1 {
		signal(d.urgent)
	}
}

// decline gives up a job that the worker can no longer run, and with it the stream.
func (d *desk) decline() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.running, d.queue = nil, nil
	signal(d.unable)
}

// remove takes the named jobs off the queue and returns their ids.
func (d *desk) remove(ids [][]byte) (removed [][]byte) {
	named := make(map[string]bool, len(ids))
	for _, id := range ids {
		named[string(id)] = true
	}
	d.queue = slices.DeleteFunc(d.queue, func(j job) bool {
		if named[string(j.task.GetId())] {
			removed = append(removed, j.task.GetId())
			return true
		}
		return false
	})
	return removed
}

func (d *desk) revoke(ids [][]byte) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.handback = &pb.Handback{Tasks: append(d.handback.GetTasks(), d.remove(ids)...)}
	signal(d.news)
	signal(d.urgent)
}

func (d *desk) drop(ids [][]byte) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.remove(ids)
	if d.running != nil && slices.ContainsFunc(ids, func(id []byte) bool { return slices.Equal(id, d.running.task.GetId()) }) {
		d.running = nil
		d.abandon()
	}
}

func (d *desk) acknowledge(outcomes uint64) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if outcomes <= d.acked {
		return
	}
	n := int(min(outcomes-d.acked, uint64(d.sent)))
	clear(d.finished[:n])
	d.finished, d.sent, d.acked = d.finished[n:], d.sent-n, d.acked+uint64(n)
}

// post returns the messages that are due. Outcomes go before a handback, so that the
// coordinator does not ask again for a task that has finished.
func (d *desk) post() (requests []*pb.WorkRequest) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for d.sent < len(d.finished) {
		report := new(pb.Report)
		for bytes := 0; d.sent < len(d.finished) && bytes < wire.MessageBytes; d.sent++ {
			report.Outcomes = append(report.Outcomes, d.finished[d.sent])
			bytes += wire.OutcomeBytes(d.finished[d.sent])
		}
		requests = append(requests, &pb.WorkRequest{Kind: &pb.WorkRequest_Report{Report: report}})
	}
	if d.handback != nil {
		requests = append(requests, &pb.WorkRequest{Kind: &pb.WorkRequest_Handback{Handback: d.handback}})
		d.handback = nil
	}
	return requests
}

// disconnect forgets what belonged to a stream that has ended. The running job goes on.
func (d *desk) disconnect() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.queue, d.handback = nil, nil
	// A crash that was sent may have been counted, and must not count twice.
	unsent := d.finished[d.sent:]
	d.finished = append(slices.DeleteFunc(slices.Clone(d.finished[:d.sent]), func(o *pb.Outcome) bool { return o.GetCrash() != "" }), unsent...)
	d.sent, d.acked = 0, 0
}

// claims lists the tasks that a new stream should take over.
func (d *desk) claims() (ids [][]byte) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, outcome := range d.finished {
		ids = append(ids, outcome.GetTask())
	}
	if d.running != nil {
		ids = append(ids, d.running.task.GetId())
	}
	signal(d.news)
	return ids
}
