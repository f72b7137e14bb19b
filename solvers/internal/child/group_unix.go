//go:build unix

package child

import (
	"os"
	"syscall"
)

// interrupt sends Ctrl-C or SIGTERM to the program's group, and reports whether it could.
func interrupt(p *os.Process, terminate bool) bool {
	if terminate {
		return syscall.Kill(-p.Pid, syscall.SIGTERM) == nil
	}
	return syscall.Kill(-p.Pid, syscall.SIGINT) == nil
}

// kill ends the program's group, which may be gone already.
func kill(p *os.Process) {
	_ = syscall.Kill(-p.Pid, syscall.SIGKILL)
	_ = p.Kill() // in case it has left its group
}
