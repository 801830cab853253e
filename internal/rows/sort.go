package rows

import (
	"cmp"
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/seq"
)

// A Row is an item with its label in the list that it came from.
type Row[T any] struct {
	Item  T
	Label uint64
}

// Order extends an order of items to rows, with ties in list order. No two
// rows tie, so any sort of them is stable, and a search finds exactly one.
func Order[T any](order func(a, b T) int) func(a, b Row[T]) int {
	return func(a, b Row[T]) int {
		if sign := order(a.Item, b.Item); sign != 0 {
			return sign
		}
		return cmp.Compare(a.Label, b.Label)
	}
}

// Sorted returns all the rows of s, sorted.
func Sorted[T any](s *seq.Seq[T], order func(a, b T) int) []Row[T] {
	return firstRows(s, order, s.Len())
}

// firstRows returns the first count rows of s in sorted order. It keeps the
// best so far, and turns most others away with one comparison.
func firstRows[T any](s *seq.Seq[T], order func(a, b T) int, count int) []Row[T] {
	compare := Order(order)
	best := make([]Row[T], 0, min(s.Len(), ints.Mul(count, 2)))
	var worst *T // of the best, once there are enough
	for r := range s.Blocks(0, s.Len()) {
		for i := range r.Items {
			// Labels ascend, so a tie loses.
			if worst != nil && order(r.Items[i], *worst) >= 0 {
				continue
			}
			if len(best) == cap(best) {
				slices.SortFunc(best, compare)
				best, worst = best[:count], &best[count-1].Item
			}
			best = append(best, Row[T]{r.Items[i], r.Label(i)})
		}
	}
	slices.SortFunc(best, compare)
	return best[:min(count, len(best))]
}
