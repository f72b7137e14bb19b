package usage

import (
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
)

// ResetPeak starts a new measurement of peak memory, and reports whether this
// system can do that. The kernel's mark lasts for the life of a process and Go keeps
// its heap, so without a reset each task would inherit the largest before it.
func ResetPeak() bool {
	if runtime.GOOS != "linux" {
		return false
	}
	debug.FreeOSMemory()
	return os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) == nil
}

// Peak returns the most resident bytes since ResetPeak, or 0 if that is unknown.
func Peak() int64 { return peak("self") }

// PeakOf returns the most resident bytes so far of a running process, or 0 if that is unknown.
func PeakOf(pid int) int64 { return peak(strconv.Itoa(pid)) }

func peak(process string) int64 {
	status, err := os.ReadFile("/proc/" + process + "/status")
	if err != nil {
		return 0
	}
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	number, _, _ := strings.Cut(rest, "kB")
	kilobytes, _ := strconv.ParseInt(strings.TrimSpace(number), 10, 64)
	return kilobytes * 1024
}
