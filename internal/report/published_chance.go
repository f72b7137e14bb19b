package report

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/schedlab/schedlab/experiments"
)

// leastSample is the fewest instances, on each side, whose mean is tested.
const leastSample = 5

// meanChance returns the two-sided p-value for the difference of our mean and a published
// one, or NaN if nothing tells the spread. Wherever the paper leaves something open, the
// choice is the one that makes a difference harder to claim.
func meanChance(ours []float64, theirs *experiments.PublishedFigure) float64 {
	n, m := float64(len(ours)), float64(theirs.Instances)
	gap := math.Abs(stat.Mean(ours, nil)-*theirs.Mean) - theirs.Unit/2
	if gap <= 0 {
		return 1
	}
	ourSD := standardDeviation(ours)
	theirSD := publishedSD(ours, ourSD, theirs)
	// Welch's error is too small when the smaller sample has missed a long tail, and the
	// pooled one when the smaller sample has the greater spread.
	welch := ourSD*ourSD/n + theirSD*theirSD/m
	pooled := ((n-1)*ourSD*ourSD + (m-1)*theirSD*theirSD) / (n + m - 2) * (1/n + 1/m)
	if welch == 0 {
		return math.NaN()
	}
	return 2 * distuv.StudentsT{Sigma: 1, Nu: min(n, m) - 1}.Survival(gap/math.Sqrt(max(welch, pooled)))
}

// publishedSD returns the paper's standard deviation, or what stands in for it.
func publishedSD(ours []float64, ourSD float64, theirs *experiments.PublishedFigure) float64 {
	if theirs.SD != nil {
		return *theirs.SD
	}
	ourMean, mean, m := stat.Mean(ours, nil), *theirs.Mean, float64(theirs.Instances)
	// Figures that pile up at zero spread more as their mean grows, so the sd of a sample
	// with the lower mean is too small for the other.
	understated := floats.Min(ours) >= 0 && mean > ourMean
	switch {
	case understated && theirs.Max != nil:
		// No sample between 0 and its maximum spreads more (Bhatia and Davis).
		return max(ourSD, math.Sqrt(mean*max(*theirs.Max-mean, 0)*m/(m-1)))
	case understated && ourMean > 0:
		return ourSD * mean / ourMean
	case floats.Max(ours) <= 0 && mean < ourMean && ourMean < 0: // the same, for improvements
		return ourSD * mean / ourMean
	case theirs.Max != nil:
		// No sample that has this maximum spreads less.
		return max(ourSD, (*theirs.Max-mean)*math.Sqrt(m)/(m-1))
	}
	return ourSD
}

// countChance returns the two-sided p-value of Fisher's exact test for a of n against b of m.
func countChance(a, n, b, m int) float64 {
	ways := func(k, of int) float64 { return combin.LogGeneralizedBinomial(float64(of), float64(k)) }
	all := ways(a+b, n+m)
	chance := func(k int) float64 { return math.Exp(ways(k, n) + ways(a+b-k, m) - all) }
	// The slack keeps outcomes that are exactly as likely from being lost to rounding.
	limit, p := chance(a)*(1+1e-7), 0.0
	for k := max(0, a+b-m); k <= min(n, a+b); k++ {
		if c := chance(k); c <= limit {
			p += c
		}
	}
	return min(p, 1)
}
