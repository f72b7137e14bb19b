// Package openfiles shares a process's file descriptors between its workers and its store.
package openfiles

import (
	"net"
	"syscall"
)

const (
	// reserve is for the store's journal, the live page and a call of Slurm.
	reserve = 12
	// base is what a coordinator holds before it has a worker.
	base = 12
	// perChild is a child process's handle, pipes and connection.
	perChild = 4
)

// Children returns how many worker or ssh processes the limit has room for.
func Children() int { return max(1, (Limit()-reserve-base)/perChild) }

// InReserve reports whether a connection has a descriptor that must stay free. Unix gives out the
// lowest free number, so all the others are then in use, whoever holds them.
func InReserve(conn net.Conn) (reserved bool) {
	if socket, ok := conn.(syscall.Conn); ok {
		if raw, err := socket.SyscallConn(); err == nil {
			_ = raw.Control(func(fd uintptr) { reserved = fd >= uintptr(max(0, Limit()-reserve)) }) // fails only once it is closed
		}
	}
	return reserved
}
