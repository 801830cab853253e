package listkit

import (
	"math"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/pages"
	"github.com/listkit/listkit/internal/pairing"
)

// Focus returns the index of the focused row, which is the one that the keyboard acts
// on, or -1 if there is none.
//
// A new first page puts the focus on the first row, or on the last for [LoadAtTop].
// The focus then stays on its row through pages, pushes, edits and refreshes. If the
// row is deleted, the focus goes to the next row, or to the previous one if it was the
// last. If the row is evicted, Focus is -1. With a Key, the focus returns when the row
// is loaded again.
//
// The focused row may be off screen. Only [Infinite.WithFocus], [Infinite.Click] and
// [InfiniteKeymap] scroll to show it.
func (f Infinite[T]) Focus() int {
	if f.focus.evicted() || f.screen.rows.Len() == 0 {
		return -1
	}
	return f.focus.index
}

// WithFocus moves the focus to row i, and scrolls just far enough to show that row. An
// index that is out of range is clamped.
func (f Infinite[T]) WithFocus(i int) Infinite[T] {
	rows := &f.screen.rows
	if rows.Len() == 0 {
		return f
	}
	f.focus.moveTo(i, rows)
	return f.WithWindow(f.screen.window.revealing(f.focus.index))
}

// Click moves the focus to row i, and selects as a file manager does:
//
//   - A plain click selects that row alone.
//   - With ctrl or meta, it toggles the row.
//   - With shift, even if ctrl or meta is held too, it selects a range by
//     [Selection.Extend]. If the selection has no anchor, the range starts at the old
//     focus.
//
// Without a Key, or on a disabled row, only the focus moves. An index that is out of
// range changes nothing.
func (f Infinite[T]) Click(i int, mods Mods) Infinite[T] {
	rows := f.screen.rows
	if i < 0 || i >= rows.Len() {
		return f
	}
	if rows.keyed() {
		from := f.Focus()
		if from < 0 {
			from = i
		}
		selection := f.async.Selection()
		selection = selection.clicked(rows.KeyAt(i), mods, rows.KeyAt(from), f.rangeOrder())
		f.async = f.async.WithSelection(selection)
	}
	return f.WithFocus(i)
}

// rangeOrder returns the order in which a shift range is extended.
func (f *Infinite[T]) rangeOrder() Order {
	rows := &f.async.rows
	frontIsOpen := !rows.Closed(rows.EndAt(true))
	backIsOpen := !rows.Closed(rows.EndAt(false))
	return f.async.Selection().withEvicted(f.screen.rows, frontIsOpen, backIsOpen)
}

// focusFirstPage puts the focus on the row at which the server starts.
func (f *Infinite[T]) focusFirstPage() {
	row := math.MaxInt
	if f.async.rows.IsFront(pages.Early) {
		row = 0
	}
	f.focus.moveTo(row, &f.screen.rows)
}

// nearestVisible returns the focus if it is on screen, and otherwise the visible row
// that is nearest to it. There must be rows.
func (f *Infinite[T]) nearestVisible() int {
	start, end := f.screen.window.Visible()
	if start == end {
		start, end = 0, f.screen.rows.Len()
	}
	return ints.Clamp(f.focus.index, start, end-1)
}

// A rowFocus is the focused row of an Infinite.
type rowFocus[T any] struct {
	// index is that of the row. While the row is evicted it is -1 or the largest int, for
	// the side that the row went at.
	index int
	key   string // by which an evicted row is known again
}

func (r *rowFocus[T]) evicted() bool { return r.index < 0 || r.index == math.MaxInt }

func (r *rowFocus[T]) evict(front bool) {
	r.index = math.MaxInt
	if front {
		r.index = -1
	}
}

// moveTo puts the focus on row i, clamped.
func (r *rowFocus[T]) moveTo(i int, rows *List[T]) {
	*r = rowFocus[T]{}
	if rows.Len() > 0 {
		r.index = ints.Clamp(i, 0, rows.Len()-1)
		r.key = rows.KeyAt(r.index)
	}
}

// afterChange keeps the focus on its row when the rows change from before to after.
func (r *rowFocus[T]) afterChange(before, after *pages.Rows[T], pairs pairing.Pairing) {
	rows := List[T]{core: after.List()}
	if i := rows.IndexOfKey(r.key); i >= 0 {
		r.index = i
		return
	}
	if r.evicted() {
		return
	}
	if i, found := pairs.Find(r.index); found {
		r.moveTo(i, &rows) // it has no key, or was given another
		return
	}

	// The row is gone. If an end has moved in past its place, the server still has it.
	next, _ := pairs.Track(r.index)
	hasMovedIn := func(front bool) bool {
		end := after.EndAt(front)
		return after.CanLoad(end) && after.Beyond(end).Cursor != before.Beyond(end).Cursor
	}
	// With none of the old rows left, next says nothing of where the row was.
	shared := after.Shared(before)
	allAreNew := rows.keyed() && shared.Lo == shared.Hi
	row := List[T]{core: before.List()}.At(r.index)
	isAbove := next == 0 || allAreNew || after.LiesBeyond(after.EndAt(true), row)
	isBelow := next == rows.Len() || allAreNew || after.LiesBeyond(after.EndAt(false), row)
	switch {
	case isAbove && hasMovedIn(true):
		r.evict(true)
	case isBelow && hasMovedIn(false):
		r.evict(false)
	default:
		r.moveTo(next, &rows)
	}
}

// afterEviction takes note that a range of rows was evicted, at the front or the back.
func (r *rowFocus[T]) afterEviction(rows ints.Range, front bool) {
	switch {
	case r.evicted() || r.index < rows.Lo:
		return
	case r.index < rows.Hi:
		r.evict(front)
	default:
		r.index -= rows.Hi - rows.Lo
	}
}
