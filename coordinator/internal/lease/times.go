package lease

import "cmp"

// shortest keeps a batch of the quickest tasks to a few thousand.
const shortest = 20e-6

// times holds running means of task durations in seconds; 0 is unknown.
type times struct{ byEntry, byClass []float32 }

func newTimes(entries, classes int) times {
	return times{make([]float32, entries), make([]float32, classes)}
}

func (t *times) observe(k Kind, seconds float64) {
	if !(seconds > shortest) { // also for NaN
		seconds = shortest
	}
	x := float32(min(seconds, 1e9))
	for _, mean := range [...]*float32{&t.byEntry[k.Entry], &t.byClass[k.Class]} {
		if *mean == 0 {
			*mean = x
		}
		*mean += (x - *mean) / 8
	}
}

// expect takes a task of which nothing is known to be long. A wrong guess the other
// way is mended by revocation.
func (t *times) expect(k Kind) float32 {
	return cmp.Or(t.byClass[k.Class], t.byEntry[k.Entry], fullLoad)
}
