package study

import (
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/solvers"
)

// A Plan is a spec with every default, file and name resolved. It is plain data,
// and holds all that a task's identity depends on, so a stored plan finds its results
// without the spec's files and whatever has happened to the solvers since.
type Plan struct {
	Name    string `json:"name"`
	Summary string `json:"summary,omitempty"`
	Problem string `json:"problem"`
	// Definition is set if formulas define the problem. Problem is then a mere name.
	Definition *Definition `json:"definition,omitempty"`
	Seed       uint64      `json:"seed"`
	// Source is the spec's text, and Quick says that its quick overrides were applied.
	Source string `json:"source"`
	Quick  bool   `json:"quick,omitempty"`
	// Keys names the values that tell cells apart: grid keys in the problem's order,
	// or "file" and "n" for instances from files.
	Keys     []string          `json:"keys"`
	Cells    []Cell            `json:"cells"`
	Entries  []Entry           `json:"entries"`
	Tables   []Table           `json:"tables,omitempty"`
	Measures []solvers.Measure `json:"measures,omitempty"`
	// Comparisons, if there are any, replace those that a report makes by itself.
	Comparisons []Comparison `json:"comparisons,omitempty"`
	Effects     []Effect     `json:"effects,omitempty"`
	// Plots, if there are any, replace those that a report draws by itself.
	Plots []PlotSet `json:"plots,omitempty"`
	// Published holds a paper's figures for some of the tables. No task depends on it.
	Published []Published `json:"published,omitempty"`
	// Rivals were not run, and RivalsNote is the spec's remark on their figures.
	Rivals     []Rival `json:"rivals,omitempty"`
	RivalsNote string  `json:"rivals_note,omitempty"`
	// Differences name the equal tasks whose results differed in the folders that were merged.
	Differences []string `json:"differences,omitempty"`
	// Merged says that Source holds the texts of several specs, and is no spec itself.
	Merged bool `json:"merged,omitempty"`
	// Notes say how the spec's tables of jobs were read. They are not stored.
	Notes []Note `json:"-"`
}

// A Definition is a problem that is given by formulas.
type Definition struct {
	// Source is a problem file.
	Source string `json:"source"`
	// Model is the canonical text of what decides the results on an instance, and Generator of what
	// decides the instances. They stand for the problem in identities.
	Model     string `json:"model"`
	Generator string `json:"generator,omitempty"`
}

// Place names an instance of a cell for a reader, as in "n=12, a=1.1, instance 3".
func (p *Plan) Place(cell, instance int) string {
	var place strings.Builder
	for _, key := range p.Keys {
		place.WriteString(key + "=" + p.Cells[cell].Values[key] + ", ")
	}
	return place.String() + "instance " + strconv.Itoa(p.Cells[cell].Number(instance))
}

// SeedOr returns the seed of a cell or an entry if it has its own, and otherwise the plan's.
func (p *Plan) SeedOr(own *uint64) uint64 {
	if own != nil {
		return *own
	}
	return p.Seed
}

// Seeds lists the seeds in use, in rising order. Only a merged plan has several.
func (p *Plan) Seeds() []uint64 {
	seeds := []uint64{p.Seed}
	for c := range p.Cells {
		seeds = append(seeds, p.SeedOr(p.Cells[c].Seed))
	}
	for e := range p.Entries {
		seeds = append(seeds, p.SeedOr(p.Entries[e].Seed))
	}
	slices.Sort(seeds)
	return slices.Compact(seeds)
}

// A Cell is one point of the grid, or the instances of one size in one file.
type Cell struct {
	// Values holds a canonical value for each of the plan's keys.
	Values solvers.Values `json:"values"`
	// Recipe holds the values that are not at their defaults. Seeds derive from it.
	Recipe solvers.Values `json:"recipe,omitempty"`
	// Seed, in a merged plan, replaces the plan's for generated instances and the runs on them.
	Seed *uint64 `json:"seed,omitempty"`
	// Count is the number of instances.
	Count int `json:"count"`
	// Given holds Count instances if they come from a file.
	Given []Given `json:"given,omitempty"`
}

// Number returns the number by which users know the instance at an index.
func (c *Cell) Number(instance int) int {
	if instance < len(c.Given) && c.Given[instance].Number > 0 {
		return c.Given[instance].Number
	}
	return instance + 1
}

// Given is an instance that was read from a file.
type Given struct {
	// Digest is the hash of the instance's content.
	Digest ID `json:"digest"`
	// Number, if set, replaces the instance's place in its cell. Where a spec takes only some of a file's
	// instances, it is the place among those of their size, by which papers and tables of values name them.
	Number int `json:"number,omitempty"`
	// Known is the published optimum, if the spec names one.
	Known *float64 `json:"known,omitempty"`
	// Best is the best-known value and Lower a lower bound, if the spec lists them.
	Best  *float64 `json:"best,omitempty"`
	Lower *float64 `json:"lower,omitempty"`
	// Instance is the data. The store keeps it apart from the plan, by Digest.
	Instance *solvers.Instance `json:"-"`
}

// ListsBest reports whether some instance has a best-known value or a lower bound.
func (p *Plan) ListsBest() bool {
	return slices.ContainsFunc(p.Cells, func(c Cell) bool {
		return slices.ContainsFunc(c.Given, func(g Given) bool { return g.Best != nil || g.Lower != nil })
	})
}

// An Entry is one line of a spec's solvers: a solver, configured.
type Entry struct {
	// Label names the entry in tables. It is unique in its plan.
	Label string `json:"label"`
	// Base is the label of the spec's line if that varies options, and Varied holds this entry's setting of them.
	Base     string  `json:"base,omitempty"`
	Varied   []Level `json:"varied,omitempty"`
	Solver   string  `json:"solver"`
	Revision int     `json:"revision"`
	Random   bool    `json:"random,omitempty"`
	// Options holds the canonical values that are not at their defaults.
	Options solvers.Values `json:"options,omitempty"`
	Limits  solvers.Limits `json:"limits"`
	// ByCell has an element for each cell of the plan if a limit or an option is a formula.
	// It then replaces Options, Limits and the Command's options; see [Entry.In].
	// Limits still has the CPUClock and UntilLimit that hold in every cell.
	ByCell []Setting `json:"by_cell,omitempty"`
	// Formulas holds the texts of those formulas, by the limit's or option's name, even if ByCell is not needed.
	Formulas map[string]string `json:"formulas,omitempty"`
	// Trace says that results keep their improvements.
	Trace bool `json:"trace,omitempty"`
	// Command is set if the solver is a program of the user's.
	Command *Command `json:"command,omitempty"`
	// Version is set if the entry stands for an earlier [Command.Version] of its program. Its stored
	// results count, and it is never run.
	Version string `json:"version,omitempty"`
	// Seed, in a merged plan, replaces the plan's for runs on instances from files.
	Seed *uint64 `json:"seed,omitempty"`
	// Runs is the number of runs on each instance.
	Runs int `json:"runs"`
	// Only selects the cells that the entry runs on.
	Only Filter `json:"only,omitempty"`
}

// A Filter selects the cells that have, for each of its keys, one of the listed
// canonical values. The empty filter selects all.
type Filter map[string][]string

// Selects reports whether the cell passes the filter.
func (f Filter) Selects(c *Cell) bool {
	for key, values := range f {
		if !slices.Contains(values, c.Values[key]) {
			return false
		}
	}
	return true
}

// A Note tells the user how tables of jobs were read.
type Note struct {
	Text string
	// Warning says that the instances may not be those that the user is after.
	Warning bool
}
