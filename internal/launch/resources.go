package launch

import (
	"cmp"
	"os"
	"runtime"
	"strconv"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// CPUs returns how many worker processes suit this machine. Go's own count follows the
// process's affinity and its cgroup's quota; a Slurm that enforces neither still says
// what it has granted.
func CPUs() int {
	cpus, _ := slurmGrant()
	return int(least(int64(runtime.GOMAXPROCS(0)), cpus))
}

// memoryPerProcess returns a fair share of the memory for each of so many processes,
// and the most that one may ask for. Both are 0 where the system does not tell.
func memoryPerProcess(jobs int) (share, most int64) {
	// Either gives 0 with its error, which means no limit that we can know of.
	machine, _ := memlimit.FromSystem()
	cgroup, _ := memlimit.FromCgroup()
	_, granted := slurmGrant()
	most = least(int64(machine), int64(cgroup), granted)
	return most / int64(jobs) * 3 / 4, most
}

// slurmGrant returns the CPUs and the bytes that Slurm has given this process, or zeros.
func slurmGrant() (cpus, bytes int64) {
	figure := func(name string) int64 {
		x, _ := strconv.ParseInt(os.Getenv("SLURM_"+name), 10, 32)
		return x
	}
	onNode := figure("CPUS_ON_NODE")
	megabytes := cmp.Or(figure("MEM_PER_NODE"), figure("MEM_PER_CPU")*onNode)
	cpus = cmp.Or(figure("CPUS_PER_TASK"), onNode)
	if figure("STEP_NUM_TASKS") > 1 && onNode > 0 {
		// srun has started several of us, who share what the node has granted.
		cpus = cmp.Or(figure("CPUS_PER_TASK"), 1)
		megabytes = megabytes * min(cpus, onNode) / onNode
	}
	return cpus, megabytes << 20
}

// least returns the least positive limit, or 0.
func least(limits ...int64) (lowest int64) {
	for _, limit := range limits {
		if limit > 0 && (lowest == 0 || limit < lowest) {
			lowest = limit
		}
	}
	return lowest
}

// outOfMemoryKills counts the processes that Linux has killed for memory. A rise tells
// such a death from a kill by hand.
func outOfMemoryKills() int64 {
	table, _ := os.ReadFile("/proc/vmstat")
	for line := range strings.Lines(string(table)) {
		if figure, found := strings.CutPrefix(line, "oom_kill "); found {
			kills, _ := strconv.ParseInt(strings.TrimSpace(figure), 10, 64)
			return kills
		}
	}
	return 0
}
