package coordinator

import (
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/schedlab/schedlab/coordinator/internal/lease"
	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/wire"
)

// A stream is one worker process. The coordinator's mutex guards it.
type stream struct {
	name       string
	launch     string // its name on the roster, if it has one
	connection *connection
	reads      uint64 // of the connection, at the last tick
	origin     *store.Origin
	worker     *lease.Worker
	can        []bool // by entry
	outcomes   uint64 // received so far
	outbox     []message
	ending     *status.Status
	wake       chan struct{}
}

// A message is one thing to tell a worker. Messages wait in the outbox because only one
// goroutine may send on a stream, and a slow worker must not hold up the others.
type message struct {
	run, revoke []lease.Task
	drop        [][]byte
	ack         uint64
}

func (s *stream) enqueue(l message) {
	if s.ending == nil {
		s.outbox = append(s.outbox, l)
		signal(s.wake)
	}
}

func (s *stream) close(ending *status.Status) {
	s.ending, s.outbox = ending, nil
	signal(s.wake)
}

func signal(wake chan struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}

type service struct {
	pb.UnimplementedCoordinatorServiceServer
	c *Coordinator
}

// Work is the stream's sender. A second goroutine receives.
func (v service) Work(rpc call) error {
	c := v.c
	hello, ready, err := c.handshake(rpc)
	if err != nil {
		switch status.Code(err) {
		case codes.Unauthenticated, codes.FailedPrecondition, codes.InvalidArgument:
			c.log.Warn("a worker was refused", "from", connectionOf(rpc.Context()).RemoteAddr().String(), "reason", status.Convert(err).Message())
		}
		return err
	}
	s := c.admit(connectionOf(rpc.Context()), hello, ready)
	go c.receive(rpc, s)
	for {
		<-s.wake
		c.mu.Lock()
		messages, ending := s.outbox, s.ending
		s.outbox = nil
		c.mu.Unlock()
		if ending != nil {
			return ending.Err()
		}
		for _, l := range messages {
			// A failed send ends the stream, which the receiver sees and deals with.
			if c.send(rpc, l) != nil {
				break
			}
		}
	}
}

func (c *Coordinator) send(rpc call, l message) error {
	switch {
	case l.ack > 0:
		return rpc.Send(&pb.WorkResponse{Kind: &pb.WorkResponse_Ack{Ack: &pb.Ack{Outcomes: l.ack}}})
	case l.drop != nil:
		return rpc.Send(&pb.WorkResponse{Kind: &pb.WorkResponse_Drop{Drop: &pb.Drop{Tasks: l.drop}}})
	case l.revoke != nil:
		return rpc.Send(&pb.WorkResponse{Kind: &pb.WorkResponse_Revoke{Revoke: &pb.Revoke{Tasks: c.backlog.ids(l.revoke...)}}})
	}
	for tasks := l.run; len(tasks) > 0; {
		batch := new(pb.Batch)
		for bytes := 0; len(tasks) > 0 && bytes < wire.MessageBytes; tasks = tasks[1:] {
			task, size := wire.EncodeTask(c.config.Plan, c.backlog.task(tasks[0]))
			batch.Tasks, bytes = append(batch.Tasks, task), bytes+size
		}
		if err := rpc.Send(&pb.WorkResponse{Kind: &pb.WorkResponse_Batch{Batch: batch}}); err != nil {
			return err
		}
	}
	return nil
}

// end takes a stream's lease away. Sudden says that its process may have died.
// The caller holds the mutex, and deals afterwards.
func (c *Coordinator) end(s *stream, ending *status.Status, sudden bool) {
	if s.ending != nil {
		return
	}
	s.close(ending)
	delete(c.streams, s.worker)
	delete(c.byName, s.name)
	c.dropAbilities(s)
	if task, found := c.ledger.Lose(s.worker, sudden); found {
		c.crashing[s.name] = task
	}
}

// deal carries out what the ledger decides. The caller holds the mutex.
func (c *Coordinator) deal(topUp ...*lease.Worker) {
	for _, failure := range c.ledger.Failed() {
		c.recordFailure(failure)
	}
	if c.group.bytes > maxGroupBytes {
		c.stalled = true
		return
	}
	for _, order := range c.ledger.Deal(topUp...) {
		c.streams[order.Worker].enqueue(message{run: order.Run, revoke: order.Revoke})
	}
}
