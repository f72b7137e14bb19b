package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/schedlab/schedlab/internal/nearest"
	"github.com/schedlab/schedlab/internal/plaintext"
	"github.com/schedlab/schedlab/internal/resolve"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers"
)

const (
	defaultInstances = 10
	defaultTimeLimit = 60 * time.Second
	maxNameLength    = 100
)

// quickKeys lists the top-level keys that a quick section may override.
func quickKeys() []string {
	return slices.Concat([]string{"name", "summary", "seed", "grid", "files", "instances"}, budgetKeys(), []string{"solvers", "tables", "comparisons", "effects", "plots"})
}

// A draft is a plan whose cells are not yet written out.
type draft struct {
	study.Plan
	space     *space
	fileNotes []study.Note
	// full is the draft that this one is the quick version of, or nil.
	full *draft
}

func (d *draft) note(warning bool, format string, args ...any) {
	if note := (study.Note{Warning: warning, Text: fmt.Sprintf(format, args...)}); !slices.Contains(d.Notes, note) {
		d.Notes = append(slices.Clip(d.Notes), note)
	}
}

func parseSpec(file string, data []byte, problems []*solvers.Problem, quick bool) (*study.Plan, error) {
	text, err := plaintext.DecodeLoosely(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	root, err := yamltree.Parse(string(text))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	if root == nil {
		return nil, fmt.Errorf("%s: the spec is empty; it needs at least problem and solvers", file)
	}
	r := &reader{file: file, dir: filepath.Dir(file)}
	top := r.fields(root, words(append(quickKeys(), "problem", "published", "quick")...))
	var problem resolve.Problem
	if n := top["problem"]; n != nil && n.Kind == yamltree.Map {
		if problem, err = resolve.InSpec(problems, file, text); err != nil {
			return nil, errors.Join(r.err(), err)
		}
	} else {
		problem = parsed(r, n, problem, func(word string) (resolve.Problem, error) { return resolve.Word(problems, word, r.dir) })
	}
	r.problem, r.definition = problem.Problem, problem.Definition
	if top["problem"] == nil && root.Kind == yamltree.Map {
		var ids []string
		for _, p := range problems {
			ids = append(ids, p.ID)
		}
		r.fail(root, "the key problem is missing; %s", nearest.Hint("", ids))
	}
	if r.problem == nil {
		return nil, r.err()
	}

	r.publishes = top["published"] != nil
	chosen := r.draft(root, top, nil)
	overrides := r.fields(top["quick"], words(quickKeys()...))
	// The quick version inherits the full one's mistakes, so it waits until there are none.
	if top["quick"] != nil && len(r.mistakes) == 0 {
		r.sentBytes = 0 // only one of the two versions runs
		if small := r.draft(top["quick"], r.override(top, overrides), chosen); quick {
			chosen = small
		}
	}
	r.published(top["published"], chosen)
	if err := r.err(); err != nil {
		return nil, err
	}
	if quick && top["quick"] == nil {
		return nil, fmt.Errorf("%s: --quick needs a quick section in the spec, such as quick: {instances: 2}", file)
	}
	plan := chosen.Plan
	plan.Source, plan.Quick, plan.Cells = string(text), quick, chosen.space.cells()
	return &plan, nil
}

// override applies a quick section: to the grid key by key, and to the rest whole.
func (r *reader) override(top, overrides fields) fields {
	merged := maps.Clone(top)
	if overrides["grid"] != nil {
		delete(merged, "files")
	}
	if overrides["files"] != nil {
		delete(merged, "grid")
	}
	maps.Copy(merged, overrides)
	if quick := overrides["grid"]; quick != nil {
		keys := r.fields(top["grid"], r.problem.Grid)
		maps.Copy(keys, r.fields(quick, r.problem.Grid))
		grid := &node{Kind: yamltree.Map, Line: quick.Line, Path: quick.Path}
		for name, value := range keys {
			grid.Pairs = append(grid.Pairs, yamltree.Pair{Key: &node{Text: name}, Value: value})
		}
		merged["grid"] = grid
	}
	return merged
}

func (r *reader) draft(at *node, top fields, full *draft) *draft {
	d := &draft{full: full, Plan: study.Plan{
		Name:       parsed(r, top["name"], defaultName(r.file), checkName),
		Problem:    r.problem.ID,
		Definition: r.definition,
		Seed:       parsed(r, top["seed"], 1, parseSeed),
		Measures:   r.problem.Measures,
	}}
	d.Summary = r.text(top["summary"])
	instances := r.integer(top["instances"], 1, maxTasks, defaultInstances)

	before := len(r.mistakes)
	switch files := top["files"]; {
	case files == nil:
		d.space = r.grid(at, top["grid"], instances)
	case full != nil && full.space.from == files:
		d.space, d.Notes = full.space, full.fileNotes
	default:
		d.space = r.files(files)
		d.fileNotes, r.notes = r.notes.summary(), fileNotes{}
		d.Notes = d.fileNotes
	}
	if top["files"] != nil && top["grid"] != nil {
		r.fail(top["files"], "instances come from grid or from files, not from both")
	}
	d.space.broken = len(r.mistakes) > before
	d.Keys = optionNames(d.space.keys)

	if top["solvers"] == nil {
		r.fail(at, "the key solvers is missing; %s", nearest.Hint("", r.problem.SolverNames()))
	}
	defaults := line{Entry: study.Entry{Runs: 1, Limits: solvers.Limits{Time: defaultTimeLimit}}}
	r.budget(d, top, &defaults)
	r.entries(d, top["solvers"], defaults)
	if len(r.mistakes) == 0 {
		r.checkTasks(d, cmp.Or(top["instances"], top["solvers"]))
	}
	r.tables(d, top["tables"])
	r.comparisons(d, top["comparisons"])
	r.effects(d, top["effects"])
	r.plots(d, top["plots"])
	return d
}

// checkTasks counts in floating point, which cannot overflow and is exact below the limit.
func (r *reader) checkTasks(d *draft, at *node) {
	tasks := 0.0
	for _, e := range d.Entries {
		tasks += d.space.instances(e.Only) * float64(e.Runs)
	}
	switch {
	case tasks == 0:
		r.fail(at, "no solver runs on any cell of the quick section")
	case tasks > maxTasks:
		r.fail(at, "the spec has %.0f tasks, and the limit is %d; use fewer cells, instances, runs or solvers", tasks, maxTasks)
	}
}

// parseSeed takes 1e3 and 1.0 too, but all 64 bits only from plain digits.
func parseSeed(text string) (uint64, error) {
	if seed, err := strconv.ParseUint(text, 10, 64); err == nil {
		return seed, nil
	}
	digits, err := solvers.Option{Kind: solvers.Integer, Range: solvers.AtLeast(0)}.Canonical(text)
	if err != nil {
		return 0, err
	}
	return strconv.ParseUint(digits, 10, 64)
}

var unsafeInName = regexp.MustCompile(`[^\p{L}\p{M}\p{N}_. +-]+`)

// safeName makes a folder's name that is valid everywhere, and neither hidden nor like a flag.
func safeName(name string) string {
	letters := []rune(unsafeInName.ReplaceAllString(name, "-"))
	return strings.Trim(string(letters[:min(len(letters), maxNameLength)]), ".- ")
}

func defaultName(file string) string {
	return cmp.Or(safeName(strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))), "experiment")
}

func checkName(name string) (string, error) {
	if name == "" || name != safeName(name) {
		return "", errors.New("names a folder, so use up to 100 letters, digits and _, with spaces, dots or hyphens only between them")
	}
	return name, nil
}
