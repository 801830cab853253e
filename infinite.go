package listkit

import (
	"iter"
	"math"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/pages"
	"github.com/listkit/listkit/internal/pairing"
	"github.com/listkit/listkit/internal/scroll"
)

const defaultThreshold = 100

// InfiniteOptions configure an [Infinite]. In the zero value each row has size 1 and
// the viewport has size 0, so set Window.Viewport, or call [Infinite.WithViewport]
// once you know the size.
type InfiniteOptions[T any] struct {
	Async  AsyncOptions[T] // how rows are loaded
	Window VirtualOptions  // how they are laid out; its Count and SizeOf are not used

	// SizeOf returns a row's size, or an estimate for [Infinite.Measure] to correct.
	// It is called when the row arrives, and again if the row is edited before it has
	// been measured. If nil, every row has the size Window.ItemSize.
	SizeOf func(index int, item T) int

	// Threshold is how close the viewport must come to the end of the loaded rows for
	// the next page to be requested. It is in the unit of the sizes, such as pixels or
	// terminal lines. 0 means 100, and a negative number means that the viewport must
	// reach the end.
	Threshold int
}

// An Infinite is an immutable list that loads more as it is scrolled, such as a feed,
// a log or a chat. It combines an [AsyncList], which holds the rows, with a
// [VirtualWindow], which holds their sizes and the scroll position.
//
// Scroll it with [Infinite.ScrollBy] or [InfiniteKeymap], answer its requests with
// [Settle] or [Run], and draw what [Infinite.Rows] yields.
//
// The zero value is an empty list with [AsyncOptions.Manual] set. Infinites are safe
// to share between goroutines.
//
// # Loading
//
// After the first page, it requests the next whenever the viewport is within
// [InfiniteOptions.Threshold] of the end where pages are added. So it fills a tall
// viewport by itself. With BothWays it loads at both ends, and if both are near, the
// next page comes before the previous one.
//
// Automatic loading stops after a failure or a Cancel. To resume, make a request
// yourself, for example with LoadMore or Reload; or call [AsyncList.Dismiss] and then
// scroll.
//
// Automatic loading also pauses when a new page leaves the viewport as close to the
// loading edge as before, for example because its rows have size 0. This prevents
// endless requests. To resume, call LoadMore or LoadPrev, or scroll; a scroll that
// cannot move counts too.
//
// # The scroll position
//
// A new first page or a sort scrolls to the start, or to the end for [LoadAtTop].
// Later pages, pushes and edits keep the first visible row where it is, and keep the
// measured sizes, with or without a Key. If that row itself is removed or moved away,
// the row after it takes its place.
//
// With [VirtualOptions.FollowEnd] or [VirtualOptions.FollowStart], a viewport at that
// end stays there through pushes, edits and measurements. It does not stay there when
// a later page arrives, since the user would miss that page's rows. The exception is
// FollowEnd without BothWays, which follows pages too, as suits a log that is catching
// up.
type Infinite[T any] struct {
	async    AsyncList[T] // without a screen of its own
	screen   screen[T]    // always over the rows of async
	focus    rowFocus[T]
	pausedAt scroll.Stamp // automatic loading is paused while the window has this stamp
}

// NewInfinite returns an empty list. The request for its first page is already
// pending, unless opts.Async.Manual is set.
func NewInfinite[T any](opts InfiniteOptions[T]) Infinite[T] {
	async := NewAsyncList(opts.Async)
	return Infinite[T]{
		async: async,
		screen: screen[T]{
			inUse:     true,
			rows:      async.List(),
			window:    newRowWindow(opts.Window),
			sizeOf:    opts.SizeOf,
			threshold: opts.Threshold,
		},
	}
}

// Rows returns an iterator over the rows to draw, each with its position and size. As
// with [VirtualWindow.Items], these are the visible rows and the overscan on either
// side. A row starts at item.Start - f.Window().Offset() in the viewport.
func (f Infinite[T]) Rows() iter.Seq2[VirtualItem, T] {
	window, rows := f.screen.window, f.screen.rows
	return func(yield func(VirtualItem, T) bool) {
		for _, item := range window.Items() {
			if !yield(item, rows.At(item.Index)) {
				return
			}
		}
	}
}

// Pending returns the request that the list is waiting for, if any. See
// [AsyncList.Pending].
func (f Infinite[T]) Pending() (Request[T], bool) { return f.async.Pending() }

// Resolve applies the answer to a request, as [AsyncList.Resolve] does. If the
// viewport is still near the end of the rows, the next request is pending at once.
func (f Infinite[T]) Resolve(req Request[T], page Page[T], err error) Infinite[T] {
	a := f.async
	a.resolve(req.ID, page, err, &f.screen)
	return f.WithAsync(a)
}

// Receive applies rows that the server pushed, as [AsyncList.Receive] does. The first
// visible row stays where it is, unless the viewport is following an end.
func (f Infinite[T]) Receive(cmp func(a, b T) int, items ...T) Infinite[T] {
	a := f.async
	a.receive(cmp, items)
	return f.WithAsync(a)
}

// ReceiveDeleted applies deletions that the server pushed. See
// [AsyncList.ReceiveDeleted].
func (f Infinite[T]) ReceiveDeleted(keys ...string) Infinite[T] {
	return f.WithAsync(f.async.ReceiveDeleted(keys...))
}

// Err returns why the last request failed, or nil. See [AsyncList.Err].
func (f Infinite[T]) Err() error { return f.async.Err() }

// Reload starts again from the first page. See [AsyncList.Reload].
func (f Infinite[T]) Reload() Infinite[T] { return f.WithAsync(f.async.Reload()) }

// LoadMore requests the next page, wherever the viewport is, or retries a request that
// failed. See [AsyncList.LoadMore].
func (f Infinite[T]) LoadMore() Infinite[T] { return f.WithAsync(f.async.LoadMore()) }

// LoadPrev requests the page before the earliest one held. See [AsyncList.LoadPrev].
func (f Infinite[T]) LoadPrev() Infinite[T] { return f.WithAsync(f.async.LoadPrev()) }

// JumpTo starts again from the page at a cursor, as [AsyncList.JumpTo] does. When that
// page arrives, the list scrolls to its start, or to its end for [LoadAtTop].
func (f Infinite[T]) JumpTo(cursor string) Infinite[T] { return f.WithAsync(f.async.JumpTo(cursor)) }

// Refresh loads the held pages again, as [AsyncList.Refresh] does, and keeps the
// user's place. That needs a Key. Afterwards the list has the visible rows that did
// not move on the server, with their measured sizes, and the first of them is where it
// was on screen. If none of the old rows comes back, the list scrolls as it does for a
// new first page.
//
// New rows on the server may have pushed the visible ones onto later pages, so Refresh
// keeps loading until it has passed them. Where an AsyncList would load p pages, it
// makes at most 2p+4 requests. With CursorAt and BothWays it can start again from the
// visible rows, and so finds them however many rows were added beyond the held ones.
//
// A viewport that was following the server's first or last row is at that end again,
// and still follows it. If the last page cannot be reached within those requests, the
// viewport keeps its place instead.
func (f Infinite[T]) Refresh() Infinite[T] { return f.WithAsync(f.async.Refresh()) }

// Measure records the real size of row i. See [VirtualWindow.Measure].
func (f Infinite[T]) Measure(i, size int) Infinite[T] {
	return f.WithWindow(f.screen.window.Measure(i, size))
}

// WithViewport sets the size of the visible area. See [VirtualWindow.WithViewport].
func (f Infinite[T]) WithViewport(size int) Infinite[T] {
	return f.WithWindow(f.screen.window.WithViewport(size))
}

// WithSizeOf replaces [InfiniteOptions.SizeOf] and forgets all measured sizes. Call it
// when the width changes, and rows wrap differently. If sizeOf is nil, every row has
// the window's ItemSize.
//
// The first visible row stays where it is, unless the viewport is following an end. It
// calls sizeOf for every row, so it costs O(n).
func (f Infinite[T]) WithSizeOf(sizeOf func(index int, item T) int) Infinite[T] {
	f.screen.sizeOf = sizeOf
	return f.WithWindow(f.screen.window.withFreshSizes(f.screen.rowSize()))
}

// ScrollTo scrolls to an offset, as [VirtualWindow.ScrollTo] does, and requests a page
// if the viewport is then near the end of the rows.
func (f Infinite[T]) ScrollTo(offset int) Infinite[T] {
	return f.WithWindow(f.screen.window.ScrollTo(offset))
}

// ScrollBy scrolls by a distance, as [VirtualWindow.ScrollBy] does, and requests a
// page if the viewport is then near the end of the rows.
func (f Infinite[T]) ScrollBy(delta int) Infinite[T] {
	return f.WithWindow(f.screen.window.ScrollBy(delta))
}

// Window returns the scroll position and the rows' sizes.
func (f Infinite[T]) Window() VirtualWindow { return f.screen.window }

// WithWindow replaces the window. Use it to call the window's other methods:
//
//	f = f.WithWindow(f.Window().ScrollToIndex(i, listkit.AlignAuto))
//
// If w does not have one item for each row, items are added or removed at its end.
func (f Infinite[T]) WithWindow(w VirtualWindow) Infinite[T] {
	if count := f.screen.rows.Len(); w.Len() != count {
		w = w.overCount(count, f.screen.rowSize())
	}
	f.screen.window = w
	f.requestIfDue()
	return f
}

// Async returns the rows and the state of their loading.
func (f Infinite[T]) Async() AsyncList[T] {
	f.async.screen = f.screen
	return f.async
}

// WithAsync replaces the rows and the state of their loading. Use it to search, sort,
// select, cancel and edit:
//
//	f = f.WithAsync(f.Async().Search(text))
//
// If a's rows were made from f's by k edits, it costs O(k log n).
func (f Infinite[T]) WithAsync(a AsyncList[T]) Infinite[T] {
	// Every change to the rows comes through here, and goes one way: move the window
	// and the focus, evict what is now far from the reader, request what is now near.
	old := f
	f.async = a
	f.async.screen = screen[T]{}
	f.screen.inUse = true // the zero Infinite's is not

	var arrived *arrival
	if a.events.arrival.stamp != old.async.events.arrival.stamp {
		arrived = &a.events.arrival
	}
	f.follow(&old, arrived)

	if f.async.mayLimit() {
		above := f.focus.index < f.screen.window.Anchor().Index
		for _, removed := range f.screen.limit(&f.async, arrived) {
			f.focus.afterEviction(removed, above)
		}
	}

	if old.async.phase.Stopped() && a.phase.Idle() && a.events == old.async.events {
		f.pause() // or the request that was dismissed would be made again at once
	}
	f.requestIfDue()
	return f
}

// follow moves the window and the focus from the rows of old to those of f.
func (f *Infinite[T]) follow(old *Infinite[T], arrived *arrival) {
	rows, list := &f.async.rows, f.async.List()
	isFirstRows := old.screen.rows.Len() == 0 && list.Len() > 0
	isFirstPage := f.async.events.firstPage != old.async.events.firstPage
	if isFirstPage || isFirstRows && !f.followsFirstRows(old, arrived) {
		f.screen.rows = list
		f.screen.window = f.screen.window.overNewRows(list.Len(), f.screen.rowSize())
		f.scrollToFirstPage()
		f.focusFirstPage()
		return
	}

	pairs := f.screen.moveOver(rows, arrived)
	if isFirstRows {
		f.focusFirstPage()
	} else if !list.sameVersion(&old.screen.rows) {
		f.focus.afterChange(&old.async.rows, rows, pairs)
	}

	if f.async.events.sort != old.async.events.sort {
		f.scrollToFirstPage()
	} else if arrived != nil {
		f.pauseIfStuck(&old.screen.window, arrived)
	}
}

// followsFirstRows reports whether rows that come to an empty list are a change like
// any other. If not, they are shown as a first page is.
func (f *Infinite[T]) followsFirstRows(old *Infinite[T], arrived *arrival) bool {
	if arrived != nil {
		// A refresh says itself when it is a first page.
		return old.async.refresh != nil
	}
	rows, window := &f.async.rows, &f.screen.window
	if rows.TakesPushes() {
		return window.followsEnd() || window.followsStart()
	}
	return rows.BothWays() && window.followsEnd() || window.followsStart()
}

// scrollToFirstPage scrolls to the end of the rows at which the server starts.
func (f *Infinite[T]) scrollToFirstPage() {
	offset := math.MaxInt
	if f.async.rows.IsFront(pages.Early) {
		offset = 0
	}
	f.screen.window = f.screen.window.ScrollTo(offset)
}

// pauseIfStuck pauses automatic loading if a page added rows, but neither moved its edge
// further from the viewport nor helped to fill it. The window was as before.
func (f *Infinite[T]) pauseIfStuck(before *VirtualWindow, page *arrival) {
	after := &f.screen.window
	front := f.async.rows.IsFront(page.end)
	movedEdge := after.distanceTo(front) > before.distanceTo(front)
	filled := before.TotalSize() <= after.Viewport() && after.TotalSize() > before.TotalSize()
	f.pausedAt = scroll.NoStamp
	if page.added > 0 && !movedEdge && !filled {
		f.pause()
	}
}

// pause stops automatic loading until the next scroll.
func (f *Infinite[T]) pause() { f.pausedAt = f.screen.window.newStamp() }

// requestIfDue requests a page if the viewport is near an open end.
func (f *Infinite[T]) requestIfDue() {
	window := &f.screen.window
	if window.hasStamp(f.pausedAt) {
		return
	}
	for _, end := range [2]pages.End{pages.Late, pages.Early} {
		if f.async.wants(end) && window.distanceTo(f.async.rows.IsFront(end)) <= f.screen.reach() {
			f.async.requestBeyond(end)
		}
	}
}

// A screen is a window and the rows that it stands over.
type screen[T any] struct {
	inUse     bool
	rows      List[T]
	window    VirtualWindow // always with one item for each row
	sizeOf    func(int, T) int
	threshold int
}

// reach returns how near an edge the viewport must be for a page to be wanted.
func (s *screen[T]) reach() int { return ints.OrDefault(s.threshold, defaultThreshold) }

// rowSize returns the estimate of each row by its index, or nil.
func (s *screen[T]) rowSize() func(int) int {
	if s.sizeOf == nil {
		return nil
	}
	sizeOf, rows := s.sizeOf, s.rows
	return func(i int) int { return sizeOf(i, rows.At(i)) }
}

// moveOver puts the window over other rows, after an arrival or, if that is nil, an edit.
// It returns which of the new rows are which of the old.
func (s *screen[T]) moveOver(rows *pages.Rows[T], arrived *arrival) pairing.Pairing {
	before := s.rows
	s.rows = List[T]{core: rows.List()}
	if before.sameVersion(&s.rows) {
		return pairing.Pairing{}
	}
	place := s.window.place()
	pair := pairing.Between[T]
	if arrived != nil {
		pair = pairing.ByKey[T] // only an edit by hand gives a row another key
		place.AtStart = place.AtStart && arrived.mayFollow[rows.EndAt(true)]
		place.AtEnd = place.AtEnd && arrived.mayFollow[rows.EndAt(false)]
	}
	pairs := pair(&before.core.Items.Seq, &s.rows.core.Items.Seq, s.rows.keyFunc())
	s.window = s.window.overEditedRows(place, pairs, s.rowSize())
	return pairs
}

// limit evicts rows of a that are too far away to be wanted again at once. The screen
// must be over those rows. It returns the ranges that went, as [pages.Rows.Limit] does.
func (s *screen[T]) limit(a *AsyncList[T], arrived *arrival) []ints.Range {
	removed := a.limitOutside(s.window.within(s.reach()), arrived)
	for _, rows := range removed {
		s.window = s.window.Remove(rows.Lo, rows.Hi-rows.Lo)
	}
	s.rows = a.List()
	return removed
}

// reader returns what a refresh must know of who is looking at the rows, or nil if the
// screen is not in use.
func (s screen[T]) reader(rows *pages.Rows[T]) *pages.Reader {
	if !s.inUse {
		return nil
	}
	s.moveOver(rows, nil) // a list from Infinite.Async may have been edited since
	place := s.window.place()

	// Even without a viewport there is a first row, whose place is to be kept.
	_, end := s.window.Visible()
	var reader pages.Reader
	reader.Visible.Lo, reader.Visible.Hi = ints.ClampRange(place.Index, max(end, place.Index+1), s.rows.Len())
	reader.Follows[rows.EndAt(false)] = place.AtEnd
	reader.Follows[rows.EndAt(true)] = place.AtStart && !place.AtEnd
	return &reader
}
