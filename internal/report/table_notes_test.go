package report

import (
	"testing"

	"github.com/schedlab/schedlab/internal/study"
)

func TestTallyGivesASharedCountOnce(t *testing.T) {
	r := &Results{plan: &study.Plan{Entries: []study.Entry{entry("a", 1), entry("b", 1), entry("c", 1), entry("d", 1)}}}
	for want, counts := range map[string][]int{
		"":                           {0, 0, 0, 0},
		"Runs: b (2).":               {0, 2, 0, 0},
		"Runs: a (5), b (5), c (2).": {5, 5, 2, 0},
		"Runs: 5 for each solver.":   {5, 5, 5, 5},
		"Runs: b (2), and 5 for each other solver.": {5, 2, 5, 5},
		"Runs: a (0), and 5 for each other solver.": {0, 5, 5, 5},
	} {
		got := ""
		for _, note := range r.tally("", "Runs", []int{0, 1, 2, 3}, func(e int) int { return counts[e] }) {
			got += note.Text
		}
		if got != want {
			t.Errorf("%v gives %q, want %q", counts, got, want)
		}
	}
}
