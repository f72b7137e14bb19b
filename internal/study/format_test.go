package study

import "testing"

func TestATableThatAnEarlierReleaseWouldMisreadExtendsThePlan(t *testing.T) {
	for name, c := range map[string]struct {
		block Block
		want  bool
	}{
		"strict hits":  {Block{Metric: Hits}, false},
		"rounded hits": {Block{Metric: Hits, HitDigits: new(4)}, true},
		"listed best":  {Block{Metric: Error, Reference: Reference{Kind: Listed}}, true},
		"time to best": {Block{Metric: TimeToBest}, true},
	} {
		if got := (&Plan{Tables: []Table{{Blocks: []Block{c.block}}}}).Extended(); got != c.want {
			t.Errorf("%s: got %t", name, got)
		}
	}
}
