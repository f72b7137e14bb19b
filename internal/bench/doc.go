// Package bench measures the figures of docs/performance.md on the built binary.
// It has no code besides its benchmarks, which "make bench" runs.
package bench
