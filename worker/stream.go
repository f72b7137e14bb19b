package worker

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/dustin/go-humanize"

	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/internal/resolve"
	"github.com/schedlab/schedlab/internal/wire"
	"github.com/schedlab/schedlab/solvers"
)

const (
	// linger is how long an outcome waits for others to share its message.
	linger = 4 * time.Millisecond
	// flushTimeout is how long a leaving worker waits for the coordinator to take its last
	// outcomes.
	flushTimeout = 2 * time.Second
)

var errUnknownProblem = errors.New("this build of schedlab does not have the problem")

// A session is one stream, after its handshake.
type session struct {
	stream  wire.Stream
	queue   *taskQueue
	problem *solvers.Problem
	welcome *pb.Welcome
	// commands holds, by entry, the programs that this worker may run.
	commands map[uint32]*command
}

// connect runs one stream to its end. It returns nil when the experiment is done.
func (w *worker) connect(ctx context.Context) (connected bool, err error) {
	join, err := wire.ReadJoin(w.config.JoinFile)
	if err != nil || join.Done {
		return false, err
	}
	// The stream outlives ctx by a moment, in order to send the last outcomes.
	streamCtx, closeStream := context.WithCancel(context.WithoutCancel(ctx))
	defer closeStream()
	// The handshake has no deadline, since a Welcome with solvers' files may take minutes.
	// gRPC's connect timeout and its pings find a coordinator that is unreachable or frozen.
	stopWatching := context.AfterFunc(ctx, closeStream)
	s, err := w.handshake(streamCtx, join)
	stopWatching()
	if err != nil {
		return false, done(err)
	}
	w.log.Debug("connected", "coordinator", join.Address, "problem", s.problem.ID)
	w.hello.Predecessor = nil

	defer context.AfterFunc(ctx, func() { time.AfterFunc(flushTimeout, closeStream) })()
	go func() {
		select {
		case <-w.queue.unable:
			closeStream()
		case <-streamCtx.Done():
		}
	}()
	sent := make(chan struct{})
	go func() {
		defer close(sent)
		s.send(streamCtx, ctx.Done())
	}()
	err = s.receive()
	closeStream()
	<-sent
	w.queue.disconnect()
	if ctx.Err() != nil {
		return true, ctx.Err()
	}
	return true, done(err)
}

// done turns the status OK, which ends the experiment, into nil.
func done(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (w *worker) handshake(ctx context.Context, join wire.Join) (*session, error) {
	stream, err := join.Dial(ctx)
	if err != nil {
		return nil, err
	}
	// A failed Send says only that the stream is over. The next Recv says why.
	_ = stream.Send(&pb.WorkRequest{Kind: &pb.WorkRequest_Hello{Hello: w.hello}})
	response, err := stream.Recv()
	if err != nil {
		return nil, err
	}
	s := &session{stream: stream, queue: w.queue, welcome: response.GetWelcome(), commands: map[uint32]*command{}}
	definition := wire.DecodeDefinition(s.welcome.GetDefinition())
	if s.problem, err = resolve.Planned(w.config.Problems, s.welcome.GetProblem(), definition); err != nil {
		unknown := fmt.Errorf("%w %q; run the coordinator's own binary", errUnknownProblem, s.welcome.GetProblem())
		if definition != nil {
			return nil, errors.Join(unknown, err)
		}
		return nil, unknown
	}
	ready := &pb.Ready{Claims: w.queue.claims()}
	for e, entry := range s.welcome.GetEntries() {
		var program *command
		if entry.GetCommand() != nil && w.config.AllowCommands {
			program = &command{wire.DecodeCommand(entry.GetCommand()), statCache{}}
		}
		s.commands[uint32(e)] = program
		ready.Abilities = append(ready.Abilities, w.ability(s.problem, entry, program))
	}
	_ = stream.Send(&pb.WorkRequest{Kind: &pb.WorkRequest_Ready{Ready: ready}})
	return s, nil
}

func (w *worker) ability(p *solvers.Problem, entry *pb.Entry, program *command) *pb.Ability {
	if most := w.config.MaxMemory; most > 0 && entry.GetMemoryLimitBytes() > most {
		return &pb.Ability{Obstacle: fmt.Sprintf("its memory_limit is above the %s that a worker process has; lower it, or give workers more",
			humanize.Bytes(uint64(most)))}
	}
	if entry.GetCommand() != nil {
		obstacle := errNotAllowed
		if program != nil {
			obstacle = program.obstacle()
		}
		if obstacle == nil {
			return new(pb.Ability)
		}
		w.log.Info("declining a solver's tasks", "solver", entry.GetSolver(), "reason", obstacle)
		return &pb.Ability{Obstacle: wire.Text(obstacle.Error())}
	}
	solver, err := p.Solver(entry.GetSolver())
	if err != nil {
		return &pb.Ability{Obstacle: "a worker's build of schedlab lacks it; run the coordinator's own binary"}
	}
	for name := range entry.GetOptions() {
		if !slices.ContainsFunc(solver.Options, func(o solvers.Option) bool { return o.Name == name }) {
			return &pb.Ability{Obstacle: "a worker's build of schedlab lacks its option " + name + "; run the coordinator's own binary"}
		}
	}
	if err := solver.Obstacle(entry.GetOptions()); err != nil {
		return &pb.Ability{Obstacle: wire.Text(err.Error())}
	}
	return &pb.Ability{Revision: int64(solver.Revision)}
}

func (s *session) receive() error {
	for {
		response, err := s.stream.Recv()
		if err != nil {
			return err
		}
		switch kind := response.GetKind().(type) {
		case *pb.WorkResponse_Batch:
			assignments := make([]assignment, len(kind.Batch.GetTasks()))
			for i, task := range kind.Batch.GetTasks() {
				if int(task.GetEntry()) >= len(s.welcome.GetEntries()) {
					return fmt.Errorf("a task names entry %d, which the coordinator did not announce", task.GetEntry())
				}
				assignments[i] = assignment{task: task, entry: s.welcome.GetEntries()[task.GetEntry()], problem: s.problem, command: s.commands[task.GetEntry()]}
			}
			s.queue.add(assignments)
		case *pb.WorkResponse_Ack:
			s.queue.acknowledge(kind.Ack.GetOutcomes())
		case *pb.WorkResponse_Revoke:
			s.queue.revoke(kind.Revoke.GetTasks())
		case *pb.WorkResponse_Drop:
			s.queue.drop(kind.Drop.GetTasks())
		}
	}
}

// send is the stream's only sender. It returns when the stream is over.
func (s *session) send(ctx context.Context, leave <-chan struct{}) {
	heartbeat := time.NewTicker(max(time.Duration(s.welcome.GetHeartbeatSeconds()*float64(time.Second)), time.Millisecond))
	defer heartbeat.Stop()
	for err := error(nil); err == nil; {
		select {
		case <-ctx.Done():
			return
		case <-leave:
			if s.flush() == nil {
				_ = s.stream.CloseSend() // always nil
			}
			return
		case <-heartbeat.C:
			err = s.stream.Send(&pb.WorkRequest{Kind: &pb.WorkRequest_Heartbeat{Heartbeat: new(pb.Heartbeat)}})
		case <-s.queue.unsent:
			select {
			case <-s.queue.urgent:
			case <-time.After(linger):
			}
			err = s.flush()
		}
	}
}

func (s *session) flush() error {
	for _, request := range s.queue.dueMessages() {
		if err := s.stream.Send(request); err != nil {
			return err
		}
	}
	return nil
}
