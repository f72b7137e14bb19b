package cli

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

func (a *app) generateCommand() *cobra.Command {
	var cells cellFlags
	var dir, format string
	var labelled bool
	command := &cobra.Command{
		Use:   "generate PROBLEM|SPEC",
		Short: "Write the instances of a cell, a spec or a paper",
		Long: `Generate writes exactly the instances that run uses: one line of JSON each on standard
output, or one file each in a folder. After a problem, --grid gives the cell's values.
After a spec or a paper, it picks some of the cells.`,
		Example: `  schedlab generate learning --grid n=20 --grid lambda=3 --instances 5 --seed 7
  schedlab generate wu --grid n=12 --labelled > wu-12.jsonl
  schedlab generate study.yaml --out instances --format csv`,
		Args:              needs("a problem, a paper or a spec's file"),
		ValidArgsFunction: arguments(a.specs(a.problemIDs()...)),
		RunE: func(command *cobra.Command, args []string) error {
			defer dieOnInterrupt(command.Context())()
			format, err := choose("format", format, []string{"json", "csv"})
			switch {
			case err != nil:
				return err
			case format == "csv" && dir == "":
				return usagef("a CSV file holds one instance; name a folder for them with --out")
			case format == "csv" && labelled:
				return usagef("--labelled is for JSON; a CSV file's name says which instance it holds")
			}
			if err := checkOutFolder(dir, "for one file, leave it out and redirect standard output"); err != nil {
				return err
			}
			cells.drawing = command.Flags().Changed("instances") || command.Flags().Changed("seed")
			problem, plan, err := cells.plan(a, args[0])
			if err != nil {
				return usage(err)
			}
			g := generator{problem, plan, plan.Tasks(), format, labelled}
			if dir == "" {
				return writeTo("", g.stream)
			}
			written, err := g.fill(dir)
			if err == nil {
				a.note(fmt.Sprintf("wrote %s to %s", literal.Plural(written, "instance"), dir))
			}
			return err
		},
	}
	cells.register(command)
	flags := command.Flags()
	flags.StringVarP(&dir, "out", "o", "", "write one file for each instance to this `folder`")
	flags.StringVar(&format, "format", "json", "the files' `format`: json or csv")
	flags.BoolVar(&labelled, "labelled", false, "wrap each instance in an object that gives its cell and number")
	completeFlag(command, "out", anyFolder)
	completeFlag(command, "format", words("json", "csv"))
	completeFlag(command, "grid", func(command *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if problem, err := setting.Problem(a.problems, strings.Join(args, "")); err == nil {
			return words(optionKeys(problem.Grid)...)(command, args, typed)
		}
		return a.ofPlan(gridKeys)(command, args, typed)
	})
	return command
}

// A generator writes a plan's instances.
type generator struct {
	problem  *solvers.Problem
	plan     *study.Plan
	tasks    *study.Tasks
	format   string
	labelled bool
}

func (g *generator) write(w io.Writer, c, i int) error {
	in, err := g.tasks.Instance(g.problem, c, i)
	if err != nil {
		return usage(err)
	}
	if g.format == "csv" {
		return jobfile.WriteCSV(w, g.problem, in)
	}
	line, err := jobfile.Marshal(g.problem, in)
	if err != nil {
		return err
	}
	if !g.labelled {
		_, err = w.Write(append(line, '\n'))
		return err
	}
	cell := &g.plan.Cells[c]
	var optimum *float64
	if cell.Given != nil {
		optimum = cell.Given[i].Known
	}
	return json.NewEncoder(w).Encode(struct {
		Cell     solvers.Values  `json:"cell"`
		Number   int             `json:"number"`
		Optimum  *float64        `json:"optimum,omitempty"`
		Instance json.RawMessage `json:"instance"`
	}{cell.Values, i + 1, optimum, line})
}

func (g *generator) stream(w io.Writer) error {
	for c := range g.plan.Cells {
		for i := range g.plan.Cells[c].Count {
			if err := g.write(w, c, i); err != nil {
				return err
			}
		}
	}
	return nil
}

func (g *generator) fill(dir string) (written int, err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return 0, usagef("--out: %w", err)
	}
	var data bytes.Buffer
	for c, stem := range g.stems() {
		instances := g.plan.Cells[c].Count
		for i := range instances {
			data.Reset()
			if err := g.write(&data, c, i); err != nil {
				return written, err
			}
			name := fmt.Sprintf("%s_%0*d.%s", stem, max(len(strconv.Itoa(instances)), 3), i+1, g.format)
			if err := publish(filepath.Join(dir, name), data.Bytes()); err != nil {
				return written, err
			}
			written++
		}
	}
	return written, nil
}

// publish takes a file that is there already only if it is the same, so that the
// command can be repeated but cannot replace published instances.
func publish(path string, data []byte) error {
	err := writeNew(path, data)
	if !errors.Is(err, fs.ErrExist) {
		return err
	}
	if old, err := os.ReadFile(path); err != nil || bytes.Equal(old, data) {
		return usage(err)
	}
	return usagef("%s exists with other content, and is not overwritten; choose another folder", path)
}

var unsafeInStem = regexp.MustCompile(`[^\p{L}\p{M}\p{N}.+-]+`)

// stems names each cell's files after its values, in characters that need no quotes.
func (g *generator) stems() []string {
	const longest = 200 // bytes; file systems take 255
	safe := func(text string) string { return strings.Trim(unsafeInStem.ReplaceAllString(text, "-"), "-") }
	stems, uses := make([]string, len(g.plan.Cells)), map[string]int{}
	for c, cell := range g.plan.Cells {
		stem := cmp.Or(safe(g.plan.Name), "instance")
		for _, key := range g.plan.Keys {
			value := strings.NewReplacer(",", "+", "]", "", ")", "").Replace(cell.Values[key])
			stem += "_" + safe(key) + "=" + unsafeInStem.ReplaceAllString(strings.TrimPrefix(value, "["), "-")
		}
		stem = strings.ToValidUTF8(stem[:min(len(stem), longest)], "")
		// Some file systems ignore case. No stem has a ~ of its own.
		folded := strings.ToLower(stem)
		if uses[folded]++; uses[folded] > 1 {
			stem += "~" + strconv.Itoa(uses[folded])
		}
		stems[c] = stem
	}
	return stems
}
