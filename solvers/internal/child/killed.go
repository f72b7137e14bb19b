package child

import (
	"errors"
	"slices"
	"syscall"
)

// ErrKilled says that a program was ended from outside, so that what it left is not its answer.
var ErrKilled = errors.New("was killed from outside")

// Killed reports whether the program ended by a signal that neither we nor a fault of its own raised.
func (e Exit) Killed() bool {
	status, known := e.State.Sys().(syscall.WaitStatus)
	if e.Stopped || !known {
		return false
	}
	signal := status.Signal()
	if !status.Signaled() {
		signal = syscall.Signal(status.ExitStatus() - 128) // as a shell or Java passes it on
	}
	return slices.Contains([]syscall.Signal{syscall.SIGHUP, syscall.SIGINT, syscall.SIGKILL, syscall.SIGTERM}, signal)
}
