package child

import (
	"os"
	"syscall"
)

func attributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func interrupt(*os.Process, bool) bool { return false }

// kill ends the program, which may be gone already. Its descendants are out of reach.
func kill(p *os.Process) { _ = p.Kill() }

func finalPeak(*os.ProcessState) int64 { return 0 }
