package usage

import (
	"os"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// CPUOf returns the CPU time so far of another process and of the children that it has waited for,
// and reports false if the process is gone.
func CPUOf(pid int) (time.Duration, bool) {
	// This is the clock of clock_getcpuclockid(3). The figures in /proc count only in ticks.
	const scheduled, tick = 2, 10 * time.Millisecond
	var own unix.Timespec
	stat, err := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	if err != nil || unix.ClockGettime(int32(^pid<<3|scheduled), &own) != nil {
		return 0, false
	}
	cpu := time.Duration(own.Nano())
	// After the name, which may hold anything, cutime and cstime are the 14th and 15th fields.
	if fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:])); len(fields) > 14 {
		for _, field := range fields[13:15] {
			ticks, _ := strconv.ParseInt(field, 10, 64)
			cpu += time.Duration(ticks) * tick
		}
	}
	return cpu, true
}
