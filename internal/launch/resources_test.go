package launch

import (
	"runtime"
	"strings"
	"testing"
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
	if _, most := memoryPerProcess(1); CPUs() != runtime.GOMAXPROCS(0) || most <= 0 || most >= 2_000_000_000<<20 {
		t.Errorf("got %d CPUs and %d bytes, which this machine does not have", CPUs(), most)
	}
}
