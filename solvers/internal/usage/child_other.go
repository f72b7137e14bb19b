//go:build !linux

package usage

import "time"

// CPUOf reports false: only Linux shows the CPU time of a running process.
func CPUOf(int) (time.Duration, bool) { return 0, false }
