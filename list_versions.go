package listkit

import (
	"slices"

	"github.com/listkit/listkit/internal/pairing"
)

// This file compares two versions of a list, for the types that hold one.

// keyed reports whether the list has a Key.
func (l *List[T]) keyed() bool { return l.opts.keyed() }

// sameVersion reports, in O(1), that other has exactly l's items. It may say no
// of lists that were built apart.
func (l *List[T]) sameVersion(other *List[T]) bool { return l.items.Seq == other.items.Seq }

// keysNotIn returns the keys of l that other lacks, in time that follows the
// edits between them.
func (l *List[T]) keysNotIn(other *List[T]) []string { return slices.Collect(l.keys.NotIn(other.keys)) }

// pairedWith works out which items of after are which of l.
func (l *List[T]) pairedWith(after *List[T]) pairing.Pairing {
	return pairing.Between(&l.items.Seq, &after.items.Seq, after.opts.sameness().Key)
}

// successor returns the index in after of l's item with the label, or -1.
func (l *List[T]) successor(label uint64, after *List[T]) int {
	i := l.items.Search(label)
	if after.keyed() {
		return after.IndexOf(l.At(i))
	}
	return pairing.One(&l.items.Seq, &after.items.Seq, i, after.opts.sameness())
}
