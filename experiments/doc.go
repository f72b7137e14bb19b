// Package experiments reads and validates a spec, resolves it into a [Plan], and
// expands the plan lazily into tasks. It also holds the papers' specs.
package experiments
