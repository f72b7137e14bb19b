// Package experiments reads and validates a spec, and holds the papers' specs.
//
// [Load] gives a plan, to hand to a coordinator. What a plan holds is no part of the API.
package experiments
