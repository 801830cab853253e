package listkit

import (
	"cmp"
	"slices"

	"github.com/listkit/listkit/internal/ints"
)

// A Sort is one column of a sort order, and its direction.
type Sort struct {
	Column string
	Desc   bool
}

// Columns names the ways in which items can be sorted. Each function compares
// two items for ascending order, as for [slices.SortFunc], and must be pure.
type Columns[T any] map[string]func(a, b T) int

// By returns a comparison of items by one field, for [Columns] or a SortFunc.
// It orders as [cmp.Compare] does: strings by their bytes, and NaN first.
func By[T any, V cmp.Ordered](field func(T) V) func(a, b T) int {
	return func(a, b T) int { return cmp.Compare(field(a), field(b)) }
}

func sortsBy(sorts []Sort, column string) bool {
	return slices.ContainsFunc(sorts, func(s Sort) bool { return s.Column == column })
}

// known returns a copy of sorts without unknown and repeated columns.
func (c Columns[T]) known(sorts []Sort) []Sort {
	var out []Sort
	for _, sort := range sorts {
		if c[sort.Column] != nil && !sortsBy(out, sort.Column) {
			out = append(out, sort)
		}
	}
	return out
}

// comparison returns the order of the known sorts, or nil if there are none.
func (c Columns[T]) comparison(sorts []Sort) func(a, b T) int {
	var order func(a, b T) int
	for _, sort := range slices.Backward(c.known(sorts)) {
		first, rest := c[sort.Column], order
		if ascending := first; sort.Desc {
			first = func(a, b T) int { return ascending(b, a) }
		}
		if order = first; rest != nil {
			order = func(a, b T) int {
				if sign := first(a, b); sign != 0 {
					return sign
				}
				return rest(a, b)
			}
		}
	}
	return order
}

// A row is an item with its label in the list that it came from.
type row[T any] struct {
	item  T
	label uint64
}

// rowOrder extends an order of items to rows, with ties in list order. No two
// rows tie, so any sort of them is stable, and a search finds exactly one.
func rowOrder[T any](order func(a, b T) int) func(a, b row[T]) int {
	return func(a, b row[T]) int {
		if sign := order(a.item, b.item); sign != 0 {
			return sign
		}
		return cmp.Compare(a.label, b.label)
	}
}

// sortRows returns all the rows of s, sorted.
func sortRows[T any](s *seq[T], order func(a, b T) int) []row[T] { return firstRows(s, order, s.n) }

// firstRows returns the first count rows of s in sorted order. It keeps the
// best so far, and turns most others away with one comparison.
func firstRows[T any](s *seq[T], order func(a, b T) int, count int) []row[T] {
	compare := rowOrder(order)
	best := make([]row[T], 0, min(s.n, ints.Mul(count, 2)))
	var worst *T // of the best, once there are enough
	for r := range s.runs(0, s.n) {
		for i := range r.items {
			// Labels ascend, so a tie loses.
			if worst != nil && order(r.items[i], *worst) >= 0 {
				continue
			}
			if len(best) == cap(best) {
				slices.SortFunc(best, compare)
				best, worst = best[:count], &best[count-1].item
			}
			best = append(best, row[T]{r.items[i], r.label(i)})
		}
	}
	slices.SortFunc(best, compare)
	return best[:min(count, len(best))]
}
