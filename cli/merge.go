package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/experiments"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/merge"
	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/resolve"
	"github.com/schedlab/schedlab/internal/staging"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
)

const (
	differencesFile = "differences.txt"
	mostDifferences = 20 // on the terminal
)

func (a *app) mergeCommand() *cobra.Command {
	var out, spec string
	command := &cobra.Command{
		Use:   "merge DIR DIR... --out DIR",
		Short: "Unite results folders or archives of one problem",
		Long: `Merge makes a results folder of several, which it leaves as they are. Equal tasks count
once, with the first source's result, and those that should agree but differ are named.
The report covers all the sources' instances and solvers, unless --spec chooses.`,
		Example: `  schedlab merge results/mine from-ann study.zip --out results/all
  schedlab merge cluster-a cluster-b --spec study.yaml --out results/study`,
		Args: func(_ *cobra.Command, args []string) error {
			switch {
			case len(args) == 0 || len(args) == 1 && spec == "":
				return errors.New("merge needs two or more results folders or archives")
			case out == "":
				return errors.New("merge needs --out, the folder to make")
			}
			return nil
		},
		ValidArgsFunction: anyFile,
		RunE:              func(command *cobra.Command, args []string) error { return a.merge(command.Context(), args, out, spec) },
	}
	command.Flags().StringVarP(&out, "out", "o", "", "the results `folder` to make")
	command.Flags().StringVar(&spec, "spec", "", "the `spec` whose tasks and tables the report shows (default all of the sources')")
	completeFlag(command, "out", anyFolder)
	completeFlag(command, "spec", a.specs())
	return command
}

func (a *app) merge(ctx context.Context, paths []string, out, spec string) error {
	if err := checkMergeFolder(out, paths); err != nil {
		return err
	}
	var sources []merge.Source
	for _, path := range paths {
		reader, err := a.openResults(path, store.OpenUnchanged)
		if err != nil {
			return err
		}
		defer reader.Close() //nolint:errcheck // only read
		plan, err := reader.Plan()
		if err == nil {
			err = errors.Join(plan.Check(), reader.Fill(plan))
		}
		if err != nil {
			return usagef("%s: %w", path, err)
		}
		sources = append(sources, merge.Source{Path: path, Reader: reader, Plan: plan})
		if err := merge.SameProblem(sources[0], sources[len(sources)-1]); err != nil {
			return usage(err)
		}
	}
	plan, err := a.mergedPlan(sources, spec)
	if err != nil {
		return usage(err)
	}
	for _, note := range plan.Notes {
		a.noteOrWarn(note.Text, note.Warning)
	}
	var account merge.Account
	var faults []string
	err = staging.Make(out, func(dir string) (_ string, err error) {
		if account, err = merge.Write(ctx, dir, sources, plan); err == nil {
			faults, err = a.reportMerged(dir, out, plan)
		}
		return dir, cmp.Or(err, context.Cause(ctx))
	})
	if errors.Is(err, merge.ErrNoResult) {
		return usagef("%s: %w; a task needs the same instance, seed, solver, options and limits", cmp.Or(spec, plan.Name), err)
	} else if err != nil {
		return err
	}
	return a.printAccount(out, plan, account, faults)
}

func checkMergeFolder(out string, sources []string) error {
	if entries, err := os.ReadDir(out); len(entries) > 0 || err != nil && isFile(out) {
		return usagef("--out %s exists, and merge overwrites nothing; choose another folder, and name this one as a source if its results belong in it", out)
	}
	if endingOf(out) == ".zip" {
		return usagef("--out names a folder, not an archive such as %s; archive then packs it", out)
	}
	for _, source := range sources {
		outer, _ := os.Stat(source) // opening it reports the error
		for dir, _ := filepath.Abs(out); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
			if info, err := os.Stat(dir); err == nil && os.SameFile(info, outer) {
				return usagef("--out %s lies in the source %s, which is never changed; choose a folder outside it", out, source)
			}
		}
	}
	return checkOutFolder(out, "report -o then writes the tables to a file")
}

func (a *app) mergedPlan(sources []merge.Source, spec string) (*study.Plan, error) {
	if first := sources[0].Plan; spec == "" {
		problem, _ := resolve.Planned(a.problems, first.Problem, first.Definition) // results need none
		return merge.Plans(sources, problem)
	}
	plan, err := experiments.Load(spec, a.problems, false)
	if err != nil {
		return nil, a.notASpec(spec, err)
	}
	if !slices.ContainsFunc(sources, func(s merge.Source) bool { return !s.Plan.Quick }) {
		if quick, err := experiments.Load(spec, a.problems, true); err == nil {
			plan = quick
		}
	}
	var programs []study.Entry
	for _, s := range sources {
		stored, err := s.Reader.Programs()
		if err != nil {
			return nil, err
		}
		programs = append(programs, stored...)
	}
	for i := range plan.Entries {
		if e := &plan.Entries[i]; e.Version != "" {
			if err := e.Recall(programs); err != nil {
				return nil, fmt.Errorf("%s: solver %s: %w", spec, e.Label, err)
			}
		}
	}
	return plan, merge.SameProblem(sources[0], merge.Source{Path: spec, Plan: plan})
}

// reportMerged completes a folder that will be called out, and returns the contradictions between its tasks.
func (a *app) reportMerged(dir, out string, plan *study.Plan) (faults []string, err error) {
	if len(plan.Differences) > 0 {
		if err := writeNew(filepath.Join(dir, differencesFile), []byte(strings.Join(plan.Differences, "\n")+"\n")); err != nil {
			return nil, err
		}
	}
	err = a.withStore(dir, func(reader *store.Reader) error {
		results, err := report.Load(reader)
		if err != nil {
			return err
		}
		a.noteGaps(results)
		faults = results.FaultTexts
		return writeTo(filepath.Join(dir, "report.html"), a.page(out, reader, results))
	})
	return faults, err
}

func (a *app) printAccount(out string, plan *study.Plan, account merge.Account, faults []string) error {
	fmt.Printf("%s has %s, and leaves out %s of equal tasks.\nSolvers: %s\n", out, literal.Plural(account.Results, "result"),
		literal.Plural(account.Repeats, "repeat"), literal.Some(plan.Labels(), 12))
	if n := len(account.Differences); n > 0 {
		a.warn(fmt.Sprintf("%s should agree but differ; the first result counts, and %s lists them", literal.Plural(n, "equal task"), filepath.Join(out, differencesFile)))
	}
	for _, line := range slices.Concat(account.Differences[:min(len(account.Differences), mostDifferences)], faults) {
		fmt.Println("  " + literal.Printable(line))
	}
	a.note(fmt.Sprintf("%s prints its tables, and the full report is %s", a.line("report", out), filepath.Join(out, "report.html")))
	if account.Contradictions+len(faults) > 0 {
		return errors.New("the sources' results contradict a proof, a bound or a published optimum")
	}
	return nil
}
