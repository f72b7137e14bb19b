package results

import (
	"math"
	"strconv"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/report/stats"
	"github.com/schedlab/schedlab/internal/study"
)

// Listed returns the best-known value and the lower bound that the spec lists for an instance. Either may be NaN.
func (r *Set) Listed(in Instance) (best, lower float64) {
	given := r.plan.Cells[in.Cell].Given
	if given == nil {
		return math.NaN(), math.NaN()
	}
	return orNaN(given[in.Index].Best), orNaN(given[in.Index].Lower)
}

func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}

// rounding returns how far a listed figure with decimals may be from the true one.
func rounding(listed float64) float64 {
	if _, decimals, found := strings.Cut(strconv.FormatFloat(listed, 'f', -1, 64), "."); found {
		return math.Pow10(-len(decimals)) / 2
	}
	return 0
}

func below(x, listed float64) bool { return contradicts(x, listed-rounding(listed)) }
func above(x, listed float64) bool { return contradicts(listed+rounding(listed), x) }

// NewBest reports whether a task's objective beats the listed best-known value of its instance, and every rival's.
// One below a listed lower bound or a published optimum is a fault instead.
func (r *Set) NewBest(in Instance, task int) bool {
	best, lower := r.Listed(in)
	x := r.Outcomes[task].Objective
	return !math.IsNaN(best) && below(x, r.bestElsewhere(in)) && !below(x, lower) && !contradicts(x, r.published(in))
}

// indexRivals finds the least objective that a rival has published for each instance.
func (r *Set) indexRivals() {
	r.rivals = map[Instance]float64{}
	for _, rival := range r.plan.Rivals {
		for _, result := range rival.Results {
			in := Instance{result.Cell, result.Instance}
			if best, found := r.rivals[in]; result.Metric == study.Value && (!found || result.Value < best) {
				r.rivals[in] = result.Value
			}
		}
	}
}

// bestElsewhere returns the best objective that others have found for an instance, or NaN.
func (r *Set) bestElsewhere(in Instance) float64 {
	best, _ := r.Listed(in)
	if x, found := r.rivals[in]; found {
		return stats.Extreme(best, x, false)
	}
	return best
}

// NewBests returns a table of the instances on which the listed best-known value is beaten, if there are any.
func (r *Set) NewBests() []sheet.Table {
	t := sheet.Table{
		Part: sheet.Declared, Title: "New best values", Across: []sheet.Key{},
		Keys: append(r.Keys(r.plan.Keys), sheet.Key{Name: study.InstanceKey, Numeric: true}, sheet.Key{Name: study.SolverKey}),
		Columns: []sheet.Column{
			{Heading: []string{"best known"}, Block: "best known", Metric: string(study.Yardstick), Across: []string{}},
			{Heading: []string{"new best"}, Block: "new best", Metric: string(study.Value), Across: []string{}},
			{Heading: []string{"improvement"}, Block: "improvement", Metric: "improvement", Across: []string{}},
		},
		Notes: []sheet.Note{{Text: "Each new best is below the value under best_known and any rival's, and has passed the checker. " +
			"Of solvers that tie, the first is named. schedlab export DIR --new-best writes the schedules."}},
	}
	for c, cell := range r.plan.Cells {
		for i := range cell.Given {
			in, winner := Instance{c, i}, -1
			for tasks := r.TasksOn(in); tasks.From < tasks.To; tasks.From++ {
				if r.NewBest(in, tasks.From) && (winner < 0 || Objective.Better(r.Outcomes[tasks.From].Objective, r.Outcomes[winner].Objective)) {
					winner = tasks.From
				}
			}
			if winner < 0 {
				continue
			}
			var row sheet.Row
			for _, key := range r.plan.Keys {
				row.Values = append(row.Values, cell.Values[key])
			}
			row.Values = append(row.Values, strconv.Itoa(cell.Number(i)), r.RunName(winner))
			best := r.bestElsewhere(in)
			for k, x := range []float64{best, r.Outcomes[winner].Objective, literal.Difference(best, r.Outcomes[winner].Objective)} {
				row.Cells = append(row.Cells, sheet.Cell{Value: &x, Count: 1, Instances: 1})
				_, decimals, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
				t.Columns[k].Rounding = sheet.EnoughDigits
				t.Columns[k].Digits = max(t.Columns[k].Digits, min(len(decimals), mostDecimals))
			}
			t.Rows = append(t.Rows, row)
		}
	}
	if t.Rows == nil {
		return nil
	}
	t.Subtitle = "A new best on " + literal.Plural(len(t.Rows), "instance")
	return []sheet.Table{t}
}

const mostDecimals = 6
