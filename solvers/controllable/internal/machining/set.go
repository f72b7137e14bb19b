package machining

// MostInSet is the most jobs that a [Set] can tell apart.
const MostInSet = 128

// A Set holds jobs by their numbers.
type Set struct{ low, high uint64 }

// With returns the set and job j.
func (s Set) With(j int) Set { return Set{s.low | 1<<uint(j), s.high | 1<<uint(j-64)} }

// Without returns the set less job j.
func (s Set) Without(j int) Set { return Set{s.low &^ (1 << uint(j)), s.high &^ (1 << uint(j-64))} }

// Has reports whether job j is in the set.
func (s Set) Has(j int) bool { return s.With(j) == s }
