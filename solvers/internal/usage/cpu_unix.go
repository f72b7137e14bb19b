//go:build unix

package usage

import (
	"syscall"
	"time"
)

// CountsChildren says that [CPU] includes child processes.
const CountsChildren = true

// CPU returns the user and system time of this process and of the children that
// it has waited for.
func CPU() time.Duration {
	var total int64
	for _, who := range [...]int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
		var u syscall.Rusage
		if syscall.Getrusage(who, &u) == nil {
			total += u.Utime.Nano() + u.Stime.Nano()
		}
	}
	return time.Duration(total)
}
