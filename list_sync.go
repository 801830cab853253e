package listkit

import "iter"

// Sync is [List.SetItems] for a source that is polled. The result has the same
// items in the same order, under l's options, but is made by editing l. So it
// shares with l what did not change, and a [View] patches its rows rather than
// sorting them again. Sync moves as few rows as it can, and returns l itself if
// nothing changed. It neither changes the slice nor keeps it.
//
// The function equal gets the old and the new item of one key, in that order, and
// reports whether the item is unchanged; if so, the old one stays. Nil means ==,
// or [reflect.DeepEqual] where == cannot compare them, and never
// [ListOptions.Equal]. Under nil, an item counts as changed if it holds NaN or a
// func, or if == finds a new pointer in it, as after decoding.
//
// Sync costs O(n), and O(log n) for each change. When more than about one row in
// 64 differs, it may build the list anew; unchanged items still stay. That costs
// about what SetItems does, or several times as much if the rows were shuffled
// and are not compared by ==. So the source should keep a steady order, which
// ranging over a map does not.
//
// Without a Key, equal may get any old and new item. The result then shares only
// the start and the end that the two have in common.
func (l List[T]) Sync(items []T, equal func(a, b T) bool) List[T] {
	l.core.Sync(items, equal)
	return l
}

// A Change is one splice of [List.ChangesSince]: at Index, the items in Removed
// are replaced by those in Added. One of the two may be empty.
type Change[T any] struct {
	// Index counts in the items as they are once the earlier changes have been
	// applied, so it is also an index into the newer list.
	Index int

	// Removed and Added are the caller's to keep or modify.
	Removed, Added []T
}

// ChangesSince returns an iterator over the splices that turn old's items into
// l's, by ascending index. They are what a server sends to a browser, or a widget
// toolkit asks for. Apply each in turn:
//
//	s = slices.Replace(s, c.Index, c.Index+len(c.Removed), c.Added...)
//
// No splice is empty, and no two touch. A move is a removal and an addition.
//
// If the lists have a Key, the splices name only rows that were added, removed,
// changed or moved, even if the lists were built apart. Without one they may also
// name the rows between two edits. A row is unchanged if it is a plain copy of the
// old one or, where == cannot compare the two, deeply equal to it. Funcs cannot be
// compared, so rows that hold them may be named for being near an edit.
//
// For lists that are k edits apart it costs O(k log n), amortised as inserts are,
// whichever of them is the older. For others it costs up to O(n log n).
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
