package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/schedlab/schedlab/internal/archive"
	"github.com/schedlab/schedlab/internal/calendar"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/schedulefile"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/solvers"
)

type checkFlags struct {
	input     instanceFlags
	reading   schedulefile.Options
	objective *schedulefile.Figure
}

func (a *app) checkCommand() *cobra.Command {
	var f checkFlags
	command := &cobra.Command{
		Use:   "check {INSTANCE SCHEDULE | DIR}",
		Short: "Verify a schedule, or a whole results folder",
		Long: `Check verifies a schedule for an instance, and prints its objective or what is wrong.
SCHEDULE is what solve writes, a JSON list of slots, a table with the columns job,
machine, start and end, or just an order of jobs; - is standard input. Starts and
ends may be dates if the instance has dates.
Given a results folder or an archive, it verifies every stored schedule and its figures again.
It exits 0 if all holds, 1 for an infeasible schedule or a wrong claim, 2 for bad input.`,
		Example: `  schedlab check instance.json result.json
  schedlab check jobs.csv plan.csv --problem weighted-tardiness --objective 913
  echo 3 1 2 | schedlab check instance.json -
  schedlab check results/wu`,
		Args: func(command *cobra.Command, args []string) error {
			if len(args) == 1 {
				return nil
			}
			return needs("an instance file and a schedule, or a results folder", "a schedule")(command, args)
		},
		ValidArgsFunction: arguments(anyFile, anyFile),
		RunE: func(command *cobra.Command, args []string) error {
			defer exitOnInterrupt(command.Context())()
			if len(args) == 2 {
				return a.check(args[0], args[1], &f)
			}
			if isFile(args[0]) && !isSpecFile(args[0]) && !archive.Is(args[0]) {
				return usagef("%s is a file; name a schedule after it, or name a results folder", args[0])
			}
			var given []string
			command.LocalFlags().VisitAll(func(flag *pflag.Flag) {
				if flag.Changed {
					given = append(given, "--"+flag.Name)
				}
			})
			if len(given) > 0 {
				return usagef("a results folder is checked as it is stored; leave out %s, or name an instance and a schedule", strings.Join(given, " and "))
			}
			return a.checkFolder(args[0])
		},
	}
	f.input.register(a, command)
	flags := command.Flags()
	flags.Func("objective", "the `value` that is claimed for the schedule (default the one in its JSON, if any)", func(text string) (err error) {
		f.objective, err = schedulefile.ParseFigure(text)
		return err
	})
	flags.StringVar(&f.reading.JobsBy, "jobs-by", "", "`how` the schedule refers to jobs: name, number (from 1) or index (from 0) (default by the file)")
	completeFlag(command, "jobs-by", words(schedulefile.JobReadings()...))
	return command
}

func (f *checkFlags) validate(instancePath, schedulePath string) (err error) {
	if f.reading.DateOrder, err = calendar.ParseOrder(f.input.dateOrder); err != nil {
		return usagef("--date-order: %w", err)
	}
	switch {
	case instancePath == "-" && schedulePath == "-":
		return usagef("only one of the instance and the schedule can come from standard input")
	case f.reading.JobsBy != "":
		f.reading.JobsBy, err = choose("jobs-by", f.reading.JobsBy, schedulefile.JobReadings())
	}
	return err
}

func (a *app) check(instancePath, path string, f *checkFlags) error {
	if err := f.validate(instancePath, path); err != nil {
		return err
	}
	problem, in, err := f.input.read(a, instancePath)
	if err != nil {
		return a.maybeSwapped(instancePath, path, f, err)
	}
	path, data, err := readInput(path)
	if err != nil {
		return usage(err)
	}
	subject := f.input.subject(problem, in)
	claim, err := schedulefile.Read(path, data, subject, f.reading)
	// These bypass the log, whose level must not hide how a file was understood.
	for _, note := range claim.Notes {
		fmt.Fprintf(os.Stderr, "%s: %s\n", path, note)
	}
	var score solvers.Score
	if err == nil {
		score, err = claim.Verify()
	}
	if _, infeasible := errors.AsType[schedulefile.InfeasibleError](err); infeasible {
		return fmt.Errorf("infeasible: %w", err)
	} else if err != nil {
		return a.maybeSwapped(instancePath, path, f, err)
	}
	claim.Objective = cmp.Or(f.objective, claim.Objective)
	remark, wrong := claim.Judge(score.Objective)
	return errors.Join(wrong, writeTo("", func(w io.Writer) error {
		table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
		writeSubject(table, subject)
		writeScore(table, problem, score)
		fmt.Fprintf(table, "status\tfeasible%s\n", remark)
		return table.Flush()
	}))
}

// maybeSwapped adds a hint to an error if the two files can be read the other way round.
func (a *app) maybeSwapped(first, second string, f *checkFlags, cause error) error {
	if !isFile(first) || !isFile(second) {
		return usage(cause)
	}
	quiet := *a
	quiet.level = hclog.Off
	problem, in, err := f.input.read(&quiet, second)
	if err != nil {
		return usage(cause)
	}
	data, err := os.ReadFile(first)
	if err == nil {
		_, err = schedulefile.Read(first, data, f.input.subject(problem, in), f.reading)
	}
	if err != nil {
		return usage(cause)
	}
	return usagef("%w\nThe instance comes first; did you mean %s %s?", cause, second, first)
}

// checkFolder verifies the results of a folder's latest spec.
func (a *app) checkFolder(dir string) error {
	return a.withResults(dir, func(reader *store.Reader, results *report.Results) error {
		source, err := a.instancesOf(reader, results.Plan())
		if err != nil {
			return err
		}
		found, err := results.Verify(source.problem, source.instance)
		if err != nil {
			return err
		}
		if found.Wrong+results.Faults() > 0 {
			err = fmt.Errorf("%s has %s and %s", dir, literal.Plural(found.Wrong, "wrong schedule"), literal.Plural(results.Faults(), "contradiction"))
		}
		return errors.Join(err, writeTo("", func(w io.Writer) error { return writeVerification(w, results, found) }))
	})
}

func writeVerification(w io.Writer, results *report.Results, found report.Verification) error {
	for _, text := range found.Texts {
		fmt.Fprintln(w, text)
	}
	if more := found.Wrong + results.Faults() - len(found.Texts); more > 0 {
		fmt.Fprintf(w, "And %s more.\n", literal.Count(more))
	}
	if len(found.Texts) > 0 {
		fmt.Fprintln(w)
	}
	progress := results.Progress()
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "verified\t%s: feasible, with the stored objective and measures\n", literal.Plural(found.Schedules-found.Wrong, "schedule"))
	fmt.Fprintf(table, "wrong\t%s\n", literal.Count(found.Wrong))
	fmt.Fprintf(table, "contradictions\t%s of a bound or an optimum\n", literal.Count(results.Faults()))
	if without := progress.Tasks - found.Schedules; without > 0 {
		proofs := ""
		if progress.Infeasible > 0 {
			proofs = ", " + literal.Count(progress.Infeasible) + " proved that there is none"
		}
		fmt.Fprintf(table, "no schedule\t%s: %s pending, %s failed, %s found none%s\n",
			literal.Plural(without, "task"), literal.Count(progress.Pending), literal.Count(progress.Failed), literal.Count(progress.None), proofs)
	}
	if progress.Others > 0 {
		fmt.Fprintf(table, "not checked\t%s of earlier specs\n", literal.Plural(progress.Others, "result"))
	}
	return table.Flush()
}
