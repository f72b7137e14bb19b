package timing

import (
	"math"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable/internal/machining"
	"github.com/schedlab/schedlab/solvers/controllable/internal/trial"
	"github.com/schedlab/schedlab/solvers/internal/order"
)

func curveOf(in *machining.Instance, jobs []int) *Curve {
	curve := new(Curve)
	for _, j := range jobs {
		before := curve
		curve = new(Curve)
		curve.Append(before, &in.Jobs[j], new(Approximate(in, j, listed)))
	}
	return curve
}

func suffixOf(in *machining.Instance, jobs []int) *Suffix {
	if len(jobs) == 0 {
		return new(NewSuffix(2 * in.Horizon()))
	}
	s := new(Suffix)
	s.Prepend(suffixOf(in, jobs[1:]), &in.Jobs[jobs[0]], new(Approximate(in, jobs[0], listed)))
	return s
}

func (s *Suffix) at(t float64) float64 {
	if t > s.Latest() {
		return math.Inf(1)
	}
	return s.mirrored.At(-t)
}

func TestJoinIsTheCostOfTheWholeOrder(t *testing.T) {
	rng := solvers.NewRand(4)
	for i := range 2000 {
		in := Trim(trial.Draw(rng, 1+i%7, 5))
		jobs, cut := order.Identity(len(in.Jobs)), rng.IntN(len(in.Jobs)+1)
		if got, want := suffixOf(in, jobs[cut:]).Join(curveOf(in, jobs[:cut])), curveOf(in, jobs).Least; !trial.Near(in, got, want) {
			t.Fatalf("%+v, cut at %d: got %v, want %v", in, cut, got, want)
		}
	}
}

// clipped returns a random order's suffix, clipped to random times.
func clipped(rng *solvers.Rand, in *machining.Instance) *Suffix {
	jobs := order.Identity(len(in.Jobs))
	rng.Shuffle(jobs)
	s, from := suffixOf(in, jobs), in.Horizon()*(rng.Float64()-0.5)
	s.Clip(from, from+in.Horizon()*rng.Float64())
	return s
}

func TestYieldKeepsTheLesserOfTwoSuffixes(t *testing.T) {
	rng, deleted := solvers.NewRand(5), 0
	for range 2000 {
		in := Trim(trial.Draw(rng, 4, 5))
		a, b, after := clipped(rng, in), clipped(rng, in), new(Suffix)
		after.Set(a)
		from := a.Latest() - in.Horizon()*rng.Float64()
		kept := after.Yield(b, 0, from)
		if !kept {
			deleted++
		}
		for i := range 100 {
			at := from + (a.Latest()-from)*float64(i)/100
			got, want := b.at(at), min(a.at(at), b.at(at))
			if kept {
				got = min(got, after.at(at))
			}
			if math.IsInf(got, 1) || !trial.Near(in, got, want) {
				t.Fatalf("%+v: at %v the lesser went from %v to %v", in, at, want, got)
			}
		}
	}
	if deleted < 200 {
		t.Errorf("only %d suffixes were deleted", deleted)
	}
}

func TestMinimaAreTheLeastAtAnyKink(t *testing.T) {
	rng := solvers.NewRand(6)
	for range 1000 {
		in := Trim(trial.Draw(rng, 3, 5))
		s, width := clipped(rng, in), in.Horizon()*rng.Float64()/4
		times, values, got := make([]float64, 5), make([]float64, 5), make([]float64, 4)
		for i := range times {
			times[i], values[i] = s.Latest()+width*(float64(i)-3.5), -50*width*rng.Float64()
		}
		s.Minima(times, values, got)
		for i := range got {
			kinks, want := []float64{times[i], times[i+1], s.Latest()}, math.Inf(1)
			for _, p := range s.mirrored.pieces {
				kinks = append(kinks, -p.until)
			}
			for _, at := range kinks {
				if times[i] <= at && at <= times[i+1] {
					want = min(want, s.at(at)-values[i]-(values[i+1]-values[i])*(at-times[i])/width)
				}
			}
			if !trial.Near(in, got[i], want) {
				t.Fatalf("%+v: cell %d has %v, want %v", in, i, got[i], want)
			}
		}
	}
}
