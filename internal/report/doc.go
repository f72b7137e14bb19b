// Package report turns stored results into tables, progress and exported rows.
//
// [Load] joins a plan's tasks with their results. The figures are then computed once,
// into the format-neutral model of package sheet, which has one renderer a format.
// Every sum runs in the plan's order, so the order in which results were stored
// changes nothing.
package report
