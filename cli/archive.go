package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/coordinator"
	"github.com/schedlab/schedlab/internal/archive"
	"github.com/schedlab/schedlab/internal/dataset"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/resolve"
	"github.com/schedlab/schedlab/internal/staging"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/wire"
)

func (a *app) archiveCommand() *cobra.Command {
	var out string
	command := &cobra.Command{
		Use:   "archive DIR -o FILE.zip",
		Short: "Pack an experiment as a journal's supplement",
		Long: `Archive writes one zip file with the results of the folder's latest spec, the spec,
the problem, the instances, your programs as they ran, versions, the report, a CSV file,
checksums, and a page on how to repeat it. It holds no secret.

Every command that reads a results folder reads an archive, and run repeats its experiment.`,
		Example: `  schedlab archive results/study -o study.zip
  schedlab run study.zip --out again`,
		Args:              needs(folderArgument),
		ValidArgsFunction: arguments(anyFolder),
		RunE: func(command *cobra.Command, args []string) error {
			from, _ := os.Stat(args[0]) // opening it reports the error
			switch to, err := os.Stat(out); {
			case endingOf(out) != ".zip":
				return usagef("archive needs -o and a file that ends in .zip, such as study.zip")
			case err == nil && (to.IsDir() || os.SameFile(from, to)):
				return usagef("-o %s is a folder, or the source itself; choose another name", out)
			}
			reader, err := a.openResults(args[0], store.OpenUnchanged)
			if err != nil {
				return err
			}
			defer reader.Close() //nolint:errcheck // only read
			return a.archive(command.Context(), reader, args[0], out)
		},
	}
	command.Flags().StringVarP(&out, "out", "o", "", "the zip `file` to write")
	return command
}

func (a *app) archive(ctx context.Context, source *store.Reader, from, out string) error {
	var secrets []string
	if join, err := wire.ReadJoin(filepath.Join(from, wire.JoinName)); err == nil {
		secrets = append(secrets, join.Token)
	}
	// Release 1.0.0 stored no programs. A spec's folder is most often one of these.
	folders := []string{".", filepath.Join(from, "..", ".."), filepath.Join(from, "..")}
	var done, faults int
	err := staging.Make(out, func(dir string) (string, error) {
		plan, err := archive.Extract(ctx, source, dir, folders, secrets)
		if err != nil {
			return "", err
		}
		for _, note := range plan.Notes {
			a.noteOrWarn(note.Text, note.Warning)
		}
		path := filepath.Join(dir, "archive.zip")
		if err := a.withStore(dir, func(reader *store.Reader) error {
			results, err := report.Load(reader)
			if err != nil {
				return err
			}
			a.noteGaps(results)
			done, faults = results.Progress().Done, results.Faults()
			files, err := a.supplement(filepath.Base(out), reader, results, plan)
			if err != nil {
				return err
			}
			file, err := os.Create(path)
			if err != nil {
				return err
			}
			return errors.Join(archive.Write(ctx, file, dir, plan, a.name, filepath.Base(out), files), file.Sync(), file.Close())
		}); err != nil {
			return "", err
		}
		// What cannot be read again is of no use to a journal.
		written, err := archive.Open(path)
		if err != nil {
			return "", err
		}
		return path, written.Close()
	})
	if err != nil {
		return err
	}
	fmt.Printf("%s has %s; its README.md says how to repeat them.\n", out, literal.Plural(done, "result"))
	return contradictions(faults)
}

// supplement returns the files of an archive that are computed from its store.
func (a *app) supplement(name string, reader *store.Reader, results *report.Results, plan *study.Plan) ([]archive.File, error) {
	source, err := a.instancesOf(reader, plan)
	if err != nil {
		return nil, err
	}
	var origins []store.Origin
	for _, c := range results.Contributions() {
		origins = append(origins, c.Origin)
	}
	return []archive.File{
		{Name: "report.html", About: "the report, for any browser", Write: a.page(name, reader, results)},
		{Name: "results.csv", About: "one row for each result", Write: func(w io.Writer) error { return results.Export(w, "csv", nil, false) }},
		{Name: "instances.jsonl", About: "every instance, with its cell and number", Write: dataset.New(source.problem, plan, "json", true).Stream},
		archive.Versions(plan, origins),
	}, nil
}

// archivedPlan returns the plan that repeats an archive's experiment with this build's solvers.
func (a *app) archivedPlan(path string, quick bool) (*study.Plan, error) {
	opened, err := archive.Open(path)
	if err != nil {
		return nil, err
	}
	plan, err := opened.Repeat()
	if err := errors.Join(err, opened.Close()); err != nil {
		return nil, err
	}
	if quick && !plan.Quick {
		return nil, fmt.Errorf("%s is repeated as it was run; leave out --quick", path)
	}
	problem, err := resolve.Planned(a.problems, plan.Problem, plan.Definition)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; use the program that made it", path, err)
	}
	for i := range plan.Entries {
		e := &plan.Entries[i]
		if e.Command != nil {
			continue
		}
		solver, err := problem.Solver(e.Solver)
		if err != nil {
			return nil, fmt.Errorf("%s: %w; use the program that made it", path, err)
		}
		if solver.Revision != e.Revision {
			a.warn(fmt.Sprintf("%s: the archive has revision %d, and this build runs revision %d, whose answers may differ", e.Label, e.Revision, solver.Revision))
			e.Revision = solver.Revision
		}
	}
	return plan, nil
}

// installPrograms unpacks an archive's programs in the results folder, and has the run skip those that it lacks.
func (a *app) installPrograms(config *coordinator.Config, dryRun bool) error {
	skip, err := archive.Install(config.Plan, config.Dir, dryRun)
	for _, note := range config.Plan.Notes {
		a.noteOrWarn(note.Text, note.Warning)
	}
	config.Skip = append(config.Skip, skip...)
	config.Rerun = slices.DeleteFunc(config.Rerun, func(label string) bool { return slices.Contains(skip, label) })
	return err
}
