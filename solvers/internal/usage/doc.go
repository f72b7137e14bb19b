// Package usage reads the process's CPU time and peak memory from the system.
package usage
