package report

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// rivalry has two cells, n = 10 and n = 20, of ten instances each.
func rivalry(entries ...study.Entry) *study.Plan {
	plan := &study.Plan{
		Name: "rivalry", Problem: "any", Keys: []string{"n"}, Entries: entries,
		Measures: []solvers.Measure{{Name: "reward", Maximise: true, Equivalent: true}},
	}
	for _, n := range []string{"10", "20"} {
		plan.Cells = append(plan.Cells, study.Cell{Values: solvers.Values{"n": n}, Recipe: solvers.Values{"n": n}, Count: 10})
	}
	return plan
}

// played loads a plan whose results come from a rule. Instances count on through the cells.
func played(t *testing.T, plan *study.Plan, rule func(entry, instance, run int) *solvers.Result) (*Results, []*comparison) {
	t.Helper()
	var results []*solvers.Result
	for _, task := range plan.Tasks().All() {
		results = append(results, rule(task.Entry, 10*task.Cell+task.Instance, task.Run))
	}
	r := load(t, plan, results)
	comparisons, err := r.comparisons()
	must(t, err)
	return r, comparisons
}

// outline gives each comparison's title, sample and first pair.
func outline(comparisons []*comparison) (lines []string) {
	for _, c := range comparisons {
		line := fmt.Sprintf("%s, %d of %d", c.title, len(c.instances), c.planned)
		for _, p := range c.pairs[:min(len(c.pairs), 1)] {
			line += fmt.Sprintf(": %s %d-%d-%d %s", c.contenders[p.first].label, p.Positive, p.Zero, p.Negative, c.contenders[p.second].label)
		}
		lines = append(lines, line)
	}
	return lines
}

func TestComparisonSamples(t *testing.T) {
	only := func(e study.Entry, n string) study.Entry {
		e.Only = study.Filter{"n": {n}}
		return e
	}
	twice := rivalry(entry("a", 1), entry("b", 1))
	for c := range twice.Cells {
		for i := range 10 {
			twice.Cells[c].Given = append(twice.Cells[c].Given, study.Given{Digest: study.ID{byte(3*c + i)}})
		}
	}
	declared := rivalry(entry("a", 1), entry("b", 1), entry("c", 1))
	declared.Comparisons = []study.Comparison{{
		Solvers: []string{"c", "b"}, Where: study.Filter{"n": {"20"}}, Metric: study.Error, Measure: "reward",
	}}
	variant := entry("bb-weak", 1)
	variant.Solver, variant.Options = "bb", solvers.Values{"bound": "weak"}
	inOrder := func(e, i, _ int) *solvers.Result { return found(float64(100 + i + e)) }

	for _, test := range []struct {
		name string
		plan *study.Plan
		rule func(entry, instance, run int) *solvers.Result
		want []string
	}{
		{"runs are averaged first", rivalry(entry("a", 1), entry("b", 3)),
			func(e, _, run int) *solvers.Result { return found([][]float64{{100}, {90, 90, 130}}[e][run]) },
			[]string{"Solvers by objective, 20 of 20: a 20-0-0 b", "Solvers by time, 20 of 20: a 20-0-0 b"}},
		{"zero references stay, and rounding ties", rivalry(entry("a", 1), entry("b", 1)),
			func(e, i, _ int) *solvers.Result {
				return found([][]float64{{0, 0, 7, 7}, {5, 1e-12, 7 + 1e-10, 7}}[e][i%4])
			},
			[]string{"Solvers by objective, 20 of 20: a 5-15-0 b", "Solvers by time, 20 of 20: a 10-10-0 b"}},
		{"pending, failed and limited runs", rivalry(entry("a", 1), entry("b", 2)),
			func(e, i, run int) *solvers.Result {
				if run == 1 && i < 3 {
					return []*solvers.Result{nil, {Status: solvers.Failed}, bounded(90, 1)}[i]
				}
				return found(float64(100 - 10*e))
			},
			[]string{"Solvers by objective, 19 of 20: b 18-0-1 a", "Solvers by time, 17 of 20: b 17-0-0 a"}},
		{"copies count once", twice, func(e, _, _ int) *solvers.Result { return found(float64(1 + e)) },
			[]string{"Solvers by objective, 13 of 13: a 13-0-0 b", "Solvers by time, 13 of 13: a 13-0-0 b"}},
		{"solvers with disjoint cells", rivalry(only(entry("a", 1), "10"), only(entry("b", 1), "20"), entry("c", 1)), inOrder,
			[]string{
				"Solvers by objective (n = 10), 10 of 10: a 10-0-0 c", "Solvers by objective (n = 20), 10 of 10: b 10-0-0 c",
				"Solvers by time (n = 10), 10 of 10: a 10-0-0 c", "Solvers by time (n = 20), 10 of 10: b 10-0-0 c",
			}},
		{"like meets like, without a skipped solver", rivalry(entry("bb", 1), variant, entry("a", 1), entry("b", 1), entry("skipped", 1)),
			func(e, _, _ int) *solvers.Result {
				return []*solvers.Result{proof(9), proof(9), found(11), found(10), nil}[e]
			},
			[]string{
				"Heuristics by objective, 20 of 20: b 20-0-0 a", "Heuristics by time, 20 of 20: b 20-0-0 a",
				"Exact solvers by time, 20 of 20: bb 0-20-0 bb-weak", "Settings of bb by node count, 20 of 20: bb 0-20-0 bb-weak",
			}},
		{"a declared measure that is maximised", declared, inOrder, []string{"Solvers by reward, 10 of 10: b 10-0-0 c"}},
		{"one solver", rivalry(entry("a", 1)), inOrder, nil},
	} {
		t.Run(test.name, func(t *testing.T) {
			if _, comparisons := played(t, test.plan, test.rule); !slices.Equal(outline(comparisons), test.want) {
				t.Errorf("got %q, want %q", outline(comparisons), test.want)
			}
		})
	}
}

func TestHolmCountsThePairsThatAreNotShown(t *testing.T) {
	for _, k := range []int{12, 25} {
		var entries []study.Entry
		for e := range k {
			entries = append(entries, entry(fmt.Sprint("s", e), 1))
		}
		_, comparisons := played(t, rivalry(entries...), func(e, i, _ int) *solvers.Result { return found(float64(100 + i + e)) })
		c := comparisons[0]
		if len(c.pairs) != 2*k-3 || (c.untested > 0) != (k > 20) {
			t.Errorf("%d solvers: %d pairs shown, %d untested", k, len(c.pairs), c.untested)
		}
		// Twenty wins of twenty have p = 2/2²⁰.
		if got, want := c.pairs[0].holm, math.Ldexp(float64(k*(k-1)/2), -19); got != want {
			t.Errorf("%d solvers: the corrected p is %v, want %v", k, got, want)
		}
	}
}

func TestVerdicts(t *testing.T) {
	for wins, want := range map[int]string{
		0: "The solvers tie throughout the 20 instances, which does not show that they would on others.",
		5: "On the 20 instances, b ranks first, but the data do not separate it from a (which does not show that they are equal).",
		6: "On the 20 instances, b ranks first and is significantly better than a.",
	} {
		r, _ := played(t, rivalry(entry("a", 1), entry("b", 1)), func(e, i, _ int) *solvers.Result {
			return found(100 - indicator(e == 1 && i < wins))
		})
		if got := r.verdicts(); !slices.Equal(got, []string{"Solvers by objective: " + want}) {
			t.Errorf("%d wins give %q", wins, got)
		}
	}
}

func TestIntervalIsOverInstancesEvenIfEachRunCounts(t *testing.T) {
	s := sample{figures: []float64{1, 3}, each: []float64{0, 2, 2, 4}}
	const student = 12.7062047 // with one degree of freedom; the standard error is 1
	if got := *s.cells([]study.Stat{study.CI})[0].Value; math.Abs(got-student) > 1e-6 {
		t.Errorf("got %v, want %v", got, student)
	}
}

func TestGoldenComparisons(t *testing.T) {
	plan, results := smallStudy()
	r := load(t, plan, results)
	var out bytes.Buffer
	must(t, r.Write(&out, "text", 0, sheet.Statistics))
	golden(t, "comparisons.txt", out.String())
	for _, format := range []string{"csv", "json"} {
		out.Reset()
		must(t, r.Write(&out, format, 0, sheet.Statistics))
		if text := out.String(); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") || !strings.Contains(text, "p_holm") {
			t.Errorf("the %s is\n%s", format, text)
		}
	}
}

func BenchmarkComparingAMillionResults(b *testing.B) {
	plan, results := wide(1_000_000/88 + 1)
	r := load(b, plan, results)
	for b.Loop() {
		r.comparisons = r.compareAll
		_, err := r.comparisonTables()
		must(b, err)
	}
}
