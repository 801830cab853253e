package keyed

import (
	"slices"

	"github.com/listkit/listkit/internal/equal"
)

// Options has the fields of listkit.ListOptions, which documents them and
// converts to it. A nil *Options stands for the defaults.
type Options[T any] struct {
	Prepend     bool
	Unique      bool
	SkipIfExist bool
	SizeLimit   int
	Key         func(T) string
	Equal       func(a, b T) bool
}

// Keyed reports whether there is a Key.
func (o *Options[T]) Keyed() bool { return o != nil && o.Key != nil }

// Sameness returns the rule for when two items are the same.
func (o *Options[T]) Sameness() equal.Rule[T] {
	if o == nil {
		return equal.Rule[T]{}
	}
	return equal.Rule[T]{Key: o.Key, Equal: o.Equal}
}

// unique reports whether duplicates are ruled out.
func (o *Options[T]) unique() bool {
	return o != nil && (o.Unique || o.SkipIfExist || o.Key != nil)
}

func (o *Options[T]) prepends() bool { return o != nil && o.Prepend }

func (o *Options[T]) limited() bool { return o != nil && o.SizeLimit > 0 }

// kept returns the range of n items that SizeLimit leaves.
func (o *Options[T]) kept(n int) (lo, hi int) {
	switch {
	case !o.limited() || n <= o.SizeLimit:
		return 0, n
	case o.Prepend:
		return 0, o.SizeLimit
	}
	return n - o.SizeLimit, n
}

// admitted returns the items that a list of them would hold. It does not change
// the slice, but may return part of it.
func (o *Options[T]) admitted(items []T) []T {
	items = o.distinct(items)
	lo, hi := o.kept(len(items))
	return items[lo:hi]
}

// distinct returns the items that win against their duplicates, in order. It
// does not change the slice, but may return it.
func (o *Options[T]) distinct(items []T) []T {
	if len(items) < 2 || !o.unique() {
		return items
	}
	// The loop keeps the first of each kind. To keep the last, it runs on the
	// items reversed.
	lastWins := !o.SkipIfExist
	candidates := slices.Clone(items)
	if lastWins {
		slices.Reverse(candidates)
	}
	seen := equal.NewSet(o.Sameness())
	winners := candidates[:0]
	for _, item := range candidates {
		_, first := seen.Add(item)
		if first {
			winners = append(winners, item)
		}
	}
	if lastWins {
		slices.Reverse(winners)
	}
	return winners
}
