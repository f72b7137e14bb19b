package ssh

import "syscall"

// awayFromTerminal keeps Ctrl-C from ssh, whose tunnel must outlast the workers.
func awayFromTerminal() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}
