package e2e

import (
	"testing"

	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
)

func TestAWorkerOfLevelZeroGetsNoTaskThatItWouldMisread(t *testing.T) {
	t.Parallel()
	l := newLab(t, `problem: toy
grid: {n: [3, 4]}
instances: 2
solvers:
  - {name: shuffle, label: traced, trace: true}
  - {name: shuffle, label: cpu, clock: cpu}
  - {name: shuffle, label: whole, until: limit}
  - {name: shuffle, label: formula, time_limit: 1s * n}
  - shuffle
  - {name: shuffle, label: revised, time_limit: 7s}
`)
	coordinator := l.coordinator()
	stream, err := l.awaitJoin().Dial(t.Context())
	must(t, err)
	must(t, stream.Send(&pb.WorkRequest{Kind: &pb.WorkRequest_Hello{Hello: &pb.Hello{Protocol: 1, Process: "old"}}}))
	_, err = stream.Recv()
	must(t, err)
	must(t, stream.Send(&pb.WorkRequest{Kind: &pb.WorkRequest_Ready{Ready: &pb.Ready{Abilities: []*pb.Ability{{}, {}, {}, {}, {}, {Revision: 3}}}}}))
	response, err := stream.Recv()
	must(t, err)
	if len(response.GetBatch().GetTasks()) == 0 {
		t.Errorf("it got %v", response)
	}
	for _, task := range response.GetBatch().GetTasks() {
		if task.GetEntry() != 4 {
			t.Errorf("it got a task of entry %d", task.GetEntry())
		}
	}
	must(t, stream.CloseSend())
	l.worker().ends(0)
	coordinator.ends(0, "it uses clock: cpu, which a worker of schedlab 1.0.0 would ignore")
	records, traced := l.records(), 0
	for _, r := range records {
		if traced += len(r.Trace); r.SecondsToBest == nil {
			t.Errorf("%+v has no time to its best", r)
		}
	}
	if len(records) != 24 || traced != 4 {
		t.Errorf("%d results, with %d points of traces", len(records), traced)
	}
}
