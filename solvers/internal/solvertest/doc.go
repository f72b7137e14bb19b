// Package solvertest holds what the tests of every problem need: small random
// instances, optima by enumeration, the reference instances, and golden files.
package solvertest
