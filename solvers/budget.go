package solvers

import (
	"context"
	"errors"
	"math"
	"sync/atomic"
	"time"
)

// DefaultMemory is the memory limit of a run that sets none.
const DefaultMemory = 4_000_000_000

// Limits end a solver with its best answer so far. A zero time or node limit is
// no limit; a zero memory limit is [DefaultMemory].
type Limits struct {
	Time   time.Duration `json:"time,omitempty"`
	Nodes  int64         `json:"nodes,omitempty"`
	Memory int64         `json:"memory,omitempty"` // bytes
	// CPUClock makes Time a limit on the CPU time of the process and of the solver's child
	// processes, in place of wall time. Nothing else should then run in the process.
	CPUClock bool `json:"cpu_clock,omitempty"`
	// UntilLimit makes a heuristic go on to the time or node limit, past its own count of steps.
	UntilLimit bool `json:"until_limit,omitempty"`
}

// A Limit names the limit that cut a run short.
type Limit string

// The limits. The empty Limit means that the solver ran to its own end.
const (
	TimeLimit   Limit = "time"
	NodeLimit   Limit = "nodes"
	MemoryLimit Limit = "memory"
)

// A Budget tells a running solver when to stop. It belongs to one goroutine.
type Budget struct {
	ctx       context.Context
	expired   atomic.Bool // set when ctx ends, so that hot loops need no clock
	nodes     int64
	maxNodes  int64
	maxMemory int64
	hit       Limit
	children  Spent // the CPU time and peak memory of other programs
	clock     *clock
	// The times on the clock at which the budget began and ends; deadline is 0 if it has none.
	began, deadline time.Duration
	// unvalued is when the best schedule was found, if its objective was not told, and otherwise 0.
	unvalued time.Duration
	// untilLimit is Limits.UntilLimit, and unlimitedSteps says that Steps has passed it on to a heuristic.
	untilLimit, unlimitedSteps bool
	part                       *Budget // the running phase, if its nodes count
}

// Spend runs work under the limits. It returns the nodes that work counted and
// the limit, if any, that it ran into.
func (l Limits) Spend(ctx context.Context, work func(*Budget)) (nodes int64, hit Limit) {
	return l.spend(ctx, newClock(l.CPUClock), 0, work)
}

// spend is Spend on a running clock, within the deadline of an enclosing budget, if that is not 0.
func (l Limits) spend(outer context.Context, c *clock, deadline time.Duration, work func(*Budget)) (nodes int64, hit Limit) {
	ctx, began := outer, c.now()
	if end := began + min(l.Time, math.MaxInt64-began); l.Time > 0 && (deadline == 0 || end < deadline) {
		var cancel context.CancelFunc
		deadline = end
		ctx, cancel = c.until(ctx, deadline)
		defer cancel()
	}
	b := &Budget{
		ctx: ctx, maxNodes: l.Nodes, maxMemory: l.Memory,
		clock: c, began: began, deadline: deadline, untilLimit: l.UntilLimit && (l.Time > 0 || l.Nodes > 0),
	}
	if b.maxNodes <= 0 {
		b.maxNodes = math.MaxInt64
	}
	if b.maxMemory <= 0 {
		b.maxMemory = DefaultMemory
	}
	b.expired.Store(ctx.Err() != nil)
	defer context.AfterFunc(ctx, func() { b.expired.Store(true) })()
	work(b)
	if errors.Is(ctx.Err(), context.DeadlineExceeded) || errors.Is(context.Cause(ctx), context.DeadlineExceeded) {
		b.hit = TimeLimit
	}
	if b.unlimitedSteps && b.hit != MemoryLimit && outer.Err() == nil {
		b.hit = "" // the limit was the heuristic's own end
	}
	return b.nodes, b.hit
}

// Stopped reports whether the solver should return now. It costs one atomic load.
func (b *Budget) Stopped() bool { return b.expired.Load() || b.hit == NodeLimit }

// Node counts one unit of search: a node, a label, or a candidate that a heuristic
// tries. If the solver should return instead, it counts nothing and reports false.
func (b *Budget) Node() bool { return b.Nodes(1) }

// Nodes is [Budget.Node] for several at once.
func (b *Budget) Nodes(count int64) bool {
	if b.Stopped() {
		return false
	}
	if count > b.maxNodes-b.nodes {
		b.hit = NodeLimit
		return false
	}
	b.nodes += count
	return true
}

// NodesLeft returns the nodes that may still be counted, and whether there is a node limit.
func (b *Budget) NodesLeft() (int64, bool) {
	return max(b.maxNodes-b.nodes, 0), b.maxNodes != math.MaxInt64
}

// counted returns the nodes so far, with those of a running phase.
func (b *Budget) counted() int64 {
	if b == nil {
		return 0
	}
	return b.nodes + b.part.counted()
}

// Steps returns how many steps or generations a heuristic is to make in its main loop: its own count,
// or [math.MaxInt] under [Limits.UntilLimit]. The limit that then ends it does not count as cutting it short.
func (b *Budget) Steps(own int) int {
	if b.unlimitedSteps = b.untilLimit; b.untilLimit {
		return math.MaxInt
	}
	return own
}

// Used returns the share of the time or node limit that is spent, from 0 to 1, by which a heuristic
// without a count of steps can cool. It reads a clock, so ask once in some dozens of steps.
func (b *Budget) Used() float64 {
	var share float64
	if b.deadline > b.began {
		share = float64(b.clock.now()-b.began) / float64(b.deadline-b.began)
	}
	if b.maxNodes != math.MaxInt64 {
		// Time counts only once it is well ahead, so that a run which its node limit ends repeats exactly.
		const lead = 0.1
		share = max(float64(b.nodes)/float64(b.maxNodes), (share-lead)/(1-lead))
	}
	return min(max(share, 0), 1)
}

// Spent is what another program used on a solver's behalf.
type Spent struct {
	Nodes     int64
	CPU       time.Duration
	PeakBytes int64
	// Limit is the limit that stopped the program, if one did.
	Limit Limit
	// SinceBest, if known, is how long the program ran on after it found the answer, on the limit's clock.
	SinceBest time.Duration
}

// Charge counts the work of a child process that has ended. All its nodes count, even
// if it overshot the node limit.
func (b *Budget) Charge(s Spent) {
	b.nodes += s.Nodes
	b.addChildren(s)
	b.clock.addChild(s.CPU)
	if s.SinceBest > 0 {
		b.unvalued = max(b.clock.now()-s.SinceBest, 1)
	}
	if b.nodes > b.maxNodes {
		b.hit = NodeLimit
	} else if b.hit == "" {
		b.hit = s.Limit
	}
}

func (b *Budget) addChildren(s Spent) {
	b.children.CPU += s.CPU
	b.children.PeakBytes = max(b.children.PeakBytes, s.PeakBytes)
}

// Memory returns the bytes that the solver's tables may take, garbage included.
// The rest of the limit is left to the process.
func (b *Budget) Memory() int64 { return b.maxMemory - b.maxMemory/8 - min(b.maxMemory/3, 32<<20) }

// Affords reports whether tables of that many bytes in all fit the memory limit.
// A solver asks before it allocates. On a no it changes method or returns, and the
// result says that memory was the limit.
func (b *Budget) Affords(bytes int64) bool {
	if bytes <= b.Memory() {
		return true
	}
	if b.hit == "" {
		b.hit = MemoryLimit
	}
	return false
}

// Remaining returns the time that is left on the limit's clock, and whether there is a time limit.
func (b *Budget) Remaining() (left time.Duration, limited bool) {
	if deadline, ok := b.ctx.Deadline(); ok {
		left, limited = time.Until(deadline), true
	}
	if b.clock.cpu && b.deadline > 0 {
		if own := b.deadline - b.clock.now(); !limited || own < left {
			left, limited = own, true
		}
	}
	return max(left, 0), limited
}

// CPUClock reports whether time is CPU time. The budget cannot see that of a child process until
// [Budget.Charge], so the solver must hold the child to what is [Budget.Remaining].
func (b *Budget) CPUClock() bool { return b.clock.cpu }

// Context ends when time is up or the run is cancelled.
func (b *Budget) Context() context.Context { return b.ctx }

// Part runs one phase of a solver under tighter limits of its own; a zero limit
// leaves b's in force. The phase's nodes count towards b's. A phase that is limited
// by nodes alone repeats exactly on any machine.
func (b *Budget) Part(l Limits, phase func(*Budget)) {
	left := b.maxNodes - b.nodes
	if left == 0 || b.hit == NodeLimit {
		b.hit = NodeLimit
		phase(b)
		return
	}
	shared := l.Nodes <= 0 || l.Nodes >= left
	if shared {
		l.Nodes = left
	}
	nodes, hit := b.within(l, func(part *Budget) {
		b.part = part
		phase(part)
		b.part = nil
	})
	b.nodes += nodes
	if hit == NodeLimit && shared {
		b.hit = NodeLimit
	}
}

// Aside is [Budget.Part] for a phase whose nodes do not count, such as the
// heuristic that gives a branch and bound its first incumbent.
func (b *Budget) Aside(l Limits, phase func(*Budget)) { b.within(l, phase) }

func (b *Budget) within(l Limits, phase func(*Budget)) (int64, Limit) {
	if l.Memory <= 0 || l.Memory > b.maxMemory {
		l.Memory = b.maxMemory
	}
	nodes, hit := l.spend(b.ctx, b.clock, b.deadline, func(part *Budget) {
		phase(part)
		b.addChildren(part.children)
	})
	if b.ctx.Err() != nil {
		b.expired.Store(true)
	}
	if b.hit == "" && (hit == TimeLimit || hit == MemoryLimit && l.Memory == b.maxMemory) {
		b.hit = hit
	}
	return nodes, hit
}
