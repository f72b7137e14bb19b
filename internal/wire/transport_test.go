package wire

import (
	"fmt"
	"net"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/solvers"
)

type welcomer struct {
	pb.UnimplementedCoordinatorServiceServer
}

func (welcomer) Work(rpc pb.CoordinatorService_WorkServer) error {
	return rpc.Send(&pb.WorkResponse{Kind: &pb.WorkResponse_Welcome{Welcome: &pb.Welcome{Problem: "toy"}}})
}

func TestDialTakesIPv6(t *testing.T) {
	c, err := newCredentials()
	if err != nil {
		t.Fatal(err)
	}
	server, err := c.NewServer()
	if err != nil {
		t.Fatal(err)
	}
	defer server.Stop()
	pb.RegisterCoordinatorServiceServer(server, welcomer{})
	listener, err := net.Listen("tcp", "[::1]:0")
	if err != nil {
		t.Skip(err)
	}
	go func() { _ = server.Serve(listener) }() // a failure shows in the calls
	for _, host := range []string{"::1", "::1%1"} {
		stream, err := c.Join(fmt.Sprintf("[%s]:%d", host, listener.Addr().(*net.TCPAddr).Port)).Dial(t.Context())
		if err != nil {
			t.Fatalf("%s: %v", host, err)
		}
		if response, err := stream.Recv(); response.GetWelcome().GetProblem() != "toy" {
			t.Errorf("%s: got %v, %v", host, response, err)
		}
	}
}

func TestTheLargestScheduleFitsAMessage(t *testing.T) {
	last := solvers.Slot{Job: solvers.MaxJobs - 1, Machine: solvers.MaxJobs - 1, Start: 0.1, End: 0.2}
	result := EncodeResult(&solvers.Result{Status: solvers.Feasible, Schedule: slices.Repeat(solvers.Schedule{last}, solvers.MaxJobs)})
	if size := MessageBytes + proto.Size(result); size > maxRequest {
		t.Errorf("a report may have %d bytes, and the limit is %d", size, maxRequest)
	}
}
