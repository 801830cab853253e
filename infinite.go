package listkit

import (
	"iter"
	"math"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/pages"
	"github.com/listkit/listkit/internal/scroll"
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
// Once a first page is in, it wants the next whenever a loading edge is within
// the threshold, so it fills a tall viewport by itself. With BothWays both edges
// load, that of Direction first. It never asks after a failure or a Cancel: that
// takes LoadMore or Reload.
//
// It asks only while that helps. After a page that added rows, but neither moved
// its edge further off nor made a list that was too short longer, it waits for
// LoadMore, LoadPrev or a scroll, even one that cannot move.
//
// A new first page or a sort scrolls to the start, or to the end for [LoadAtTop].
// Later pages and edits keep the anchor and the measured sizes, with or without a
// Key. If the first visible row itself is removed or moved away, the row after
// it takes its place. With BothWays, FollowEnd follows edits and measurements but
// never a later page, so that no unread page is skipped.
//
// The zero value is empty and Manual. Infinites are safe to share between
// goroutines.
type Infinite[T any] struct {
	async     AsyncList[T]
	window    VirtualWindow // always with one item for each row
	sizeOf    func(int, T) int
	threshold int
	pausedAt  scroll.Stamp // automatic loading is paused while the window has this stamp
}

// NewInfinite returns an empty list that wants its first page, unless
// opts.Async.Manual is set.
func NewInfinite[T any](opts InfiniteOptions[T]) Infinite[T] {
	return Infinite[T]{
		async:     NewAsyncList(opts.Async).underWindow(),
		window:    newRowWindow(opts.Window),
		sizeOf:    opts.SizeOf,
		threshold: opts.Threshold,
	}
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

// LoadPrev is [AsyncList.LoadPrev].
func (f Infinite[T]) LoadPrev() Infinite[T] { return f.WithAsync(f.async.LoadPrev()) }

// JumpTo is [AsyncList.JumpTo]. The page is shown as any first page is.
func (f Infinite[T]) JumpTo(cursor string) Infinite[T] { return f.WithAsync(f.async.JumpTo(cursor)) }

// Refresh is [AsyncList.Refresh]. With a Key, rows that come back keep their
// measured sizes, and the first visible row keeps its place.
func (f Infinite[T]) Refresh() Infinite[T] { return f.WithAsync(f.async.Refresh()) }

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
	old, news := f, a.since(&f.async)
	f.async = a.underWindow()
	before, after := old.async.List(), a.List()
	changed := !before.sameVersion(&after)
	switch {
	case news.restarted || before.Len() == 0 && after.Len() > 0 && (news.arrival != nil || !f.followsLiveRows()):
		f.window = f.atStart(f.window.overNewRows(after.Len(), f.rowSize()))
	case news.resorted:
		f.window = f.atStart(f.window.overEditedRows(before.pairedWith(&after), f.rowSize()))
	case news.arrival != nil:
		f.afterPage(&old, news.arrival)
	case changed:
		f.window = f.window.overEditedRows(before.pairedWith(&after), f.rowSize())
	}
	if changed && a.isBounded() {
		f.trim(news.arrival)
	}
	return f.topUp()
}

// followsLiveRows reports whether the first rows, if added by hand, are an edit to
// follow like any other.
func (f *Infinite[T]) followsLiveRows() bool { return f.async.loadsBothWays() && f.window.followsEnd() }

// atStart returns w scrolled to where the first page lies.
func (f *Infinite[T]) atStart(w VirtualWindow) VirtualWindow {
	if f.async.isFront(pages.Early) {
		return w.ScrollTo(0)
	}
	return w.ScrollTo(math.MaxInt)
}

// afterPage moves the window over a new page, and pauses loading if that did not help.
func (f *Infinite[T]) afterPage(old *Infinite[T], page *arrival) {
	before, after, follows := old.async.List(), f.async.List(), f.window.followsEnd()
	w := f.window.WithFollowEnd(follows && !page.refreshed && !f.async.loadsBothWays())
	w = w.overEditedRows(before.pairedWith(&after), f.rowSize()).WithFollowEnd(follows)
	front := f.async.isFront(page.end)
	filling := old.window.TotalSize() <= w.Viewport() && w.TotalSize() > old.window.TotalSize()
	f.window = w
	f.pausedAt = scroll.NoStamp
	if page.added > 0 && !filling && w.distanceTo(front) <= old.window.distanceTo(front) {
		f.pausedAt = f.window.newStamp()
	}
}

// paused reports whether automatic loading is waiting for a scroll.
func (f *Infinite[T]) paused() bool { return f.window.hasStamp(f.pausedAt) }

// trim lets rows leave that are too far away to be wanted again at once.
func (f *Infinite[T]) trim(page *arrival) {
	var arrivedAt *pages.End
	if page != nil && !page.refreshed {
		arrivedAt = &page.end
	}
	before := f.async.List()
	f.async = f.async.trimmed(f.window.within(f.reach()), arrivedAt)
	if after := f.async.List(); !before.sameVersion(&after) {
		f.window = f.window.overEditedRows(before.pairedWith(&after), f.rowSize())
	}
}

func (f *Infinite[T]) reach() int { return ints.OrDefault(f.threshold, defaultThreshold) }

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

// topUp asks for a page if one is due.
func (f Infinite[T]) topUp() Infinite[T] {
	due := func(end pages.End) bool {
		return f.async.wants(end) && !f.paused() && f.window.distanceTo(f.async.isFront(end)) <= f.reach()
	}
	if due(pages.Late) {
		f.async = f.async.LoadMore()
	} else if due(pages.Early) {
		f.async = f.async.LoadPrev()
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
