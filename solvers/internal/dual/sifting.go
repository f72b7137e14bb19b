package dual

import "math"

// overestimate is the share of the gap by which a working set may overstate the bound before full
// passes grow more frequent.
const overestimate = 0.3

// A Sifting takes most steps of an ascent on a working set of a subproblem's variables, since few are
// ever in its solution. Only a full pass, over all of them, gives a bound. Full passes grow rare while
// the two agree.
type Sifting struct {
	// Full solves the whole subproblem, and adds the variables of least reduced cost to the working set.
	// Working solves it on that set. Either reports false to end the ascent.
	Full, Working func(x []float64) (value float64, ok bool)
	// Upper returns the incumbent's cost.
	Upper func() float64

	// Best is the point of the greatest Value in a full pass, or nil before the first.
	Best  []float64
	Value float64
	// candidate is the point of the greatest value on the working set since the last full pass.
	candidate      []float64
	candidateValue float64
	period, age    int
}

// Step ends with the subproblem solved at x, and returns a bound.
func (s *Sifting) Step(x []float64) (bound float64, ok bool) {
	// Deflected steps need true values.
	if s.Best == nil || !dilates(len(x)) {
		return s.fullPass(x)
	}
	if s.age >= max(s.period, 1) {
		candidateValue := s.candidateValue
		value, ok := s.fullPass(s.candidate)
		if !ok {
			return 0, false
		}
		if candidateValue-value > overestimate*(s.Upper()-s.Value) {
			s.period = max(s.period*2/3, 4)
		} else {
			s.period = min(2*max(s.period, 1), (len(x)+1)/2+8)
		}
	}
	value, ok := s.Working(x)
	if s.age++; value > s.candidateValue {
		s.candidateValue, s.candidate = value, append(s.candidate[:0], x...)
	}
	return s.Value, ok && !math.IsInf(value, 1)
}

// Restart forgets the steps since the last full pass.
func (s *Sifting) Restart() { s.age, s.candidateValue = 0, math.Inf(-1) }

func (s *Sifting) fullPass(x []float64) (value float64, ok bool) {
	if value, ok = s.Full(x); ok && (s.Best == nil || value > s.Value) {
		s.Best, s.Value = append(s.Best[:0], x...), value
	}
	s.Restart()
	return value, ok
}
