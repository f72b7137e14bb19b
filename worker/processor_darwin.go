package worker

import "syscall"

func processor() string {
	name, _ := syscall.Sysctl("machdep.cpu.brand_string") // an unknown processor is no reason not to work
	return name
}
