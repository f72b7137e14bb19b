package milp

import (
	"maps"
	"strings"
	"testing"
)

func TestLogsSayWhenTheBestWasFound(t *testing.T) {
	const found = "Cbc0004I Integer solution of 181.48876 found after 1341 iterations and 176 nodes (0.48 seconds)\n"
	if r := (cbc{}).readLog(found + cbcPartial); r.found != 0.48 {
		t.Errorf("CBC: %v", r.found)
	}
	if r := (highs{}).readLog(highsProgress + strings.Replace(highsProgress, "0.1s", "5.1s", 1)); r.found != 0.1 {
		t.Errorf("HiGHS: %v", r.found)
	}
}

func TestAKilledHiGHSLeavesItsLastWholeSolution(t *testing.T) {
	const text = "Objective 9\n# Columns 1\nx 3\nObjective 8\n# Columns 1\nx 2\nObjective 7\n# Columns 1\nx 1"
	if got := lastImproving(text); !maps.Equal(got, map[string]float64{"x": 2}) {
		t.Error(got)
	}
}
