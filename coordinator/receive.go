package coordinator

import (
	"errors"
	"fmt"
	"io"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/schedlab/schedlab/coordinator/internal/lease"
	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/wire"
	"github.com/schedlab/schedlab/solvers"
)

// A decodedOutcome is decoded outside the mutex.
type decodedOutcome struct {
	*pb.Outcome
	task   lease.Task
	known  bool
	result solvers.Result
}

// receive takes a worker's messages until its stream ends.
func (c *Coordinator) receive(rpc call, s *stream) {
	for {
		request, err := rpc.Recv()
		var outcomes []decodedOutcome
		if err == nil {
			outcomes, err = c.decode(request.GetReport())
		}
		c.mu.Lock()
		over := err != nil || s.ending != nil
		switch {
		case s.ending != nil:
		case err != nil:
			c.endAfter(s, err)
		default:
			c.ledger.Renew(s.worker)
			c.take(s, outcomes)
			for _, id := range request.GetEnded().GetTasks() {
				if task, found := c.backlog.find(id); found {
					c.ledger.End(s.worker, task)
				}
			}
			if handback := request.GetHandback(); handback != nil {
				c.takeBack(s, handback)
			}
		}
		if c.ending == nil {
			c.deal(s.worker)
		}
		c.mu.Unlock()
		if over {
			return
		}
	}
}

func (c *Coordinator) endAfter(s *stream, err error) {
	if errors.Is(err, io.EOF) {
		c.log.Debug("a worker has left", "worker", s.name)
		if s.launch != "" {
			c.roster.Leave(s.launch)
		}
		c.end(s, status.New(codes.OK, ""), false)
		return
	}
	ending := status.Convert(err)
	if code := ending.Code(); code == codes.InvalidArgument || code == codes.ResourceExhausted {
		c.log.Warn("a worker broke the protocol", "worker", s.name, "reason", ending.Message())
	} else if s.worker.Held() > 0 {
		c.log.Warn("a worker was lost, so its tasks pass on", "worker", s.name, "tasks", s.worker.Held())
	}
	c.counters.lostStreams++
	c.end(s, ending, true)
}

func (c *Coordinator) decode(report *pb.Report) ([]decodedOutcome, error) {
	outcomes := make([]decodedOutcome, len(report.GetOutcomes()))
	for i, outcome := range report.GetOutcomes() {
		a := &outcomes[i]
		a.Outcome = outcome
		if a.task, a.known = c.backlog.find(outcome.GetTask()); !a.known || outcome.GetCrash() != "" {
			continue
		}
		var err error
		if a.result, err = wire.DecodeResult(outcome.GetResult()); err != nil {
			return nil, status.Error(codes.InvalidArgument, err.Error())
		}
	}
	return outcomes, nil
}

func (c *Coordinator) take(s *stream, outcomes []decodedOutcome) {
	if len(outcomes) == 0 {
		return
	}
	for i := range outcomes {
		a := &outcomes[i]
		if !a.known {
			continue
		}
		if cause := a.GetCrash(); cause != "" {
			c.ledger.Crash(s.worker, a.task, wire.Text(cause))
		} else if attempts := c.ledger.Finish(s.worker, a.task, a.GetBusySeconds()); attempts > 0 {
			c.counters.busySeconds += a.GetBusySeconds()
			c.record(a.task, store.Record{Result: a.result, Attempts: attempts, Origin: s.origin})
		}
	}
	s.outcomes += uint64(len(outcomes))
	c.group.acknowledge(s)
	c.requestCommit()
}

func (c *Coordinator) takeBack(s *stream, handback *pb.Handback) {
	var tasks []lease.Task
	for _, id := range handback.GetTasks() {
		if task, found := c.backlog.find(id); found {
			tasks = append(tasks, task)
		}
	}
	c.ledger.Handback(s.worker, tasks)
}

func (c *Coordinator) recordFailure(f lease.Failure) {
	cause := f.Cause
	if cause == "" {
		cause = "its process vanished each time; it may have been killed for its memory"
	}
	message := fmt.Sprintf("failed %d times: %s", f.Attempts, cause)
	c.record(f.Task, store.Record{Result: solvers.Result{Status: solvers.Failed, Message: message}, Attempts: f.Attempts})
	c.requestCommit()
}
