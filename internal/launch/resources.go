package launch

import (
	"os"
	"runtime"
	"strconv"
	"strings"
)

// CPUs returns how many worker processes suit this machine. Go's own count follows the
// process's affinity and its cgroup's quota.
func CPUs() int { return runtime.GOMAXPROCS(0) }

// memoryPerProcess returns a fair share of the memory for each of so many processes,
// and the most that one may ask for. Both are 0 where the system does not tell.
func memoryPerProcess(jobs int) (share, most int64) {
	most = systemFigure("/proc/meminfo", "MemTotal:") << 10
	return most / int64(jobs) * 3 / 4, most
}

// outOfMemoryKills counts the processes that the kernel has killed for memory. A rise
// tells such a death from a kill by hand.
func outOfMemoryKills() int64 { return systemFigure("/proc/vmstat", "oom_kill") }

// systemFigure returns the number after a key in one of Linux's tables, or 0.
func systemFigure(path, key string) int64 {
	table, _ := os.ReadFile(path)
	for line := range strings.Lines(string(table)) {
		if fields := strings.Fields(line); len(fields) >= 2 && fields[0] == key {
			figure, _ := strconv.ParseInt(fields[1], 10, 64)
			return figure
		}
	}
	return 0
}
