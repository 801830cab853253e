package listkit

import "iter"

// Sync updates the list from a source that you poll. Pass it all the items that
// the source has. The result has the same items, in the same order, as
// [List.SetItems] would give.
//
// The difference is that Sync edits l, and moves as few items as it can. The
// result shares what did not change with l, so a [View] can update just those
// rows that did, without sorting again. If nothing changed, Sync returns l
// itself. It neither modifies the slice nor keeps it.
//
// The function equal reports whether an item is unchanged. It gets the old and
// the new item that have one key, in that order. If it returns true, the list
// keeps the old item.
//
// If equal is nil, Sync uses ==, or [reflect.DeepEqual] where == cannot compare
// the items. It does not use [ListOptions.Equal] for this. An item then counts
// as changed at every poll if it holds a NaN or a non-nil func, or if == finds
// a new pointer in it, as it does after decoding. Pass your own function for
// such items.
//
// Sync works best with a Key. Without one, equal may get any old and any new
// item, and the result shares only the items at the start and at the end that
// the two lists have in common.
//
// Sync costs O(n), plus O(log n) for each change. If more than about one item
// in 64 differs, it may rebuild the list, though it still keeps the old items
// that are unchanged. Rebuilding costs about what SetItems does, or several
// times as much if the items were shuffled and are not compared by ==. So have
// the source return its items in a steady order, which ranging over a map does
// not.
func (l List[T]) Sync(items []T, equal func(a, b T) bool) List[T] {
	l.core.Sync(items, equal)
	return l
}

// A Change is one step from an older list to a newer one: at Index, the items
// in Removed are replaced by those in Added. One of the two may be empty. See
// [List.ChangesSince].
type Change[T any] struct {
	// Index is where the change applies, once the changes before it have been
	// applied. So it is also an index into the newer list.
	Index int

	// Removed and Added are the caller's to keep or modify.
	Removed, Added []T
}

// ChangesSince returns an iterator over the changes that turn old's items into
// l's. Use it to update a copy of the list that is kept elsewhere, such as in a
// browser or a widget. The changes come by ascending index. Apply each in turn:
//
//	s = slices.Replace(s, c.Index, c.Index+len(c.Removed), c.Added...)
//
// No change is empty, and there is at least one unchanged item between any two.
// An item that moved is removed in one place and added in another.
//
// If both lists have a Key, the changes include only items that were added,
// removed, changed or moved, even if neither list was made from the other.
// Otherwise they may also include the unchanged items between two edits.
//
// An item is unchanged if it is a plain copy of the old one or, where == cannot
// compare the two, deeply equal to it. Funcs cannot be compared, so an item
// that holds one may be reported as changed when it is only near an edit.
//
// If one list was made from the other by k edits, in either direction, the cost
// is O(k log n), amortised. Otherwise it is up to O(n log n).
func (l List[T]) ChangesSince(old List[T]) iter.Seq[Change[T]] {
	return func(yield func(Change[T]) bool) {
		for h := range l.core.HunksSince(&old.core) {
			change := Change[T]{
				Index:   h.NewStart,
				Removed: old.core.Items.Items(h.OldStart, h.OldEnd),
				Added:   l.core.Items.Items(h.NewStart, h.NewEnd),
			}
			if !yield(change) {
				return
			}
		}
	}
}
