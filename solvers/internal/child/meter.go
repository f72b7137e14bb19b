package child

import (
	"math"
	"runtime"
	"sync"
	"time"

	"github.com/schedlab/schedlab/solvers/internal/usage"
)

// A program that sleeps or hangs would never reach a limit on CPU time. It is stopped once its wall time
// exceeds the limit by idleAllowance and by leastShare times its CPU time.
const idleAllowance, leastShare = 10 * time.Second, 50

// A Meter reads the CPU time of a running program and its family, from any goroutine. Where the system
// does not show that, it reads wall time.
type Meter struct {
	mu      sync.Mutex
	start   time.Time
	leader  int
	members []int
}

func (m *Meter) begin(leader int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.start, m.leader = time.Now(), leader
}

func (m *Meter) follow(members []int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.members = members
}

// Ended is what [Meter.Read] returns once the program has ended, when only [Exit.CPU] is right.
const Ended = time.Duration(math.MaxInt64)

// Read returns the time so far, or [Ended].
func (m *Meter) Read() time.Duration {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.leader == 0 {
		return 0
	} else if runtime.GOOS != "linux" {
		return time.Since(m.start)
	}
	cpu, running := usage.CPUOf(m.leader)
	if !running {
		return Ended
	}
	for _, pid := range m.members {
		if pid != m.leader {
			more, _ := usage.CPUOf(pid) // if it has ended, its parent has its time
			cpu += more
		}
	}
	return cpu
}
