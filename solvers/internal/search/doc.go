// Package search holds the heuristic search methods, each written once. A solver
// is a short configuration of them.
//
// [GA] works on any genome that is a slice. [Descent], [Annealing], [Threshold]
// and [Tabu] work on any [Solution]. All of them minimise, count each candidate
// as one node of the budget, and stop when the budget says so. A count of steps or
// generations that is [Unlimited] leaves the end to the budget alone.
package search
