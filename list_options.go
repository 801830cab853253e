package listkit

import (
	"strconv"

	"golang.org/x/exp/constraints"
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
