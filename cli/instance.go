package cli

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/calendar"
	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/internal/resolve"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/solvers"
)

// instanceFlags say how to read an instance from a file.
type instanceFlags struct {
	problem, format         string
	sheet, decimal          string
	origin, unit, dateOrder string
	jobs, instance          int
	columns, params, tables []string
	// calendar is set by read. It is nil if the times are plain numbers.
	calendar *calendar.Scale
}

func (f *instanceFlags) register(a *app, command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.problem, "problem", "", "the `problem`: an id, a problem file, or notation such as \"P3|rj|sum wjTj\" (default the one named, or the only one that fits)")
	flags.StringVar(&f.format, "input-format", "", "the instance's `format`: "+strings.Join(jobfile.Formats(), ", ")+" (default by content)")
	flags.StringArrayVar(&f.columns, "columns", nil, "a table's `columns` or JSON keys, by header, letter or number (p=Dauer,d=C) or all in turn (name,p,-,d)")
	flags.StringVar(&f.sheet, "sheet", "", "the `name` or number of a workbook's sheet (default the one that holds jobs)")
	flags.StringArrayVar(&f.tables, "table", nil, "a matrix of the instance, as `name=file` or name=sheet; may be repeated (default the sheet of its name)")
	flags.StringVar(&f.decimal, "decimal", "", "a table's decimal `mark`, point or comma (default by content)")
	flags.StringVar(&f.origin, "origin", "", "the date or clock `time` that is time zero, as 2027-03-01T08:00 or 08:00 (default the earliest release)")
	flags.StringVar(&f.unit, "unit", "", "the `unit` of time, such as hours (default the one that a header names, else minutes)")
	flags.StringVar(&f.dateOrder, "date-order", "", "the `order` in dates such as 3/1/2027: dmy, mdy or ymd (default what the dates prove)")
	flags.IntVar(&f.jobs, "n", 0, "the `number` of jobs in an instance; orlib-wt needs it")
	flags.IntVar(&f.instance, "instance", 0, "the `number`, from 1, of the instance, if the file holds several")
	flags.StringArrayVar(&f.params, "param", nil, "a parameter of the instance, or a field that all jobs share, as `key=value`; may be repeated")
	completeFlag(command, "problem", a.problemWords())
	completeFlag(command, "input-format", words(jobfile.Formats()...))
	completeFlag(command, "decimal", words("point", "comma"))
	completeFlag(command, "unit", words(calendar.UnitNames()...))
	completeFlag(command, "date-order", words(calendar.OrderNames()...))
	completeFlag(command, "param", a.ofProblem(func(p *solvers.Problem) (keys []string) {
		for _, param := range p.Params {
			keys = append(keys, param.Name+"=")
		}
		return keys
	}))
}

// read returns the one instance that the file and the flags name.
func (f *instanceFlags) read(a *app, path string) (*solvers.Problem, *solvers.Instance, error) {
	if f.jobs < 0 {
		return nil, nil, fmt.Errorf("--n %d: the number of jobs must be positive", f.jobs)
	}
	options := jobfile.Options{Problems: a.problems, Problem: f.problem, Format: f.format, Jobs: f.jobs, Params: map[string]float64{}}
	if f.problem != "" {
		problem, err := resolve.Word(a.problems, f.problem, "")
		if err != nil {
			return nil, nil, err
		}
		if options.Defined = problem.Definition != nil; options.Defined {
			options.Problems, options.Problem = append(slices.Clip(a.problems), problem.Problem), problem.ID
		}
	}
	options.Columns, options.Sheet, options.Decimal = strings.Join(f.columns, ","), f.sheet, f.decimal
	options.Notify = func(note jobfile.Note) { a.noteOrWarn(path+": "+note.Text, note.Warning) }
	options.Origin, options.Unit, options.DateOrder, options.Times = f.origin, f.unit, f.dateOrder, map[string]string{}
	given := map[string]bool{}
	for _, pair := range f.params {
		key, text, _ := strings.Cut(pair, "=")
		key, text = strings.TrimSpace(key), strings.TrimSpace(text)
		name := key
		if !options.Defined { // in formulas, Q and q may be two names
			name = strings.ToLower(key)
		}
		if given[name] {
			return nil, nil, fmt.Errorf("--param gives %s twice; an instance has one value of it", key)
		}
		given[name] = true
		switch x, err := strconv.ParseFloat(text, 64); {
		case err == nil:
			options.Params[key] = x
		case calendar.Resembles(text):
			options.Times[key] = text
		default:
			return nil, nil, fmt.Errorf("--param %s: write a name, = and a number, as in machines=3 or alpha=0.5, or a date, as in d=2027-03-01", pair)
		}
	}
	var err error
	if options.Tables, err = f.readTables(); err != nil {
		return nil, nil, err
	}
	path, data, err := readInput(path)
	if err != nil {
		return nil, nil, a.notAnInstance(path, err)
	}
	instances, err := jobfile.Records(path, data, options)
	if err != nil {
		return nil, nil, a.notAnInstance(path, err)
	}
	if f.instance < 0 || f.instance > len(instances) {
		return nil, nil, fmt.Errorf("--instance %d: the instances of %s are numbered 1 to %d", f.instance, path, len(instances))
	}
	if f.instance > 0 {
		instances = instances[f.instance-1 : f.instance]
	}
	if len(instances) > 1 {
		return nil, nil, fmt.Errorf("%s holds %d instances; pick one with --instance, or to solve them all, name the file under files: in a spec", path, len(instances))
	}
	f.calendar = instances[0].Calendar
	problem, err := setting.Problem(options.Problems, instances[0].Instance.Problem)
	return problem, instances[0].Instance, err
}

// readTables reads the files that --table names. What is no file may be a sheet.
func (f *instanceFlags) readTables() (map[string]jobfile.MatrixSource, error) {
	sources := map[string]jobfile.MatrixSource{}
	for _, pair := range f.tables {
		name, place, _ := strings.Cut(pair, "=")
		if _, twice := sources[name]; twice {
			return nil, fmt.Errorf("--table gives %s twice; an instance has one table of that name", name)
		}
		if name == "" || place == "" {
			return nil, fmt.Errorf("--table %s: write the table's name, = and a file or a sheet, as in s=setups.csv", pair)
		}
		source := jobfile.MatrixSource{Place: place}
		if info, err := os.Stat(place); err == nil && !info.IsDir() {
			if source.Data, err = os.ReadFile(place); err != nil {
				return nil, fmt.Errorf("--table: %w", err)
			}
		}
		sources[name] = source
	}
	return sources, nil
}

// readInput reads a file, or standard input for "-". The name is for messages.
func readInput(path string) (name string, data []byte, err error) {
	if path == "-" {
		data, err = io.ReadAll(os.Stdin)
		return "standard input", data, err
	}
	data, err = os.ReadFile(path)
	return path, data, err
}
