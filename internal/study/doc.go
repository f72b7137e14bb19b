// Package study is the plan of an experiment as plain data: its cells, solvers and tables,
// and the tasks that they expand to, each with its identity.
//
// The store keeps a plan as JSON and finds results by identity. So the JSON names and what
// goes into an identity are part of the store's format: add to them, but change nothing.
package study
