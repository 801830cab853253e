package listkit

import (
	"iter"
	"math"

	"github.com/listkit/listkit/internal/ints"
)

const defaultThreshold = 100

// InfiniteOptions configure an [Infinite].
type InfiniteOptions[T any] struct {
	Async  AsyncOptions[T]
	Window VirtualOptions // its Count and SizeOf are not used

	// SizeOf gives a row's size, or an estimate of it, when the row arrives, and
	// again if it is edited before it is measured. If nil, Window.ItemSize does.
	SizeOf func(index int, item T) int

	// Threshold is how near the loading edge the viewport must be for the next
	// page to be wanted; 0 means 100, and a negative number means no distance.
	Threshold int
}

// An Infinite is an [AsyncList] under a [VirtualWindow]: an immutable list that
// asks for more as it is scrolled. [Settle] and [Run] can drive it.
//
// Once a first page is in, it wants the next whenever the loading edge is
// within the threshold, so it fills a tall viewport by itself. It never does so
// after a failure or a Cancel: that takes LoadMore or Reload.
//
// A new first page scrolls to the start, or to the end for [LoadAtTop]. Later
// pages and edits keep the anchor and the measured sizes, with or without a
// Key. If the first visible row itself is removed or moved away, the row after
// it takes its place.
//
// The zero value is empty and Manual. Infinites are safe to share between
// goroutines.
type Infinite[T any] struct {
	async     AsyncList[T]
	window    VirtualWindow // always with one item for each row
	sizeOf    func(int, T) int
	threshold int
}

// NewInfinite returns an empty list that wants its first page, unless
// opts.Async.Manual is set.
func NewInfinite[T any](opts InfiniteOptions[T]) Infinite[T] {
	return Infinite[T]{NewAsyncList(opts.Async), newRowWindow(opts.Window), opts.SizeOf, opts.Threshold}
}

// Rows returns an iterator over what to draw: each of the window's Items, with
// its row.
func (f Infinite[T]) Rows() iter.Seq2[VirtualItem, T] {
	return func(yield func(VirtualItem, T) bool) {
		for _, item := range f.window.Items() {
			if !yield(item, f.async.List().At(item.Index)) {
				return
			}
		}
	}
}

// Pending is [AsyncList.Pending].
func (f Infinite[T]) Pending() (Request[T], bool) { return f.async.Pending() }

// Resolve is [AsyncList.Resolve]. The result may want the next page at once.
func (f Infinite[T]) Resolve(req Request[T], page Page[T], err error) Infinite[T] {
	return f.WithAsync(f.async.Resolve(req, page, err))
}

// Err is [AsyncList.Err].
func (f Infinite[T]) Err() error { return f.async.Err() }

// Reload is [AsyncList.Reload].
func (f Infinite[T]) Reload() Infinite[T] { return f.WithAsync(f.async.Reload()) }

// LoadMore is [AsyncList.LoadMore], which is also how a failed page is retried.
func (f Infinite[T]) LoadMore() Infinite[T] { return f.WithAsync(f.async.LoadMore()) }

// Measure is [VirtualWindow.Measure].
func (f Infinite[T]) Measure(i, size int) Infinite[T] { return f.WithWindow(f.window.Measure(i, size)) }

// WithViewport is [VirtualWindow.WithViewport].
func (f Infinite[T]) WithViewport(size int) Infinite[T] {
	return f.WithWindow(f.window.WithViewport(size))
}

// ScrollTo is [VirtualWindow.ScrollTo].
func (f Infinite[T]) ScrollTo(offset int) Infinite[T] { return f.WithWindow(f.window.ScrollTo(offset)) }

// ScrollBy is [VirtualWindow.ScrollBy].
func (f Infinite[T]) ScrollBy(delta int) Infinite[T] { return f.WithWindow(f.window.ScrollBy(delta)) }

// Async returns the rows and the state of their loading.
func (f Infinite[T]) Async() AsyncList[T] { return f.async }

// WithAsync replaces the rows and the state of their loading, which is how to
// search, sort, select, cancel and edit:
//
//	f = f.WithAsync(f.Async().Search(text))
//
// For rows that came from f's by k edits it costs O(k log n).
func (f Infinite[T]) WithAsync(a AsyncList[T]) Infinite[T] {
	before, after, restarted := f.async.List(), a.List(), a.restartedSince(f.async)
	switch f.async = a; {
	case restarted || before.Len() == 0 && after.Len() > 0:
		if f.window = f.window.overNewRows(after.Len(), f.rowSize()); a.loadsAtTop() {
			f.window = f.window.ScrollTo(math.MaxInt)
		}
	case !before.sameVersion(&after):
		f.window = f.window.overEditedRows(before.pairedWith(&after), f.rowSize())
	}
	return f.topUp()
}

// Window returns the scroll position and the rows' sizes.
func (f Infinite[T]) Window() VirtualWindow { return f.window }

// WithWindow replaces the window, which is how to use its other methods:
//
//	f = f.WithWindow(f.Window().ScrollToIndex(i, listkit.AlignAuto))
//
// The count stays the list's: items are added or removed at the end to fit.
func (f Infinite[T]) WithWindow(w VirtualWindow) Infinite[T] {
	if f.window = w; w.Len() != f.async.List().Len() {
		f.window = w.overCount(f.async.List().Len(), f.rowSize())
	}
	return f.topUp()
}

// topUp asks for the next page if it is due.
func (f Infinite[T]) topUp() Infinite[T] {
	distance := f.window.Offset()
	if !f.async.loadsAtTop() {
		distance = f.window.distanceToEnd()
	}
	if f.async.canGoOn() && distance <= ints.OrDefault(f.threshold, defaultThreshold) {
		f.async = f.async.LoadMore()
	}
	return f
}

// rowSize returns the estimate of each row by its index, or nil.
func (f *Infinite[T]) rowSize() func(int) int {
	sizeOf, list := f.sizeOf, f.async.List()
	if sizeOf == nil {
		return nil
	}
	return func(i int) int { return sizeOf(i, list.At(i)) }
}
