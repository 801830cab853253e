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
// loads more as it is scrolled, such as a feed, a log or a chat. [Settle] and [Run]
// can drive it, and [InfiniteKeymap] moves its focus.
//
// # Loading
//
// Once a first page is in, it requests the next whenever a loading edge is within
// the threshold, so it fills a tall viewport by itself. With BothWays both edges
// load, that of Direction first. After a failure or a Cancel it requests nothing
// until LoadMore, Reload or [AsyncList.Dismiss].
//
// Automatic loading also pauses when a new page leaves the viewport as close to the
// loading edge as before, for example because its rows have size 0. This prevents
// endless requests. To resume, call LoadMore or LoadPrev, or scroll; a scroll that
// cannot move counts too.
//
// # The reader's place
//
// A new first page or a sort scrolls to the start, or to the end for [LoadAtTop].
// Later pages, pushes and edits keep the first visible row where it is, and keep the
// measured sizes, with or without a Key. If that row itself is removed or moved away,
// the row after it takes its place.
//
// FollowEnd and FollowStart follow pushes, edits and measurements. They do not follow a
// later page, which would skip it unread. Only FollowEnd without BothWays does.
//
// The zero value is empty and Manual. Infinites are safe to share between
// goroutines.
type Infinite[T any] struct {
	async    AsyncList[T] // without a screen of its own
	screen   screen[T]    // always over the rows of async
	focus    rowFocus[T]
	pausedAt scroll.Stamp // automatic loading is paused while the window has this stamp
}

// NewInfinite returns an empty list that wants its first page, unless
// opts.Async.Manual is set.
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

// Rows returns an iterator over what to draw: each of the window's Items, with
// its row.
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

// Pending is [AsyncList.Pending].
func (f Infinite[T]) Pending() (Request[T], bool) { return f.async.Pending() }

// Resolve is [AsyncList.Resolve]. The result may want the next page at once.
func (f Infinite[T]) Resolve(req Request[T], page Page[T], err error) Infinite[T] {
	a := f.async
	a.resolve(req.ID, page, err, &f.screen)
	return f.WithAsync(a)
}

// Receive is [AsyncList.Receive]. The reader keeps their place, or stays at an end that
// they follow.
func (f Infinite[T]) Receive(cmp func(a, b T) int, items ...T) Infinite[T] {
	a := f.async
	a.receive(cmp, items)
	return f.WithAsync(a)
}

// ReceiveDeleted is [AsyncList.ReceiveDeleted].
func (f Infinite[T]) ReceiveDeleted(keys ...string) Infinite[T] {
	return f.WithAsync(f.async.ReceiveDeleted(keys...))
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

// Refresh is [AsyncList.Refresh], but keeps the reader's place, which needs a Key.
//
// New rows on the server may have pushed the visible ones further along. So where a plain
// list would load p pages, it reads on until it has passed them, to at most 2p+4
// requests. With CursorAt and BothWays it reaches them however many rows have arrived
// beyond the held ones.
//
// Afterwards the visible rows that have not moved on the server are held again, with
// their measured sizes, and the first keeps its place. If no held row comes back, the
// rows are shown as a first page is.
//
// A reader who was following the server's first or last page is at that end again, and
// still follows it. If the last page is out of reach, they keep their place instead.
func (f Infinite[T]) Refresh() Infinite[T] { return f.WithAsync(f.async.Refresh()) }

// Measure is [VirtualWindow.Measure].
func (f Infinite[T]) Measure(i, size int) Infinite[T] {
	return f.WithWindow(f.screen.window.Measure(i, size))
}

// WithViewport is [VirtualWindow.WithViewport].
func (f Infinite[T]) WithViewport(size int) Infinite[T] {
	return f.WithWindow(f.screen.window.WithViewport(size))
}

// WithSizeOf replaces [InfiniteOptions.SizeOf] and forgets all measured sizes, as is
// needed when the width changes. Nil means ItemSize. The first visible row keeps its
// place, or else the end that is followed. It asks for every row's size.
func (f Infinite[T]) WithSizeOf(sizeOf func(index int, item T) int) Infinite[T] {
	f.screen.sizeOf = sizeOf
	return f.WithWindow(f.screen.window.withFreshSizes(f.screen.rowSize()))
}

// ScrollTo is [VirtualWindow.ScrollTo].
func (f Infinite[T]) ScrollTo(offset int) Infinite[T] {
	return f.WithWindow(f.screen.window.ScrollTo(offset))
}

// ScrollBy is [VirtualWindow.ScrollBy].
func (f Infinite[T]) ScrollBy(delta int) Infinite[T] {
	return f.WithWindow(f.screen.window.ScrollBy(delta))
}

// Window returns the scroll position and the rows' sizes.
func (f Infinite[T]) Window() VirtualWindow { return f.screen.window }

// WithWindow replaces the window, which is how to use its other methods:
//
//	f = f.WithWindow(f.Window().ScrollToIndex(i, listkit.AlignAuto))
//
// The count stays the list's: items are added or removed at the end to fit.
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

// WithAsync replaces the rows and the state of their loading, which is how to
// search, sort, select, cancel and edit:
//
//	f = f.WithAsync(f.Async().Search(text))
//
// For rows that came from f's by k edits it costs O(k log n).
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
