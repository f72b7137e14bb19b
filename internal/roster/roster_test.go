package roster

import (
	"testing"
	"time"
)

func TestWhoMayRunAnEntry(t *testing.T) {
	var r Roster
	now := time.Now()
	for i, step := range []struct {
		event func()
		want  bool
	}{
		{func() { r.Join("stray", []bool{true}) }, false},
		{func() { r.Expect("a", time.Time{}) }, true},
		{func() { r.Join("a", []bool{false}) }, false},
		{func() { r.Expect("b", now.Add(time.Second)) }, true},
		{func() { r.Expect("b", now) }, false},
		{func() { r.Join("b", []bool{true}) }, true},
		{func() { r.Leave("b") }, true},
		{func() { r.Remove("b") }, false},
	} {
		if step.event(); r.MayRun(0, now) != step.want {
			t.Fatalf("step %d: want %t", i, step.want)
		}
	}
}
