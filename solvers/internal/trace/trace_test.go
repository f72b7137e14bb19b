package trace

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func TestThinningKeepsEachPercentageOfTheBudget(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{1, 150, 201, 900, 50_000} {
		r := Recorder{All: true, Time: time.Second}
		times := make([]time.Duration, count)
		for i := range times {
			times[i] = time.Duration(math.Pow(rng.Float64(), 3)*1e6) * time.Microsecond
		}
		slices.Sort(times)
		for i, at := range times {
			r.Add(at, int64(i), float64(count-i))
		}
		points := r.Finish(time.Second, int64(count), 1)
		if len(points) > MaxPoints || len(points) < min(count, MaxPoints/2) || points[0].Nodes != 0 || points[len(points)-1].Objective != 1 {
			t.Fatalf("%d improvements became %v", count, points)
		}
		for percent := 1; percent <= 100; percent++ {
			want, _ := slices.BinarySearch(times, time.Duration(percent)*10*time.Millisecond+1)
			got := 0
			for _, p := range points {
				if p.Seconds <= float64(percent)/100 {
					got = int(p.Nodes) + 1
				}
			}
			if got != want {
				t.Errorf("at %d%%, the trace has improvement %d of %d, want %d", percent, got, count, want)
			}
		}
	}
}

func TestATraceEndsAtTheResult(t *testing.T) {
	for name, c := range map[string]struct {
		told []float64
		want []Point
	}{
		"rounding":      {[]float64{9, 1e-14, -1e-14}, []Point{{0, 0, 9}, {1, 1, 0}}},
		"not told":      {[]float64{math.Inf(1), 9, 12, math.NaN()}, []Point{{1, 1, 9}, {5, 5, 0}}},
		"a better lost": {[]float64{9, -3}, []Point{{0, 0, 9}, {5, 5, 0}}},
	} {
		r := Recorder{All: true}
		for i, objective := range c.told {
			if r.Improves(objective) {
				r.Add(time.Duration(i)*time.Second, int64(i), objective)
			}
		}
		if got := r.Finish(5*time.Second, 5, 0); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
