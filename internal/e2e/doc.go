// Package e2e tests schedlab as its users meet it: real processes that talk gRPC and
// write SQLite. It has no code besides its tests.
package e2e
