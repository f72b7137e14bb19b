package store

import (
	"reflect"
	"slices"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

func TestProgressComesBackWholeOrIsRefused(t *testing.T) {
	for _, c := range []struct {
		result solvers.Result
		bytes  int
	}{
		{solvers.Result{}, 0},
		{solvers.Result{NodesUnknown: true}, 2},
		{solvers.Result{SecondsToBest: new(0.0)}, 2},
		{solvers.Result{SecondsToBest: new(59.000001)}, 5},
		{solvers.Result{Frozen: true, SecondsToBest: new(0.25)}, 13},
		{solvers.Result{SearchSeconds: new(0.1)}, 13},
		{solvers.Result{SecondsToBest: new(0.5), Trace: []solvers.Improvement{{Seconds: 1e-6, Objective: 0.3}, {Seconds: 0.5, Nodes: 100, Objective: -7}}}, 29},
	} {
		data := encodeProgress(&c.result)
		var got solvers.Result
		if err := decodeProgress(data, &got); err != nil || !reflect.DeepEqual(got, c.result) || len(data) != c.bytes {
			t.Errorf("%+v came back from %d bytes as %+v, %v", c.result, len(data), got, err)
		}
		for bit := range 8 * len(data) {
			flipped := slices.Clone(data)
			if flipped[bit/8] ^= 1 << (bit % 8); decodeProgress(flipped, new(solvers.Result)) == nil {
				t.Errorf("bit %d of %x went unnoticed", bit, data)
			}
		}
	}
}

func FuzzProgress(f *testing.F) {
	f.Add(encodeProgress(&solvers.Result{SecondsToBest: new(0.5), Trace: []solvers.Improvement{{Seconds: 0.5}}}))
	f.Fuzz(func(t *testing.T, data []byte) {
		var r solvers.Result
		if decodeProgress(data, &r) == nil && 10*len(r.Trace) > len(data) {
			t.Errorf("%d bytes gave %d points", len(data), len(r.Trace))
		}
	})
}
