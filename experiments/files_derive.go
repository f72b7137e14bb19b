package experiments

import (
	"maps"

	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/internal/yamltree"
	"github.com/schedlab/schedlab/solvers/formula"
)

// replacements reads the key replace: formulas by the names of fields.
func (r *reader) replacements(n *node) fields {
	var names []string
	for _, f := range r.problem.Fields {
		names = append(names, f.Name)
	}
	formulas := r.fields(n, words(names...))
	maps.DeleteFunc(formulas, func(_ string, n *node) bool { return !r.is(n, yamltree.Scalar) })
	return formulas
}

// A record is an instance that is taken from a file.
type record struct {
	jobfile.Record
	origin
	// shown is its [study.Given.Number].
	shown int
}

// derive applies the keys every, replace and known to a file's records. It returns nil after a mistake.
func (r *reader) derive(src source, records []jobfile.Record) (taken []record) {
	sizes := map[int]int{}
	for i := range records {
		size := records[i].Instance.Len()
		if sizes[size]++; i%src.every != 0 {
			continue
		}
		record := record{Record: records[i], origin: origin{src.path, i + 1, sizes[size], len(records)}}
		if src.every > 1 {
			record.shown = record.ofSize
		}
		if len(src.replace) > 0 {
			in := *record.Instance
			in.Columns = maps.Clone(in.Columns)
			var err error
			for _, f := range r.problem.Fields {
				if n := src.replace[f.Name]; n != nil {
					if in.Columns[f.Name], err = formula.Column(n.Text, record.Instance); err != nil {
						r.fail(n, "%s: instance %d: %v", src.path, i+1, err)
						return nil
					}
				}
			}
			if record.Instance, err = r.problem.Complete(&in); err != nil {
				r.fail(src.at, "%s: instance %d, after replace: %v", src.path, i+1, err)
				return nil
			}
			record.Optimum = nil // it was that of another instance
		}
		taken = append(taken, record)
	}
	switch k := src.known; {
	case k == nil:
	case len(k.optima) == len(taken):
		for i := range taken {
			taken[i].Optimum = &k.optima[i]
		}
	case len(k.optima) == len(records):
		for i := range taken {
			taken[i].Optimum = &k.optima[i*src.every]
		}
	default:
		r.fail(k.at, "%s has %d values, but %s has %d instances; check both files, and n", k.at.Text, len(k.optima), src.path, len(records))
	}
	return taken
}
