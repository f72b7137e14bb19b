package solvers

import "math"

// Status says what a result is worth.
type Status string

// The statuses.
const (
	Optimal  Status = "optimal"  // proved, to the relative Tolerance of what a schedule can change
	Feasible Status = "feasible" // a checked schedule
	None     Status = "none"     // no schedule within the limits
	// Infeasible says that it is proved that no schedule meets the problem's conditions.
	Infeasible Status = "infeasible"
	Failed     Status = "failed" // Message has the cause
)

// Tolerance is the relative difference below which two objectives count as equal.
const Tolerance = 1e-9

// Better reports whether objective a lies below b by more than the [Tolerance].
func Better(a, b float64) bool { return b-a > Tolerance*max(math.Abs(a), math.Abs(b)) }

// A Result is a solver's answer, checked and measured.
type Result struct {
	Solver string `json:"solver"`
	Status Status `json:"status"`
	// Objective is the checker's value of Schedule, and nil without one.
	Objective *float64 `json:"objective,omitempty"`
	// Bound is a valid lower bound, or nil.
	Bound    *float64           `json:"bound,omitempty"`
	Measures map[string]float64 `json:"measures,omitempty"`
	Nodes    int64              `json:"nodes"`
	// NodesUnknown says that Nodes is no figure: the solver is a program that reported none.
	NodesUnknown bool `json:"nodes_unknown,omitempty"`
	// Seconds is the solver's wall time. CPUSeconds is the whole process's over that
	// span, with its child processes', so it is the solver's own only if nothing else
	// runs in the process.
	Seconds    float64 `json:"seconds"`
	CPUSeconds float64 `json:"cpu_seconds"`
	// SecondsToBest is when the solver first held a schedule with the Objective: in CPU time
	// with [Limits.CPUClock], and otherwise in wall time. It is nil without a schedule, and in
	// results of release 1.0.0.
	SecondsToBest *float64 `json:"seconds_to_best,omitempty"`
	// SearchSeconds is the time that a program of the user's says that its search took, or nil.
	SearchSeconds *float64 `json:"search_seconds,omitempty"`
	// Frozen says that the worker was stopped for part of every attempt, as by gang scheduling.
	// Seconds includes those pauses, and the solver had less than its time limit.
	Frozen bool `json:"frozen,omitempty"`
	// Killed says that the result is [Failed] because a signal from outside ended the solver's
	// program, so that another attempt may succeed.
	Killed bool `json:"-"`
	// PeakBytes is the peak resident memory, or 0 if it was not measured.
	PeakBytes int64 `json:"peak_bytes,omitempty"`
	// Limit names the limit that cut the run short, if one did.
	Limit    Limit    `json:"limit,omitempty"`
	Message  string   `json:"message,omitempty"`
	Schedule Schedule `json:"schedule,omitempty"`
	// Trace holds at most 200 of the improvements, in order, if they were asked for. The last is
	// the result's Objective, at SecondsToBest.
	Trace []Improvement `json:"trace,omitempty"`
}

// An Improvement is a moment at which a solver found a schedule better than all before.
type Improvement struct {
	// Seconds is on the clock of [Result.SecondsToBest].
	Seconds float64 `json:"seconds"`
	// Nodes is no figure if the result has NodesUnknown.
	Nodes     int64   `json:"nodes"`
	Objective float64 `json:"objective"`
}
