package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/schedlab/schedlab/coordinator"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
)

// dryRun shows a plan's size, and how much of it is stored. It changes nothing.
func dryRun(config coordinator.Config) error {
	plan := config.Plan
	stored, err := storedTasks(config.Dir)
	if err != nil {
		return err
	}
	tasks, done := make([]int, len(plan.Entries)), make([]int, len(plan.Entries))
	instances := 0
	for c := range plan.Cells {
		instances += plan.Cells[c].Count
		for e, entry := range plan.Entries {
			if entry.Only.Selects(&plan.Cells[c]) {
				tasks[e] += plan.Cells[c].Count * entry.Runs
			}
		}
	}
	all := plan.Tasks()
	if len(stored) > 0 {
		for _, task := range all.All() {
			if stored[task.ID] {
				done[task.Entry]++
			}
		}
	}
	return writeTo("", func(w io.Writer) error {
		fmt.Fprintf(w, "%s (%s): %s, %s, %s, %s\nResults go to %s.\n\n", plan.Name, plan.Problem,
			literal.Plural(len(plan.Cells), "cell"), literal.Plural(instances, "instance"), literal.Plural(all.Len(), "task"), literal.Plural(len(plan.Tables), "table"), config.Dir)
		table := tabwriter.NewWriter(w, 0, 0, 3, ' ', tabwriter.AlignRight)
		fmt.Fprintln(table, "solver\ttasks\tstored\tto run\ttime limit\t")
		for e, entry := range plan.Entries {
			left, limit := literal.Count(tasks[e]-done[e]), "none"
			if slices.Contains(config.Skip, entry.Label) {
				left = "skipped"
			}
			if entry.Limits.Time > 0 {
				limit = literal.Duration(entry.Limits.Time)
			}
			fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t\n", entry.Label, literal.Count(tasks[e]), literal.Count(done[e]), left, limit)
		}
		if err := table.Flush(); err != nil {
			return err
		}
		if entries := commandEntries(config); len(entries) > 0 {
			fmt.Fprintf(w, "\nThese commands need --%s:\n%s", allowCommandsFlag, listCommands(entries))
		}
		for _, note := range commandNotes(config) {
			fmt.Fprintln(w, note)
		}
		return nil
	})
}

func storedTasks(dir string) (map[study.ID]bool, error) {
	reader, err := store.Open(dir)
	if errors.Is(err, store.ErrNoStore) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	stored := map[study.ID]bool{}
	err = reader.Scan(func(r *store.Record) error {
		stored[r.ID] = true
		return nil
	})
	return stored, errors.Join(err, reader.Close())
}
