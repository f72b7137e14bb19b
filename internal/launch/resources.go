package launch

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// CPUs returns how many worker processes suit this machine. Go's own count follows the
// process's affinity, but rounds its cgroup's quota up, and to at least two. A Slurm that
// enforces neither still says what it has granted.
func CPUs() int {
	cpus, _ := slurmGrant()
	return int(least(int64(runtime.GOMAXPROCS(0)), cgroupCPUs(os.DirFS("/")), cpus))
}

// cgroupCPUs returns the whole CPUs, but at least one, in the least quota of the process's cgroup
// and those above it. It is 0 without a quota. A container sees its own cgroup as the root.
func cgroupCPUs(root fs.FS) (cpus int64) {
	read := func(name string) string {
		text, _ := fs.ReadFile(root, name) // each version of cgroups lacks the other's files
		return string(text)
	}
	for line := range strings.Lines(read("proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && !slices.Contains(strings.Split(fields[1], ","), "cpu") {
			continue
		}
		for group, above := "", path.Clean("/"+fields[2]); group != above; above = path.Dir(group) {
			group = above
			dir := path.Join("sys/fs/cgroup", fields[1], group)
			var quota, period int64
			_, err := fmt.Sscan(read(dir+"/cpu.max")+read(dir+"/cpu.cfs_quota_us")+read(dir+"/cpu.cfs_period_us"), &quota, &period)
			if err == nil && quota > 0 && period > 0 {
				cpus = least(cpus, max(1, quota/period))
			}
		}
	}
	return cpus
}

// IdleCPUs warns if so many processes leave most of a Slurm job's CPUs idle, or returns "".
// Up to half may be the second threads of their cores.
func IdleCPUs(jobs int) string {
	granted := slurmFigure("CPUS_ON_NODE")
	if cpus, _ := slurmGrant(); slurmFigure("STEP_NUM_TASKS") > 1 || granted <= 2*max(cpus, int64(jobs)) {
		return ""
	}
	return fmt.Sprintf("a Slurm job holds %d CPUs and uses %d, as in a partition that gives out whole nodes; to use them all, add --sbatch=--cpus-per-task=%[1]d",
		granted, jobs)
}

func slurmFigure(name string) int64 {
	x, _ := strconv.ParseInt(os.Getenv("SLURM_"+name), 10, 32)
	return x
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
	onNode := slurmFigure("CPUS_ON_NODE")
	megabytes := cmp.Or(slurmFigure("MEM_PER_NODE"), slurmFigure("MEM_PER_CPU")*onNode)
	cpus = cmp.Or(slurmFigure("CPUS_PER_TASK"), onNode)
	if slurmFigure("STEP_NUM_TASKS") > 1 && onNode > 0 {
		// srun has started several of us, who share what the node has granted.
		cpus = cmp.Or(slurmFigure("CPUS_PER_TASK"), 1)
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
