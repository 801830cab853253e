package listkit

import (
	"cmp"
	"slices"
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
