package launch

import (
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
)

func setGrant(t *testing.T, variables string) {
	for _, name := range []string{"CPUS_ON_NODE", "CPUS_PER_TASK", "MEM_PER_NODE", "MEM_PER_CPU", "STEP_NUM_TASKS"} {
		t.Setenv("SLURM_"+name, "")
	}
	for pair := range strings.FieldsSeq(variables) {
		name, value, _ := strings.Cut(pair, "=")
		t.Setenv("SLURM_"+name, value)
	}
}

func TestSlurmGrant(t *testing.T) {
	for variables, want := range map[string][2]int64{
		"":                                {0, 0},
		"CPUS_ON_NODE=4 MEM_PER_CPU=100":  {4, 400},
		"CPUS_ON_NODE=4 MEM_PER_NODE=0":   {4, 0}, // --mem=0 is the whole node
		"CPUS_ON_NODE=junk MEM_PER_CPU=x": {0, 0},
		"CPUS_ON_NODE=2 CPUS_PER_TASK=1 MEM_PER_NODE=900":                  {1, 900},
		"CPUS_ON_NODE=4 STEP_NUM_TASKS=4 MEM_PER_NODE=800":                 {1, 200},
		"CPUS_ON_NODE=4 STEP_NUM_TASKS=2 CPUS_PER_TASK=2 MEM_PER_CPU=1000": {2, 2000},
	} {
		setGrant(t, variables)
		if cpus, bytes := slurmGrant(); cpus != want[0] || bytes != want[1]<<20 {
			t.Errorf("%q grants %d CPUs and %d MB, want %v", variables, cpus, bytes>>20, want)
		}
	}
}

func TestWorkersKeepToTheLeastLimit(t *testing.T) {
	setGrant(t, "CPUS_ON_NODE=1 MEM_PER_NODE=400")
	if share, most := memoryPerProcess(2); CPUs() != 1 || share != 150<<20 || most != 400<<20 {
		t.Errorf("got %d CPUs, and %d of %d bytes", CPUs(), share, most)
	}
	setGrant(t, "CPUS_ON_NODE=100000 MEM_PER_NODE=2000000000")
	if _, most := memoryPerProcess(1); CPUs() > runtime.GOMAXPROCS(0) || most <= 0 || most >= 2_000_000_000<<20 {
		t.Errorf("got %d CPUs and %d bytes, which this machine does not have", CPUs(), most)
	}
}

func TestCgroupCPUs(t *testing.T) {
	for _, c := range []struct {
		groups string
		files  map[string]string
		want   int64
	}{
		{"0::/", map[string]string{"cpu.max": "100000 100000"}, 1},
		{"0::/", map[string]string{"cpu.max": "50000 100000"}, 1},
		{"0::/", map[string]string{"cpu.max": "max 100000"}, 0},
		{"0::/a/b", map[string]string{"a/b/cpu.max": "800000 100000", "a/cpu.max": "250000 100000"}, 2},
		{"5:cpuset:/\n4:cpu,cpuacct:/docker/1", map[string]string{"cpu,cpuacct/cpu.cfs_quota_us": "300000", "cpu,cpuacct/cpu.cfs_period_us": "100000"}, 3},
		{"4:cpu:/", map[string]string{"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 0},
		{"", nil, 0},
	} {
		root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(c.groups + "\n")}}
		for name, text := range c.files {
			root["sys/fs/cgroup/"+name] = &fstest.MapFile{Data: []byte(text + "\n")}
		}
		if got := cgroupCPUs(root); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestIdleCPUs(t *testing.T) {
	for variables, want := range map[string]bool{
		"": false, "CPUS_ON_NODE=64 CPUS_PER_TASK=1": true, "CPUS_ON_NODE=2 CPUS_PER_TASK=1": false,
		"CPUS_ON_NODE=64 CPUS_PER_TASK=64": false, "CPUS_ON_NODE=64 STEP_NUM_TASKS=64": false,
	} {
		if setGrant(t, variables); strings.Contains(IdleCPUs(1), "--cpus-per-task=64") != want {
			t.Errorf("%q: got %q", variables, IdleCPUs(1))
		}
	}
}
