package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/page"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
)

// These keep the record short.
const mostListed, longestSpec = 200, 100_000

// A contribution is what one build on one machine did for the plan.
type contribution struct {
	store.Origin
	tasks int
	cpu   float64
}

// contributions leaves out the origins of superseded results, and puts the busiest first.
func (r *Results) contributions() []contribution {
	all := make([]contribution, len(r.origins.values))
	for i := range r.outcomes {
		o := &r.outcomes[i]
		all[o.origin].tasks++
		all[o.origin].cpu += o.cpu
	}
	for i, origin := range r.origins.values {
		all[i].Origin = origin
	}
	all = slices.DeleteFunc(all[1:], func(c contribution) bool { return c.tasks == 0 })
	slices.SortStableFunc(all, func(a, b contribution) int { return b.tasks - a.tasks })
	return all
}

// mixtures warns if the results come from several builds or kinds of processor.
func (r *Results) mixtures() (warnings []string) {
	var builds, processors []string
	for _, c := range r.contributions() {
		builds, processors = append(builds, c.Build), append(processors, strings.TrimSpace(c.Processor+" "+c.Platform))
	}
	for _, kind := range []struct {
		names  []string
		format string
	}{
		{builds, "Warning: the results come from %d builds (%s), so their times may not be comparable."},
		{processors, "Warning: the results come from %d kinds of processor (%s), so their times are not comparable, and a search may not repeat exactly."},
	} {
		slices.Sort(kind.names)
		if names := slices.DeleteFunc(slices.Compact(kind.names), func(name string) bool { return name == "" }); len(names) > 1 {
			warnings = append(warnings, fmt.Sprintf(kind.format, len(names), literal.Some(names, mostNamed)))
		}
	}
	return warnings
}

func (r *Results) addRecord(p *page.Report, s Setting, progress Progress) {
	p.Record = []page.Fact{
		r.command(s),
		{Name: "Seeds", Texts: []string{fmt.Sprintf("The spec's seed is %d. The seed of every generated instance and of every run derives from it, "+
			"whatever the number of workers. This lists each run's seed:", r.plan.Seed)}, Command: s.Program + " export " + s.Dir},
		{Name: "CPU time", Texts: []string{literal.Seconds(progress.CPUSeconds) + " for " + literal.Plural(progress.Done, "task") + "."}},
	}
	var entries, origins [][]string
	for e := range r.plan.Entries {
		entry := &r.plan.Entries[e]
		method, revision := entry.Solver, strconv.Itoa(entry.Revision)
		if entry.Command != nil {
			method, revision = fmt.Sprintf("%q", entry.Command.Args), "a program"
		}
		entries = append(entries, []string{entry.Label, method, revision, optionsOf(entry), limitsOf(entry), literal.Count(entry.Runs)})
	}
	for _, c := range r.contributions() {
		origins = append(origins, []string{c.Host, c.Processor, c.Platform, c.Build, literal.Count(c.tasks), literal.Seconds(c.cpu)})
	}
	p.Entries = listing(entries, "label", "method", "revision", "options", "limits", "runs")
	p.Origins = listing(origins, "host", "processor", "platform", "build", "tasks", "CPU time")
	if p.Spec = r.plan.Source; len(p.Spec) > longestSpec {
		p.Spec = strings.ToValidUTF8(p.Spec[:longestSpec], "") + "\n… The rest is too long for this page; results.db has it all."
	}
}

// command has only the flags that decide the results. The others may name hosts and accounts.
func (r *Results) command(s Setting) page.Fact {
	text, spec := "Save the spec below as spec.yaml, beside any files that it names, and run:", "spec.yaml"
	if s.Paper {
		text, spec = "The spec is built in. This runs it again:", r.plan.Name
	}
	command := s.Program + " run " + spec
	if r.plan.Quick {
		command += " --quick"
	}
	if slices.ContainsFunc(r.plan.Entries, func(e study.Entry) bool { return e.Command != nil }) {
		command += " --allow-commands"
	}
	return page.Fact{Name: "Command", Texts: []string{text}, Command: command + " --out again"}
}

func listing(rows [][]string, heads ...string) page.Listing {
	l := page.Listing{Heads: heads, Rows: rows[:min(len(rows), mostListed)]}
	if len(rows) > mostListed {
		l.Note = fmt.Sprintf("This page shows only %d of %s.", mostListed, literal.Plural(len(rows), "row"))
	}
	return l
}

func optionsOf(entry *study.Entry) string {
	if entry.Command != nil {
		return cmp.Or(string(entry.Command.Options), "none")
	}
	var options []string
	for _, name := range slices.Sorted(maps.Keys(entry.Options)) {
		options = append(options, name+"="+entry.Options[name])
	}
	return cmp.Or(strings.Join(options, ", "), "defaults")
}

func limitsOf(entry *study.Entry) string {
	var limits []string
	if l := entry.Limits.Time; l > 0 {
		limits = append(limits, literal.Exact(l.Seconds())+" s")
	}
	if l := entry.Limits.Nodes; l > 0 {
		limits = append(limits, literal.Plural(int(l), "node"))
	}
	if l := entry.Limits.Memory; l > 0 {
		limits = append(limits, literal.Plural(int(l), "byte"))
	}
	return cmp.Or(strings.Join(limits, ", "), "none")
}
