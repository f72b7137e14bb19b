package experiments

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/study"
)

const maxDigits = 15

func blockKeys() []string {
	return []string{"label", "solvers", "metric", "measure", "reference", "runs", "stats", "solved_only", "digits", "hit_digits", "at"}
}

// tables reads a spec's tables, and supplies the default if none is left.
func (r *reader) tables(d *draft, n *node) {
	for i, item := range r.list(n) {
		t := r.table(d, item)
		t.Title = cmp.Or(t.Title, fmt.Sprintf("Table %d", i+1))
		if len(t.Blocks) > 0 && d.space.instances(t.Where) > 0 {
			d.Tables = append(d.Tables, t)
		}
	}
	if len(d.Tables) == 0 {
		d.Tables = d.DefaultTables(d.space.countCells())
	}
}

func (r *reader) table(d *draft, n *node) study.Table {
	f := r.fields(n, words(append([]string{"title", "note", "where", "rows", "across", "total", "footer", "plot", "target", "blocks"}, blockKeys()...)...))
	where, leftOut := r.where(d, f["where"])
	t := study.Table{
		Title: r.text(f["title"]), Note: r.text(f["note"]), Where: where,
		Across: r.keys(d, f["across"]), Rows: r.keys(d, f["rows"], study.InstanceKey, study.SolverKey), Total: r.flag(f["total"]),
	}
	isAcross := func(key string) bool { return slices.Contains(t.Across, key) }
	if f["rows"] == nil {
		t.Rows = slices.DeleteFunc(slices.Clone(d.Keys), isAcross)
	} else if i := slices.IndexFunc(t.Rows, isAcross); i >= 0 {
		r.fail(f["across"], "%s is in rows too; keep it in one of them", t.Rows[i])
	}
	if f["footer"] != nil {
		for _, name := range r.choices(f["footer"], "footer", texts(study.MinRow, study.MaxRow, study.WinsRow)) {
			t.Footer = append(t.Footer, study.Footer(name))
		}
		if !slices.ContainsFunc(t.Rows, func(key string) bool { return key == study.InstanceKey || slices.Contains(d.Keys, key) }) {
			r.fail(f["footer"], "sums up each solver's rows; add a key other than %s and its options to rows", study.SolverKey)
		}
	}

	if f["blocks"] == nil {
		t.Blocks = []study.Block{r.block(d, f, nil)}
	}
	for _, item := range r.list(f["blocks"]) {
		t.Blocks = append(t.Blocks, r.block(d, r.fields(item, words(blockKeys()...)), f))
	}
	// A quick section may leave solvers out. Their columns go with them, and so does a
	// block whose reference would no longer be what the spec says.
	present := setOf(d.Labels())
	absent := func(label string) bool { return !present[label] }
	for i := range t.Blocks {
		t.Blocks[i].Solvers = slices.DeleteFunc(t.Blocks[i].Solvers, func(label string) bool { return absent(label) || leftOut(label) })
	}
	t.Blocks = slices.DeleteFunc(t.Blocks, func(b study.Block) bool {
		return len(b.Solvers) == 0 || slices.ContainsFunc(b.Reference.Solvers, absent)
	})
	r.plot(d, f, &t)
	return t
}

func (r *reader) plot(d *draft, f fields, t *study.Table) {
	kind, _ := r.choice(f["plot"], "kind of plot", texts(study.LinePlot, study.PointPlot, study.ConvergencePlot, study.TargetPlot))
	switch t.Plot = study.Plot(kind); {
	case t.Plot == "" || len(t.Blocks) == 0:
	case t.Plot == study.ConvergencePlot || t.Plot == study.TargetPlot:
		r.needTraces(d, f["plot"], t.Blocks[0].Solvers, t.Plot == study.ConvergencePlot)
	case slices.Contains(t.Rows, study.SolverKey):
		r.fail(f["plot"], "draws a series for each solver's column; take %s out of rows", study.SolverKey)
	}
	t.Target = r.target(f["target"], t.Plot == study.TargetPlot)
}

func (r *reader) target(n *node, applies bool) float64 {
	return parsed(r, n, 0, func(text string) (float64, error) {
		x, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(text, "%")), 64)
		switch {
		case !applies:
			return 0, fmt.Errorf("applies only to plot: %s", study.TargetPlot)
		case err != nil || !(x >= 0) || math.IsInf(x, 0):
			return 0, fmt.Errorf("must be an error in percent, from 0 up, not %q", text)
		}
		return x, nil
	})
}

// needTraces refuses to read traces where some solver keeps none, or shares of a limit where it has none.
func (r *reader) needTraces(d *draft, n *node, labels []string, shares bool) {
	for _, label := range labels {
		switch e := d.entry(label); {
		case e == nil || e.Solver == "":
		case !e.Trace:
			r.fail(n, "needs the improvements of %s; add trace: true to the spec or to that solver, or leave it out of the table's solvers", e.Family())
		case shares && !limited(e) && len(r.mistakes) == 0:
			r.fail(n, "needs a share of a limit, and %s has no time_limit or node_limit", e.Family())
		}
	}
}

func (r *reader) keys(d *draft, n *node, further ...string) []string {
	varied := d.VariedKeys()
	return r.distinct(r.list(n), func(item *node) (string, bool) {
		key, ok := r.key(d.space, item, slices.Concat(further, d.variedKeys())...)
		// A quick section may have taken a varied option away.
		return key.Name, ok && slices.Contains(slices.Concat(d.Keys, further, varied), key.Name)
	})
}
