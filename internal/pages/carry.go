package pages

import (
	"slices"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/ints"
)

// carryEdits does to r, a refresh's rows, what was done by hand to before to make after.
// It needs a Key, and costs O(n log n).
//
// A row that r lacks goes where it was: at the back, or else behind the last row before
// it that r has. It is left out if it would then stand beyond a gap. If before was
// empty, the rows count as added at liveEnd.
func (r *Rows[T]) carryEdits(before, after *Rows[T], liveEnd End) {
	covered := after.Shared(r) // rows outside this may lie beyond r's ends
	original := after.Shared(before)
	if original.Lo == original.Hi && r.IsFront(liveEnd) {
		original = ints.Range{Lo: after.len(), Hi: after.len()}
	}

	// isBeyondGap reports whether row i of after, which r lacks, must be left out.
	isBeyondGap := func(i int, isNew bool) bool {
		for _, end := range bothEnds {
			if r.Closed(end) {
				continue
			}
			// A new row at an end that was closed is a live one, and a page will bring
			// it. At an end that was open already, the caller meant it to stand there.
			isLive := isNew && after.Closed(end) && isOutsideAt(i, original, r.IsFront(end))
			isUncovered := !isNew && isOutsideAt(i, covered, r.IsFront(end))
			if isLive || isUncovered {
				return true
			}
		}
		return false
	}

	edited := *r
	list := &edited.list
	removed := slices.Collect(before.list.Keys().NotIn(after.list.Keys()))
	list.RemoveIndexes(list.IndexesOfKeys(removed))

	next := 0 // the index behind the last row of after that the list has
	for i, item := range after.list.Items.Range(0, after.len()) {
		key := list.KeyOf(item)
		was := before.list.Find(key)
		if was == nil || !equal.Unedited(was, after.list.Items.At(i)) {
			switch j := list.IndexOfKey(key); {
			case r.clientOrder != nil:
				edited.putSorted(j, item)
			case j >= 0:
				list.Items.Set(j, item)
			case isBeyondGap(i, was == nil):
				continue
			case i >= original.Hi:
				list.Insert(edited.len(), []T{item})
			default:
				list.Insert(min(next, edited.len()), []T{item})
			}
		}
		if j := list.IndexOfKey(key); j >= 0 {
			next = j + 1
		}
	}
	r.Edit(*list)
}

// isOutsideAt reports whether index i lies before a range, or else after it.
func isOutsideAt(i int, rows ints.Range, front bool) bool {
	if front {
		return i < rows.Lo
	}
	return i >= rows.Hi
}

// putSorted puts the item where the sort on the client has it, in place of row i
// unless that is -1.
func (r *Rows[T]) putSorted(i int, item T) {
	if i >= 0 && r.clientOrder(*r.list.Items.At(i), item) == 0 {
		r.list.Items.Set(i, item)
		return
	}
	if i >= 0 {
		r.list.Remove(i, i+1)
	}
	r.insertPage([]T{item}, false)
}
