package experiments

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/schedlab/schedlab/internal/calendar"
	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers"
)

// The keys that every cell from a file has.
const (
	fileKey = "file"
	sizeKey = "n"
)

// A source is one file, with the settings of the item of a spec's files that names it.
type source struct {
	at      *node
	path    string
	options jobfile.Options
	params  map[string][]string
	known   *known
	best    *node // the item's best_known
	every   int
	replace fields
}

func (r *reader) files(n *node) *space {
	s := &space{from: n, keys: []solvers.Option{{Name: fileKey, Kind: solvers.Text}, {Name: sizeKey, Kind: solvers.Integer}}}
	var params []solvers.Option
	for _, f := range r.problem.Params {
		params = append(params, solvers.Option{Name: f.Name, Kind: solvers.Number, Range: f.Range})
	}
	before := len(r.mistakes)
	var sources []source
	for _, item := range r.list(n) {
		if sources = append(sources, r.sources(item, params)...); len(sources) > maxCells {
			break
		}
	}
	params = slices.DeleteFunc(params, func(o solvers.Option) bool {
		return !slices.ContainsFunc(sources, func(src source) bool { return src.params[o.Name] != nil })
	})
	params = slices.Concat(params, r.formatParams(sources), r.sharedFields(sources))
	s.keys = append(s.keys, params...)
	if r.checkSources(n, sources); len(r.mistakes) > before {
		return s
	}

	names := shortNames(sources)
	seen := map[string]bool{}
	first := 0 // of the products of the item that is being read
	for i, src := range sources {
		for _, p := range r.read(src, names[src.path], params) {
			cell := fmt.Sprint(p.lists)
			if seen[cell] {
				r.fail(src.at, "%s is listed twice with the same parameters", src.path)
			}
			s.products, seen[cell] = append(s.products, p), true
		}
		if i+1 == len(sources) || sources[i+1].at != src.at {
			if len(r.mistakes) == before {
				r.bestKnown(src.best, s.products[first:], s.keys)
			}
			first = len(s.products)
		}
	}
	if len(s.products) > maxCells {
		r.fail(n, "the files make %d cells, and the limit is %d", len(s.products), maxCells)
	}
	return s
}

// formatParams lists the parameters that the sources' formats take. Each is a key of
// every cell, and an instance has no value of its own for it, so every source must give it.
func (r *reader) formatParams(sources []source) []solvers.Option {
	var params []solvers.Option
	for _, src := range sources {
		for _, o := range jobfile.FormatParams(src.options.Format) {
			if src.params[o.Name] != nil && !slices.Contains(optionNames(params), o.Name) {
				params = append(params, o)
			}
		}
	}
	for _, o := range params {
		if i := slices.IndexFunc(sources, func(src source) bool { return src.params[o.Name] == nil }); i >= 0 {
			r.fail(sources[i].at, "%s has no %s, which other files have; give it under params, or if its format takes none, move the file to a spec of its own",
				sources[i].path, o.Name)
		}
	}
	return params
}

// sources reads one item of files: a path, or a mapping with one.
func (r *reader) sources(n *node, params []solvers.Option) []source {
	f := fields{"path": n}
	if n.Kind == yamltree.Map {
		if f = r.fields(n, words("path", "format", "n", "known", "best_known", "params", "every", "replace", "columns", "sheet", "tables", "decimal", "origin", "unit", "date_order")); f["path"] == nil {
			r.fail(n, "the key path is missing")
		}
	}
	src := source{at: f["path"], best: f["best_known"], params: map[string][]string{}, options: jobfile.Options{
		Problems: []*solvers.Problem{r.problem}, Problem: r.problem.ID, Defined: r.definition != nil,
		Jobs: r.integer(f["n"], 1, solvers.MaxJobs, 0),
	}}
	src.options.Format, _ = r.choice(f["format"], "format", jobfile.Formats())
	src.every, src.replace = r.integer(f["every"], 1, math.MaxInt32, 1), r.replacements(f["replace"])
	r.tableOptions(f, &src.options)
	params = slices.Concat(params, jobfile.FormatParams(src.options.Format))
	shared := words(jobfile.SharedKeys(r.problem)...)
	given := r.fields(f["params"], slices.Concat(params, shared))
	for _, o := range shared {
		if given[o.Name] != nil {
			src.params[o.Name] = r.distinct(r.list(given[o.Name]), r.numberOrTime)
		}
	}
	for _, o := range params {
		if given[o.Name] != nil {
			src.params[o.Name] = r.values(given[o.Name], o)
		}
	}
	paths := parsed(r, f["path"], nil, r.glob)
	for _, values := range []*node{f["known"], f["best_known"]} {
		if values != nil && len(paths) > 1 { // the pattern may match the tables of values too
			paths = slices.DeleteFunc(paths, func(path string) bool { return path == r.path(values.Text) })
		}
	}
	for _, table := range src.options.Tables {
		if len(paths) > 1 { // and the files of matrices
			paths = slices.DeleteFunc(paths, func(path string) bool { return path == table.Place })
		}
	}
	if len(paths) == 0 {
		return nil
	}
	if f["known"] != nil && countCombinations(src.params) > 1 {
		r.fail(f["known"], "known optima belong to one value of each parameter; list the others separately")
	}
	known := r.known(f["known"], paths)
	var sources []source
	for _, src.path = range paths {
		src.known = known[src.path]
		sources = append(sources, src)
	}
	return sources
}

// checkSources applies the limits before any file is read.
func (r *reader) checkSources(n *node, sources []source) {
	var cells, bytes float64
	for _, src := range sources {
		readings := countCombinations(src.params)
		cells += readings
		if info, err := os.Stat(src.path); r.ok(src.at, err) {
			bytes += readings * float64(info.Size())
		}
		for _, table := range src.options.Tables {
			bytes += readings * float64(len(table.Data))
		}
	}
	switch {
	case cells > maxCells:
		r.fail(n, "the files make at least %.0f cells, and the limit is %d", cells, maxCells)
	case bytes > maxFileBytes:
		r.fail(n, "the files, counted once for each choice of parameters, hold %.0f MB, and the limit is %d MB", bytes/1e6, maxFileBytes/1_000_000)
	}
}

// read returns a source's cells. The params are those that are keys of the plan.
func (r *reader) read(src source, name string, params []solvers.Option) []product {
	data, err := readFile(src.path, maxFileBytes)
	if !r.ok(src.at, err) {
		return nil
	}
	src.options.Notify = func(note jobfile.Note) { r.notes.add(src.path, note) }
	var products []product
	for values := range combinations(params, src.params) {
		src.options.Params, src.options.Times = map[string]float64{}, map[string]string{}
		for key, text := range values {
			if calendar.Resembles(text) {
				src.options.Times[key] = text
			} else {
				src.options.Params[key] = values.Float(key)
			}
		}
		records, err := jobfile.Records(src.path, data, src.options)
		if !r.ok(src.at, err) {
			return nil
		}
		products = append(products, r.group(name, r.derive(src, records), params, values)...)
	}
	return products
}

// group makes a cell of the instances that agree in size and in the params, smallest size first.
// The values are those that the file was read with.
func (r *reader) group(name string, records []record, params []solvers.Option, values solvers.Values) []product {
	slices.SortStableFunc(records, func(a, b record) int { return cmp.Compare(a.Instance.Len(), b.Instance.Len()) })
	var products []product
	index := map[string]int{}
	for _, record := range records {
		in := record.Instance
		lists := map[string][]string{fileKey: {name}, sizeKey: {strconv.Itoa(in.Len())}}
		for _, o := range params {
			value, given := values[o.Name]
			if !given && o.Kind == solvers.Text {
				value = ownValues
			} else if !given {
				value, _ = o.Canonical(fmt.Sprint(in.Params[o.Name])) // the instance is valid
			}
			lists[o.Name] = []string{value}
		}
		cell := fmt.Sprint(lists)
		if _, seen := index[cell]; !seen {
			index[cell], products = len(products), append(products, product{lists: lists})
		}
		products[index[cell]].add(study.Given{Digest: study.ContentID(r.problem, r.definition != nil, in), Number: record.shown, Known: record.Optimum, Instance: in}, record.origin)
	}
	return products
}
