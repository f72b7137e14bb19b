package coordinator

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedlab/schedlab/internal/study"
)

func TestSearchFindsExactlyTheItems(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	draw := func() (id study.ID) {
		_, _ = random.Read(id[:]) // it never fails
		return id
	}
	for _, n := range []int{0, 1, 2, 3, 10, 5000} {
		b := &backlog{items: make([]item, n)}
		for i := range b.items {
			b.items[i].id = draw()
		}
		slices.SortFunc(b.items, func(x, y item) int { return bytes.Compare(x.id[:], y.id[:]) })
		for want, it := range b.items {
			if got, found := b.search(it.id); !found || got != want {
				t.Fatalf("item %d of %d: got %d, %v", want, n, got, found)
			}
		}
		for _, id := range []study.ID{{}, {255, 255, 255, 255}, draw(), draw()} {
			if _, found := b.search(id); found {
				t.Errorf("%v is found among %d other items", id, n)
			}
		}
	}
}
