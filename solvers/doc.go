// Package solvers is schedlab's vocabulary: problems, instances, schedules,
// solvers and their limits.
//
// [Problem.Solve] is the one way to run a solver. It applies the limits,
// measures the run, and passes the schedule through the problem's checker
// before anybody sees an objective.
//
// In Go, jobs and machines count from 0. In files and messages they count from 1.
//
// The structs of this module may gain fields, whose zero values change nothing. Write
// their literals with field names, as go vet asks, and do not compare them with ==.
package solvers
