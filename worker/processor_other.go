//go:build !darwin

package worker

import (
	"cmp"
	"os"
)

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // Windows has the variable instead
	return cmp.Or(processorIn(string(info)), os.Getenv("PROCESSOR_IDENTIFIER"))
}
