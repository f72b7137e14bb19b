// Package architecture holds the tests that keep the tree as docs/architecture.md describes it.
package architecture
