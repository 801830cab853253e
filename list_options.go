package listkit

import (
	"strconv"

	"golang.org/x/exp/constraints"
)

// ListOptions configure a [List]. They apply to the items given to [NewList],
// and to every later change. The zero value allows duplicates and has no size
// limit.
//
// To find an item or a duplicate, a list must know when two items are "the
// same". It uses the first of these that it has:
//
//   - Key: the items have equal keys.
//   - Equal: it returns true for them.
//   - Neither: the items are ==, or [reflect.DeepEqual] where == cannot compare
//     them.
//
// When you add an item to a list that allows no duplicates and already has the
// same one, the old item is removed and the new one goes where you put it.
// Among the items of one call, a later one counts as newer. Duplicates are
// removed before SizeLimit applies.
//
// Key and Equal must be pure.
type ListOptions[T any] struct {
	// Prepend makes the list newest-first: [List.Add] puts items in front, and
	// SizeLimit evicts from the end.
	Prepend bool

	// Unique allows no duplicates. Without Key, each call that adds or sets
	// items scans the list once to look for them.
	Unique bool

	// SkipIfExist allows no duplicates, as Unique does, but keeps the old item
	// where it is and ignores the new one.
	SkipIfExist bool

	// SizeLimit is the most items that the list holds; 0 or less means no
	// limit. Extra items are evicted from the start or, with Prepend, from the
	// end, even if they are the ones just inserted.
	SizeLimit int

	// Key returns the string that identifies an item, such as its ID; see
	// [IntKey] for integers. A list needs it to find items by key, and a [View]
	// needs it to select rows. It implies Unique, and makes finding an item
	// cost O(log n). The empty string is a key like any other.
	Key func(T) string

	// Equal reports whether two items are the same. It is used only if Key is
	// nil. Prefer Key: with Equal, finding an item scans the list, and building
	// a Unique list of n items takes O(n²) calls.
	Equal func(a, b T) bool
}

// IntKey turns a function that gives an item's integer ID into a
// [ListOptions.Key]. The key is the ID in decimal.
func IntKey[T any, I constraints.Integer](id func(T) I) func(T) string {
	return func(item T) string {
		n := id(item)
		if n < 0 {
			return strconv.FormatInt(int64(n), 10)
		}
		return strconv.FormatUint(uint64(n), 10)
	}
}
