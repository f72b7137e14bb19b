package jobset

import (
	"slices"
	"testing"
)

func TestSetsOfSeveralWords(t *testing.T) {
	s, other := New(129), New(129)
	for _, j := range []int{128, 63, 5, 64, 63} {
		s.Add(j)
	}
	s.Toggle(5)
	other.Toggle(127)
	if got := slices.Collect(s.All()); !slices.Equal(got, []int{63, 64, 128}) || !s.Has(64) || s.Has(0) || s.Meets(other) {
		t.Errorf("the set is %v", got)
	}
	other.AddAll(s)
	if got := slices.Collect(other.All()); !slices.Equal(got, []int{63, 64, 127, 128}) || !s.Meets(other) {
		t.Errorf("the union is %v", got)
	}
	if first, none := s.FirstOr(-1), New(64).FirstOr(-1); first != 63 || none != -1 {
		t.Errorf("the first jobs are %d and %d", first, none)
	}
}
