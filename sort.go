package listkit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/listkit/listkit/internal/fold"
)

// A Sort is one column of a sort order, and its direction.
type Sort struct {
	Column string
	Desc   bool
}

// Columns maps the name of each sortable column to its comparison. A [Sort]
// refers to a column by that name. Each function compares two items for
// ascending order, as for [slices.SortFunc], and must be pure. [By] and
// [ByFunc] make such functions.
type Columns[T any] map[string]func(a, b T) int

// By returns a function that compares items by one field, for use in [Columns]
// or with [View.SortFunc]. It orders as [cmp.Compare] does: strings by their
// bytes, so that "Z" comes before "a", and NaN first. For text that people
// read, use [ByFunc] with [CompareNatural].
func By[T any, V cmp.Ordered](field func(T) V) func(a, b T) int {
	return func(a, b T) int { return cmp.Compare(field(a), field(b)) }
}

// ByFunc is like [By], but compares the fields with cmp, such as [CompareNatural]
// or [time.Time.Compare].
func ByFunc[T, V any](field func(T) V, cmp func(a, b V) int) func(a, b T) int {
	return func(a, b T) int { return cmp(field(a), field(b)) }
}

// CompareNatural orders strings as a file manager does, so that "file2" comes
// before "File10". It returns a negative number if a comes first, a positive
// one if b does, and 0 only if the strings are equal.
//
// A run of decimal digits, in any script and of any length, is compared with
// another by its value. Compared with any other character, it sorts where "0"
// does. Signs and fractions are not understood: a minus is read as a hyphen and
// a point as a separator. So "-2" comes before "-10", and "1.9" before "1.10".
//
// Other text is compared without regard to case, accents and invisible
// characters, by the rules listed at [Searcher]. Strings that are alike by
// those rules are ordered by their bytes.
//
// This is not the alphabetical order of any one language. For that, use
// golang.org/x/text/collate, as the example for [ByFunc] does.
func CompareNatural(a, b string) int {
	if sign := fold.CompareNatural(a, b); sign != 0 {
		return sign
	}
	return strings.Compare(a, b)
}

// sortsBy reports whether any of the sorts is by the column.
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
// Missing may be nil.
func (c Columns[T]) comparison(sorts []Sort, missing map[string]func(T) bool) func(a, b T) int {
	var order func(a, b T) int
	// Build from the last column, since each one hands its ties to those after it.
	for _, sort := range slices.Backward(c.known(sorts)) {
		column := c[sort.Column]
		if sort.Desc {
			ascending := column
			column = func(a, b T) int { return ascending(b, a) }
		}
		// This comes after reversing, so that missing values are last in both directions.
		if isMissing := missing[sort.Column]; isMissing != nil {
			column = missingLast(isMissing, column)
		}
		order = thenBy(column, order)
	}
	return order
}

// missingLast returns order, but with the items that have no value tied at the end.
func missingLast[T any](isMissing func(T) bool, order func(a, b T) int) func(a, b T) int {
	return func(a, b T) int {
		aMissing, bMissing := isMissing(a), isMissing(b)
		switch {
		case aMissing && bMissing:
			return 0
		case aMissing:
			return 1
		case bMissing:
			return -1
		}
		return order(a, b)
	}
}

// thenBy returns the order by first, with ties by rest. Either may be nil.
func thenBy[T any](first, rest func(a, b T) int) func(a, b T) int {
	switch {
	case first == nil:
		return rest
	case rest == nil:
		return first
	}
	return func(a, b T) int {
		if sign := first(a, b); sign != 0 {
			return sign
		}
		return rest(a, b)
	}
}
