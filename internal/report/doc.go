// Package report turns stored results into tables, plots, a page and exported rows.
//
// [Load] joins a plan's tasks with their results, and all else is computed from those.
// Every sum runs in the plan's order, so the order in which results were stored
// changes nothing. The files' names begin with their job, and later jobs build on earlier ones:
//
//   - results: each task's result, each instance's reference, counts and contradictions
//   - table: the tables that a spec declares
//   - published: our figures beside a paper's
//   - comparison: statistical tests between solvers
//   - plots: the data and captions of the plots
//   - document, status: tables under a heading, in the format that was asked for
//   - page: what the HTML report says
//   - export, verify: a row for each task, and a second check of its schedule
//
// The packages sheet, plot and page draw what is computed here, and stats has the tests.
// They know nothing of plans or results. Package live follows a run in a browser.
package report
