package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/coordinator"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
)

// recallVersions completes the entries that name an earlier version of a program, and has the run skip them.
func (a *app) recallVersions(config *coordinator.Config) error {
	plan := config.Plan
	if !slices.ContainsFunc(plan.Entries, func(e study.Entry) bool { return e.Version != "" }) {
		return nil
	}
	reader, err := store.Open(config.Dir)
	if errors.Is(err, store.ErrNoStore) {
		return usagef("the spec names a stored version of a program, but %s holds no results; give the folder that has them with --out", config.Dir)
	} else if err != nil {
		return err
	}
	programs, err := reader.Programs()
	if err := errors.Join(err, reader.Close()); err != nil {
		return err
	}
	for i := range plan.Entries {
		e := &plan.Entries[i]
		if e.Version == "" {
			continue
		}
		if err := e.Recall(programs); err != nil {
			return usagef("solver %s: %s: %w", e.Label, config.Dir, err)
		}
		config.Skip = append(config.Skip, e.Label)
		config.Rerun = slices.DeleteFunc(config.Rerun, func(label string) bool { return label == e.Label })
	}
	done, err := storedByEntry(config.Dir, plan)
	for e, tasks := range tasksByEntry(plan) {
		if entry := &plan.Entries[e]; err == nil && entry.Version != "" && done[e] < tasks {
			a.warn(fmt.Sprintf("%s: only %s of %s are stored, and an earlier version cannot be run; it needs the instances, seed, options, limits and trace that it had",
				entry.Label, literal.Count(done[e]), literal.Plural(tasks, "task")))
		}
	}
	return err
}

// versionLine is what a spec's solvers need in order to show an earlier version.
func versionLine(solver, version string) string {
	if strings.ContainsAny(solver, `,:#[]{}&*!|>'"%@`+"`") {
		solver = fmt.Sprintf("%q", solver)
	}
	return fmt.Sprintf("{name: %s, version: %s}", solver, version)
}

// writeVersions lists the stored versions of each program.
func writeVersions(w io.Writer, reader *store.Reader, plan *study.Plan) error {
	programs, err := reader.Programs()
	var listed []string
	for _, e := range programs {
		if slices.Contains(listed, e.Solver) {
			continue
		}
		listed = append(listed, e.Solver)
		fmt.Fprintf(w, "\nStored versions of %s, oldest first, as a spec names them:\n", e.Solver)
		for _, version := range study.Versions(programs, e.Solver) {
			remark := ""
			if slices.ContainsFunc(plan.Entries, func(now study.Entry) bool {
				return now.Solver == e.Solver && now.Command != nil && now.Version == "" && now.Command.Version() == version
			}) {
				remark = "  # last run"
			}
			fmt.Fprintf(w, "  - %s%s\n", versionLine(e.Solver, version), remark)
		}
	}
	return err
}
