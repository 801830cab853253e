package listkit

import (
	"slices"
	"strconv"

	"golang.org/x/exp/constraints"

	"github.com/listkit/listkit/internal/equal"
)

// ListOptions are the rules that a [List] keeps, from [NewList] on and through
// every change.
//
// Two items are "the same" if Key gives them one key; without Key, if Equal
// says so; without either, if they are ==, or [reflect.DeepEqual] where ==
// cannot compare them. Key and Equal must be pure.
//
// In a list without duplicates the newer of two same items wins, at the newer
// one's place. Within one call, later in the arguments is newer. Duplicates go
// first, then SizeLimit cuts.
type ListOptions[T any] struct {
	// Prepend makes Add put items in front, and SizeLimit cut the end rather
	// than the start.
	Prepend bool

	// Unique allows no two items to be the same. Without Key, each call that
	// adds items scans the list once.
	Unique bool

	// SkipIfExist implies Unique, and lets the older item win: it stays where
	// it is, and the new one is ignored.
	SkipIfExist bool

	// SizeLimit is the most items that the list holds; 0 or less means no limit.
	SizeLimit int

	// Key names an item. It implies Unique, and makes finding an item O(log n).
	// The empty string is a key like any other.
	Key func(T) string

	// Equal compares items when Key is nil. Finding an item is then a scan, and
	// building a Unique list of n items takes O(n²) calls; prefer Key.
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

// The methods below take nil for the default options.

func (o *ListOptions[T]) keyed() bool { return o != nil && o.Key != nil }

func (o *ListOptions[T]) unique() bool {
	return o != nil && (o.Unique || o.SkipIfExist || o.Key != nil)
}

func (o *ListOptions[T]) prepends() bool { return o != nil && o.Prepend }

// kept returns the range of n items that SizeLimit leaves.
func (o *ListOptions[T]) kept(n int) (lo, hi int) {
	switch {
	case o == nil || o.SizeLimit <= 0 || n <= o.SizeLimit:
		return 0, n
	case o.Prepend:
		return 0, o.SizeLimit
	}
	return n - o.SizeLimit, n
}

// sameness says when two items are the same.
func (o *ListOptions[T]) sameness() equal.Rule[T] {
	if o == nil {
		return equal.Rule[T]{}
	}
	return equal.Rule[T]{Key: o.Key, Equal: o.Equal}
}

// distinct returns the items that win against their duplicates, in order.
func (o *ListOptions[T]) distinct(items []T) []T {
	if len(items) < 2 || !o.unique() {
		return items
	}
	out := slices.Clone(items)
	if !o.SkipIfExist {
		slices.Reverse(out)
	}
	seen := equal.NewSet(o.sameness())
	out = slices.DeleteFunc(out, func(item T) bool {
		_, added := seen.Add(item)
		return !added
	})
	if !o.SkipIfExist {
		slices.Reverse(out)
	}
	return out
}
