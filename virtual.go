package listkit

import (
	"math"
	"time"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/layout"
	"github.com/listkit/listkit/internal/pairing"
	"github.com/listkit/listkit/internal/scroll"
)

const (
	defaultOverscan       = 3
	defaultScrollingDelay = 150 * time.Millisecond
)

// VirtualOptions configure a [VirtualWindow]. Sizes are whole numbers in the
// caller's unit, such as pixels or terminal rows. A negative size counts as 0.
type VirtualOptions struct {
	// Count is the number of items.
	Count int

	// ItemSize is the size of each item; 0 means 1. If sizes differ, give an estimate
	// here and the real ones to [VirtualWindow.Measure].
	ItemSize int

	// SizeOf, if set, is used instead of ItemSize. It is called once for each
	// item, when the item is added, so adding n items costs O(n).
	SizeOf func(index int) int

	// Viewport is the size of the visible area.
	Viewport int

	// Overscan is how many rows to draw beyond each edge of the viewport; 0
	// means 3, and a negative number means none.
	Overscan int

	// Gap is the space between rows. PaddingStart is the space before the first row,
	// and PaddingEnd the space after the last.
	Gap, PaddingStart, PaddingEnd int

	// Lanes is the number of items in a row of a grid; 0 means 1. A row is as
	// tall as its tallest item.
	Lanes int

	// FollowEnd suits a log or a chat. The window starts at the end, and while it is
	// there it stays there as the content grows. Scrolling away stops that, and
	// scrolling back to the end resumes it.
	FollowEnd bool

	// ScrollingDelay is how long IsScrolling stays true after MarkScrolled; 0 means 150 ms.
	ScrollingDelay time.Duration

	// ScrollPaddingStart and ScrollPaddingEnd are how much of the viewport's top and
	// bottom is covered, for example by a sticky header. ScrollToIndex keeps its item
	// clear of them. If the item does not fit between them, the end padding shrinks
	// first, and then the start padding.
	//
	// The window never scrolls above offset 0. So set PaddingStart too, or a sticky
	// header will cover the first item.
	ScrollPaddingStart, ScrollPaddingEnd int

	// FollowStart suits a feed with the newest item first. A window at offset 0 stays
	// there when items are inserted above, and so shows them. If FollowEnd is set too
	// and the window is at both ends, it follows the end.
	FollowStart bool
}

// A VirtualItem says where to draw the item at Index. Start and End are offsets in the
// content, so subtract [VirtualWindow.Offset] to get a position in the viewport. Start
// is where the item's row starts, and End is Start plus the item's own size. Lane is
// its column in a grid, counted from 0.
type VirtualItem struct{ Index, Start, End, Lane int }

// An Align says where [VirtualWindow.ScrollToIndex] puts an item.
type Align int

// The alignments.
const (
	// AlignAuto scrolls as little as is needed to show the item. If the item is taller
	// than the viewport, it shows the item's start, unless the item already fills the viewport.
	AlignAuto   Align = iota
	AlignStart        // at the viewport's start
	AlignCenter       // in its middle, rounded down
	AlignEnd          // at its end
)

// String returns the constant's name.
func (a Align) String() string {
	return ints.EnumName(a, "Align", "AlignAuto", "AlignStart", "AlignCenter", "AlignEnd")
}

// toScroll returns the same alignment for a position. An unknown one is AlignAuto.
func (a Align) toScroll() scroll.Align {
	switch a {
	case AlignStart:
		return scroll.AlignStart
	case AlignCenter:
		return scroll.AlignCenter
	case AlignEnd:
		return scroll.AlignEnd
	default:
		return scroll.AlignAuto
	}
}

// A ScrollAnchor is a scroll position to save and restore. Unlike an offset, it still
// names the same item after sizes have changed. Index is the first visible item. Offset
// is how far the viewport starts below that item's start, and is negative if it starts
// in the gap or padding above.
type ScrollAnchor struct{ Index, Offset int }

// A VirtualWindow is an immutable scroll position over a long list or grid. It says
// which few items to draw, and where. Give it the number of items and the size of the
// viewport, draw its [VirtualWindow.Items], and scroll it as the user does.
//
// It knows only the items' sizes, so tell it when items are inserted or removed.
// [ScrollView] and [Infinite] hold the items too, and do that for you.
//
// An item is visible if its row overlaps the viewport; touching an edge is not enough.
// The offset is always clamped: it is at least 0, and at most what puts the end of the
// content at the end of the viewport. Sums that overflow stop at the largest int.
//
// The zero value is empty, with the default options. VirtualWindows are safe
// to share between goroutines.
//
// # Keeping the reader's place
//
// When items above the first visible one are measured, inserted or removed, the offset
// changes so that what is on screen does not move. If the viewport starts in the end
// padding, every item counts as above it. An item keeps its size when its index changes.
//
// Changing the lanes keeps the reader's place too. In a grid, the item that was first
// when the reader last scrolled stays in the first visible row, however often edits or
// new lanes regroup the rows.
//
// # Cost
//
// Scrolling, measuring, inserting and removing cost O(log n), besides any calls of
// SizeOf. Without SizeOf, memory grows with the number of measured items, not with Count.
//
// A grid's rows regroup when the lanes change, or when an edit shifts items into other
// lanes. Each new grouping costs one pass over the known sizes. Up to 64 groupings are cached.
type VirtualWindow struct {
	layout   layout.Layout
	position scroll.Position // its package has a table of what each call sets and clears

	// opts is nil for the defaults. What can change later, such as the viewport and
	// the lanes, is read from the layout and the position instead.
	opts *VirtualOptions

	scrolledUntil *time.Time
}

var defaultVirtualOptions VirtualOptions

func (w *VirtualWindow) options() *VirtualOptions {
	if w.opts == nil {
		return &defaultVirtualOptions
	}
	return w.opts
}

func (w *VirtualWindow) overscan() int {
	return ints.OrDefault(w.options().Overscan, defaultOverscan)
}

func (w *VirtualWindow) itemSize() layout.Size {
	return layout.Estimated(ints.OrDefault(w.options().ItemSize, 1))
}

func (w *VirtualWindow) scrollPadding() scroll.Padding {
	opts := w.options()
	return scroll.Padding{Start: opts.ScrollPaddingStart, End: opts.ScrollPaddingEnd}
}

// estimator sizes new items by sizeOf or, if that is nil, by ItemSize.
func (w *VirtualWindow) estimator(sizeOf func(index int) int) scroll.Estimator {
	return scroll.Estimator{SizeOf: sizeOf, Default: w.itemSize()}
}

// NewVirtualWindow returns a window at the start or, with FollowEnd, at the
// end. Without SizeOf it costs O(1).
func NewVirtualWindow(opts VirtualOptions) VirtualWindow {
	w := VirtualWindow{opts: &opts}
	w.layout = layout.New(opts.Gap, opts.PaddingStart, opts.PaddingEnd)
	w.layout.SetLanes(opts.Lanes)
	w.layout.Sizes = w.estimator(opts.SizeOf).Sizes(0, opts.Count)
	w.position = scroll.New(&w.layout, opts.Viewport, scroll.Follow{Start: opts.FollowStart, End: opts.FollowEnd})
	return w
}

// Items returns what to draw, in order: the visible items and the overscan. It
// is empty while the viewport is 0.
func (w VirtualWindow) Items() []VirtualItem {
	if w.position.Viewport() == 0 {
		return []VirtualItem{}
	}
	first, end, pitch := w.position.VisibleRows(&w.layout)
	overscan := w.overscan()
	lo, hi := max(0, first-overscan), ints.Add(end, overscan)
	return layout.Items[VirtualItem](&w.layout, lo, hi, first, pitch)
}

// Visible returns the indexes of the visible items, from start up to but not including
// end. It leaves out the overscan.
func (w VirtualWindow) Visible() (start, end int) {
	firstRow, endRow, _ := w.position.VisibleRows(&w.layout)
	return w.layout.FirstOf(firstRow), w.layout.FirstOf(endRow)
}

// Item returns where item i is, whether or not it is visible. It panics if i is out of range.
func (w VirtualWindow) Item(i int) VirtualItem {
	ints.CheckIndex(i, w.Len())
	start := w.layout.Start(i)
	end := ints.Add(start, w.layout.Sizes.At(i).Int())
	return VirtualItem{Index: i, Start: start, End: end, Lane: i % w.layout.Lanes()}
}

// IndexAt returns the index of the item at an offset in the content. In a grid, that is
// the first item of the row. An offset in a gap gives the next item, and one beyond either
// end gives the nearest. It returns -1 if there are no items.
//
// For a mouse click, use [VirtualWindow.ItemAt].
func (w VirtualWindow) IndexAt(offset int) int { return scroll.IndexAt(&w.layout, offset) }

// ItemAt returns the item that is drawn y units below the viewport's start, such as the
// one under the mouse. It reports false if there is none: outside the viewport, in a gap,
// in PaddingStart or PaddingEnd, and past the last row.
//
// In a grid it returns the first item of the row, even if y is below that item and beside
// a taller one. Add the column to its Index, and check the sum against Len.
func (w VirtualWindow) ItemAt(y int) (VirtualItem, bool) {
	if y < 0 || y >= w.Viewport() || w.Len() == 0 {
		return VirtualItem{}, false
	}
	offset := w.Offset() + y
	item := w.Item(w.IndexAt(offset))
	if offset < item.Start || offset-item.Start >= w.layout.RowHeight(item.Index) {
		return VirtualItem{}, false
	}
	return item, true
}

// Len returns the number of items.
func (w VirtualWindow) Len() int { return w.layout.Sizes.Len() }

// TotalSize returns the size of the content. It includes both paddings, even
// when there are no items.
func (w VirtualWindow) TotalSize() int { return w.layout.Total() }

// Offset returns where in the content the viewport starts.
func (w VirtualWindow) Offset() int { return w.position.Offset() }

// Viewport returns the size of the visible area.
func (w VirtualWindow) Viewport() int { return w.position.Viewport() }

// Anchor returns the scroll position, to save and later give to
// [VirtualWindow.ScrollToAnchor]. If the viewport starts in the end padding, the
// anchor is on the last row.
func (w VirtualWindow) Anchor() ScrollAnchor { return ScrollAnchor(w.position.Anchor(&w.layout)) }

// IsScrolling reports whether the user is still scrolling, so that you can draw cheap
// placeholders meanwhile. It is true until ScrollingDelay after the time last given to
// [VirtualWindow.MarkScrolled].
func (w VirtualWindow) IsScrolling(now time.Time) bool {
	return w.scrolledUntil != nil && now.Before(*w.scrolledUntil)
}

// MarkScrolled records that the user scrolled at this time, for
// [VirtualWindow.IsScrolling]. The methods that scroll do not call it, since the
// window has no clock.
func (w VirtualWindow) MarkScrolled(now time.Time) VirtualWindow {
	delay := ints.OrDefault(w.options().ScrollingDelay, defaultScrollingDelay)
	w.scrolledUntil = new(now.Add(delay))
	return w
}

// ScrollTo returns the window with its viewport starting at an offset in the content.
// An offset that is out of range goes to the nearer end.
func (w VirtualWindow) ScrollTo(offset int) VirtualWindow {
	w.position.ScrollTo(&w.layout, offset)
	return w
}

// ScrollBy returns the window scrolled down by delta, or up if delta is negative. It
// stops at the ends.
func (w VirtualWindow) ScrollBy(delta int) VirtualWindow {
	return w.ScrollTo(ints.Add(w.position.Offset(), delta))
}

// ScrollToIndex returns the window scrolled so that item i is where align says, as far
// as the ends allow. An index that is out of range means the nearest item.
//
// Estimated sizes do not make it miss: each later Measure aligns the item again. That
// lasts until the next scroll, until the item is removed, or until items are inserted or
// removed while the window follows an end.
func (w VirtualWindow) ScrollToIndex(i int, align Align) VirtualWindow {
	w.position.ScrollToIndex(&w.layout, i, align.toScroll(), w.scrollPadding())
	return w
}

// ScrollToAnchor returns the window at a position that [VirtualWindow.Anchor] gave.
// An index that is out of range means the nearest item, and the window stops at the ends.
func (w VirtualWindow) ScrollToAnchor(a ScrollAnchor) VirtualWindow {
	w.position.ScrollToAnchor(&w.layout, scroll.Anchor(a))
	return w
}

// Measure records the real size of item i, in place of its estimate. Call it once you
// have drawn the item. It does nothing if i is out of range.
//
// If the item is above the first visible one, the offset changes so that what is on
// screen does not move. Otherwise the offset stays. There are two exceptions: the item of
// the last [VirtualWindow.ScrollToIndex] stays aligned, and failing that, a window that
// is following an end stays at that end.
func (w VirtualWindow) Measure(i, size int) VirtualWindow {
	if i < 0 || i >= w.Len() {
		return w
	}
	sizes := w.layout.Sizes
	if sizes.At(i) != layout.Measured(size) {
		sizes = sizes.Set(i, layout.Measured(size))
	}
	// Even with the same size this returns to the aim, which an edit or a resize may
	// have left.
	w.position.Remeasure(&w.layout, sizes, w.scrollPadding())
	return w
}

// Insert adds count items before index i. An index that is out of range means the
// nearer end.
//
// Items inserted just before the first visible item go above the viewport, so that what
// is on screen does not move. That is so at offset 0 too, unless FollowStart is set.
func (w VirtualWindow) Insert(i, count int) VirtualWindow {
	i = ints.Clamp(i, 0, w.Len())
	count = ints.Clamp(count, 0, math.MaxInt-w.Len())
	return w.splice(i, i, count)
}

// Remove takes out count items from index i on, or as many as there are. It does nothing
// if i is out of range. If the first visible item is removed, the next remaining item
// takes its place on screen.
func (w VirtualWindow) Remove(i, count int) VirtualWindow {
	if i < 0 || i >= w.Len() {
		return w
	}
	count = ints.Clamp(count, 0, w.Len()-i)
	return w.splice(i, i+count, 0)
}

// splice replaces items [lo, hi) with count new ones.
func (w VirtualWindow) splice(lo, hi, count int) VirtualWindow {
	if lo == hi && count == 0 {
		return w
	}
	track := func(i int) (now int, stays bool) {
		switch {
		case i < lo:
			return i, true
		case i < hi:
			return lo, false
		default:
			return i - (hi - lo) + count, true
		}
	}
	added := w.estimator(w.options().SizeOf).Sizes(lo, lo+count)
	sizes := w.layout.Sizes.Splice(lo, hi, added)
	w.position.Edit(&w.layout, sizes, w.position.Place(&w.layout), track)
	return w
}

// WithCount adds or removes items at the end, so that there are count.
func (w VirtualWindow) WithCount(count int) VirtualWindow {
	count = max(count, 0)
	if count < w.Len() {
		return w.Remove(count, w.Len())
	}
	return w.Insert(w.Len(), count-w.Len())
}

// WithViewport returns the window with a viewport of another size. The offset stays, as
// far as the content allows, but a window that is following the end stays at the end.
func (w VirtualWindow) WithViewport(size int) VirtualWindow {
	w.position.SetViewport(&w.layout, size)
	return w
}

// WithLanes returns the window as a grid with this many items in a row. A number below 1
// means 1, which is a plain list.
func (w VirtualWindow) WithLanes(lanes int) VirtualWindow {
	w.position.SetLanes(&w.layout, lanes)
	return w
}

// WithFollowEnd returns the window with [VirtualOptions.FollowEnd] set or cleared.
// It does not scroll, so it takes effect once the window is at the end.
func (w VirtualWindow) WithFollowEnd(follow bool) VirtualWindow {
	w.position.SetFollowEnd(follow)
	return w
}

// The rest of this file is for ScrollView and Infinite, which hold a window and the
// rows under it. Each sizeOf estimates the row at an index of the new rows, and may
// be nil for ItemSize.

// newRowWindow returns a window over no rows.
func newRowWindow(opts VirtualOptions) VirtualWindow {
	opts.Count = 0
	opts.SizeOf = nil
	return NewVirtualWindow(opts)
}

// overNewRows returns the window at the start of count other rows.
func (w VirtualWindow) overNewRows(count int, sizeOf func(int) int) VirtualWindow {
	w.layout.Sizes = w.estimator(sizeOf).Sizes(0, count)
	return w.ScrollTo(0)
}

// overCount returns the window with rows added or removed at the end, so that
// there are count.
func (w VirtualWindow) overCount(count int, sizeOf func(int) int) VirtualWindow {
	if w.Len() == count {
		return w
	}
	track := func(i int) (now int, stays bool) { return min(i, count), i < count }
	sizes := w.estimator(sizeOf).WithCount(w.layout.Sizes, count)
	w.position.Edit(&w.layout, sizes, w.position.Place(&w.layout), track)
	return w
}

// overEditedRows returns the window over rows that differ from its own by p.
// The reader stays at the place, and each row keeps its size, unless it was
// edited and not yet measured. It costs O(log n) for each row that p lists.
func (w VirtualWindow) overEditedRows(place scroll.Place, p pairing.Pairing, sizeOf func(int) int) VirtualWindow {
	sizes := w.estimator(sizeOf).Edited(w.layout.Sizes, p)
	w.position.Edit(&w.layout, sizes, place, p.Track)
	return w
}

// overEditedRowsAt is overEditedRows for a place among the new rows.
// Here p may cover only the first rows, so rows are added or removed at the end to
// make count.
func (w VirtualWindow) overEditedRowsAt(place scroll.Place, p pairing.Pairing, count int) VirtualWindow {
	estimator := w.estimator(nil)
	sizes := estimator.Edited(w.layout.Sizes, p)
	w.layout.Sizes = estimator.WithCount(sizes, count)
	w.scrollToPlace(place)
	return w
}

// withFreshSizes returns the window with every size estimated anew, and none measured.
func (w VirtualWindow) withFreshSizes(sizeOf func(int) int) VirtualWindow {
	w.position.ReplaceSizes(&w.layout, w.estimator(sizeOf).Sizes(0, w.Len()))
	return w
}

// revealing returns the window scrolled as little as shows item i. For the outermost row
// at a followed end it goes on through the padding, so that following resumes.
func (w VirtualWindow) revealing(i int) VirtualWindow {
	row, lastRow := i/w.lanes(), (w.Len()-1)/w.lanes()
	switch {
	case row == lastRow && w.followsEnd():
		return w.ScrollTo(math.MaxInt)
	case row == 0 && w.followsStart():
		return w.ScrollTo(0)
	}
	return w.ScrollToIndex(i, AlignAuto)
}

// page starts a press of page up (-1) or page down (1), with the focus on item i.
func (w *VirtualWindow) page(i, direction int) scroll.Page {
	return w.position.Page(&w.layout, i, direction, w.scrollPadding())
}

// isResizeOf reports whether w is old with another viewport, and was not scrolled too.
func (w *VirtualWindow) isResizeOf(old *VirtualWindow) bool {
	return w.Viewport() != old.Viewport() && w.position == old.WithViewport(w.Viewport()).position
}

// setSizes gives a range of rows the sizes that sizeOf returns, except for those
// that were measured. The position holds as it does under Measure.
func (w *VirtualWindow) setSizes(rows ints.Range, sizeOf func(i int) layout.Size) {
	changed := false
	part := layout.NewRope(rows.Lo, rows.Hi, func(i int) layout.Size {
		had := w.layout.Sizes.At(i)
		if had.IsMeasured() {
			return had
		}
		size := sizeOf(i)
		if size != had {
			changed = true
		}
		return size
	})
	if changed {
		sizes := w.layout.Sizes.Splice(rows.Lo, rows.Hi, part)
		w.position.Remeasure(&w.layout, sizes, w.scrollPadding())
	}
}

// knownSizes returns the sizes of the rows, for reading.
func (w *VirtualWindow) knownSizes() *layout.Rope { return w.layout.Sizes }

func (w *VirtualWindow) lanes() int { return w.layout.Lanes() }

func (w *VirtualWindow) followsEnd() bool { return w.position.FollowsEnd() }

func (w *VirtualWindow) followsStart() bool { return w.position.FollowsStart() }

func (w *VirtualWindow) atEnd() bool { return w.position.AtEnd(&w.layout) }

// aimed returns the row that ScrollToIndex is holding, if it is.
func (w *VirtualWindow) aimed() (int, bool) { return w.position.Aim() }

// place returns what the reader is looking at: the first visible row, or an end that
// is being followed.
func (w *VirtualWindow) place() scroll.Place { return w.position.PlaceOnRow(&w.layout) }

// anchorOn returns the anchor that keeps row i where it is on screen.
func (w *VirtualWindow) anchorOn(i int) scroll.Anchor { return w.position.AnchorOn(&w.layout, i) }

func (w *VirtualWindow) scrollToPlace(place scroll.Place) { w.position.ScrollToPlace(&w.layout, place) }

// shows reports whether row i is visible.
func (w *VirtualWindow) shows(i int) bool {
	start, end := w.Visible()
	return start <= i && i < end
}

// showsWhole reports whether all of row i is visible.
func (w *VirtualWindow) showsWhole(i int) bool {
	item := w.Item(i)
	return item.Start >= w.Offset() && item.End-w.Offset() <= w.Viewport()
}

// withinRow returns the place, moved up if its row does not reach into the viewport.
func (w *VirtualWindow) withinRow(place scroll.Place) scroll.Place { return place.WithinRow(&w.layout) }

// distanceTo returns how much further the window can scroll to the front, or else
// to the back.
func (w *VirtualWindow) distanceTo(front bool) int {
	if front {
		return w.position.Offset()
	}
	return w.position.MaxOffset(&w.layout) - w.position.Offset()
}

// within returns the rows that must stay for both ends to be more than a distance
// from the viewport.
func (w *VirtualWindow) within(distance int) ints.Range {
	return w.position.Within(&w.layout, distance)
}

// near returns the rows that are drawn or within a viewport of being seen.
func (w *VirtualWindow) near() ints.Range { return w.position.Near(&w.layout, w.overscan()) }

// newStamp gives the window a unique stamp, which it has until the next scroll, even
// one that cannot move.
func (w *VirtualWindow) newStamp() scroll.Stamp { return w.position.NewStamp() }

// hasStamp reports whether newStamp returned stamp, and nothing has scrolled since.
func (w *VirtualWindow) hasStamp(stamp scroll.Stamp) bool { return w.position.HasStamp(stamp) }
