package wire

import (
	"errors"
	"math"
	"slices"
	"strings"

	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/solvers"
)

// Our names, at the indices of the protocol's numbers.
var (
	statuses = []solvers.Status{
		pb.Status_STATUS_OPTIMAL: solvers.Optimal, pb.Status_STATUS_FEASIBLE: solvers.Feasible,
		pb.Status_STATUS_NONE: solvers.None, pb.Status_STATUS_FAILED: solvers.Failed,
		pb.Status_STATUS_INFEASIBLE: solvers.Infeasible,
	}
	limits = []solvers.Limit{
		pb.Limit_LIMIT_TIME: solvers.TimeLimit, pb.Limit_LIMIT_NODES: solvers.NodeLimit, pb.Limit_LIMIT_MEMORY: solvers.MemoryLimit,
	}
)

// maxText bounds a message for the user.
const maxText = 4096

// Text cuts a message to a bearable length and makes it valid UTF-8, without which
// protobuf refuses to send it.
func Text(s string) string {
	if len(s) > maxText {
		s = s[:maxText] + "…"
	}
	return strings.ReplaceAll(strings.ToValidUTF8(s, "\uFFFD"), "\x00", "\uFFFD")
}

// EncodeResult converts a result.
func EncodeResult(r *solvers.Result) *pb.Result {
	m := &pb.Result{
		Status: pb.Status(slices.Index(statuses, r.Status)), Limit: pb.Limit(slices.Index(limits, r.Limit)),
		Objective: r.Objective, Bound: r.Bound, Measures: r.Measures, Nodes: r.Nodes,
		Seconds: r.Seconds, CpuSeconds: r.CPUSeconds, PeakBytes: r.PeakBytes, Message: Text(r.Message),
		SecondsToBest: r.SecondsToBest, SearchSeconds: r.SearchSeconds, NodesUnknown: r.NodesUnknown, Frozen: r.Frozen,
	}
	for _, point := range r.Trace {
		m.Trace = append(m.Trace, &pb.Improvement{Seconds: point.Seconds, Nodes: point.Nodes, Objective: point.Objective})
	}
	if n := len(r.Schedule); n > 0 {
		numbers, times := make([]uint32, 2*n), make([]float64, 2*n)
		s := &pb.Schedule{Jobs: numbers[:n], Machines: numbers[n:], Starts: times[:n], Ends: times[n:]}
		for i, slot := range r.Schedule {
			s.Jobs[i], s.Machines[i], s.Starts[i], s.Ends[i] = uint32(slot.Job+1), uint32(slot.Machine+1), slot.Start, slot.End
		}
		m.Schedule = s
	}
	return m
}

// OutcomeBytes estimates the size of an outcome.
func OutcomeBytes(o *pb.Outcome) int {
	return 128 + len(o.GetCrash()) + len(o.GetResult().GetMessage()) + 24*len(o.GetResult().GetSchedule().GetJobs()) +
		32*len(o.GetResult().GetTrace())
}

// DecodeResult converts a result, and refuses one that breaks the specification.
func DecodeResult(m *pb.Result) (solvers.Result, error) {
	status, limit := int(m.GetStatus()), int(m.GetLimit())
	if status <= 0 || status >= len(statuses) || limit < 0 || limit >= len(limits) {
		return solvers.Result{}, errors.New("a result has an unknown status or limit")
	}
	r := solvers.Result{
		Status: statuses[status], Limit: limits[limit], Objective: m.Objective, Bound: m.Bound, Measures: m.GetMeasures(),
		Nodes: m.GetNodes(), Seconds: m.GetSeconds(), CPUSeconds: m.GetCpuSeconds(), PeakBytes: m.GetPeakBytes(), Message: Text(m.GetMessage()),
		SecondsToBest: m.SecondsToBest, SearchSeconds: m.SearchSeconds, NodesUnknown: m.GetNodesUnknown(), Frozen: m.GetFrozen(),
	}
	valid := finite(m.GetObjective(), m.GetBound(), r.Seconds, r.CPUSeconds) && r.Seconds >= 0 && r.CPUSeconds >= 0 && r.Nodes >= 0 && r.PeakBytes >= 0
	valid = valid && isTime(m.GetSecondsToBest()) && finite(m.GetSearchSeconds()) && m.GetSearchSeconds() >= 0
	for _, x := range r.Measures {
		valid = valid && finite(x)
	}
	if !valid {
		return r, errors.New("a result has a figure that is not finite, or a negative time or count")
	}
	scheduled := r.Status == solvers.Optimal || r.Status == solvers.Feasible
	if scheduled != (r.Objective != nil) || scheduled != (len(m.GetSchedule().GetJobs()) > 0) {
		return r, errors.New("a result must have an objective and a schedule exactly if it is optimal or feasible")
	}
	var err error
	if r.Trace, err = decodeTrace(m); err != nil || !scheduled {
		return r, err
	}
	r.Schedule, err = decodeSchedule(m.GetSchedule())
	return r, err
}

// isTime reports whether seconds fit a [time.Duration].
func isTime(seconds float64) bool { return seconds >= 0 && seconds < math.MaxInt64/1e9 }

func decodeTrace(m *pb.Result) (trace []solvers.Improvement, err error) {
	var last solvers.Improvement
	for _, p := range m.GetTrace() {
		point := solvers.Improvement{Seconds: p.GetSeconds(), Nodes: p.GetNodes(), Objective: p.GetObjective()}
		if !finite(point.Seconds, point.Objective) || point.Seconds < last.Seconds || point.Nodes < last.Nodes {
			return nil, errors.New("a trace has a figure that is not finite, or goes back in time or nodes")
		}
		trace, last = append(trace, point), point
	}
	if m.SecondsToBest != nil && m.Objective == nil ||
		trace != nil && (m.SecondsToBest == nil || last.Seconds != m.GetSecondsToBest() || last.Objective != m.GetObjective()) {
		return nil, errors.New("a trace must end at seconds_to_best and the objective, and seconds_to_best needs an objective")
	}
	return trace, nil
}

func decodeSchedule(m *pb.Schedule) (solvers.Schedule, error) {
	n := len(m.Jobs)
	if len(m.Machines) != n || len(m.Starts) != n || len(m.Ends) != n {
		return nil, errors.New("a schedule's lists differ in length")
	}
	s := make(solvers.Schedule, n)
	for i := range s {
		s[i] = solvers.Slot{Job: int(m.Jobs[i]) - 1, Machine: int(m.Machines[i]) - 1, Start: m.Starts[i], End: m.Ends[i]}
		if s[i].Job < 0 || s[i].Job >= n || s[i].Machine < 0 || !finite(s[i].Start, s[i].End) {
			return nil, errors.New("a schedule has a job, machine or time out of range")
		}
	}
	return s, nil
}

func finite(xs ...float64) bool {
	return !slices.ContainsFunc(xs, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
}
